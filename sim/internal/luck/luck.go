// Package luck makes the draws of a day that no policy sees: its driving and stop times, who is out, and
// what is disrupted.
//
// A draw is keyed by the seed, the replication, the day, its purpose and its order or site, and never by how
// many came before it. So every cell meets the same luck.
package luck

import (
	"strconv"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// A Day is the luck of one day. The zero Day has mean times, and nothing goes wrong.
type Day struct {
	Disruptions []scenario.Disruption // that hold today; a breakdown has its time

	seed     uint64
	slowness float64 // by how much the factor on all of today's driving times is above 1
	legCV    float64
	doorstep scenario.Doorstep
}

// Of draws the luck of a cell's day.
func Of(c *scenario.Cell, replication, day int) *Day {
	d := &Day{
		Disruptions: disruptionsOn(c, replication, day),
		seed:        stream.Seed(c.Seed, "luck", replication, day),
		legCV:       c.Traffic.LegCV,
		doorstep:    c.Doorstep,
	}
	factor := d.lognormal(c.Traffic.DayCV, "day")
	for _, x := range d.Disruptions {
		if x.Kind == scenario.Slowdown {
			factor /= x.Factor
		}
	}
	d.slowness = factor - 1
	return d
}

// Leg returns the factor on v's driving time to a destination, which is named only if that is needed.
func (d *Day) Leg(v *scenario.Vehicle, destination func() string) float64 {
	factor := 1 + d.slowness
	if d.legCV > 0 {
		factor *= d.lognormal(d.legCV, "leg "+destination())
	}
	return v.Feels(factor)
}

// Stop returns the factor on the time of an order's stop at a site, which is "" for its door.
func (d *Day) Stop(order, site string) float64 {
	if d.doorstep.TimeCV == 0 {
		return 1
	}
	return d.lognormal(d.doorstep.TimeCV, "stop "+order+"\x00"+site)
}

// Absent reports whether an order's customer is out, after so many attempts have failed.
func (d *Day) Absent(order string, failed int) bool {
	share := d.doorstep.AbsentShare
	return share > 0 && stream.Uniform(d.seed, "absent "+strconv.Itoa(failed)+" "+order) < share
}

// lognormal draws a factor of mean 1 with the given coefficient of variation.
func (d *Day) lognormal(cv float64, purpose string) float64 {
	if cv == 0 {
		return 1
	}
	return stream.Lognormal(stream.New(d.seed, purpose), cv)
}
