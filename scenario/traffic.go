package scenario

import (
	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// maxVariation bounds a coefficient of variation. Beyond it, a mean is made of rare huge values.
const maxVariation = 3

// Traffic is how driving times differ from those at free flow. The zero value changes none.
type Traffic struct {
	Speeds []Speed // by time

	// These are the spreads of lognormal factors of mean 1: one on all of a day's driving times, and one on each leg.
	DayCV, LegCV float64
}

// A Speed is a factor on every speed, from a time until the next Speed. Before the first, it is 1.
type Speed struct{ From, Factor float64 }

// Feels returns what a factor on driving times comes to for this type of vehicle.
func (v *Vehicle) Feels(factor float64) float64 { return 1 + v.TrafficShare*(factor-1) }

// Arrival returns when v ends a leg that takes so many seconds at free flow. Its speed changes in the middle
// of the leg, so leaving later never arrives sooner.
func (t *Traffic) Arrival(v *Vehicle, depart, seconds float64) float64 {
	now := depart
	slowness := 1.0
	for _, speed := range t.Speeds {
		if speed.From > now {
			covered := (speed.From - now) / slowness
			if covered >= seconds {
				break
			}
			seconds -= covered
			now = speed.From
		}
		slowness = v.Feels(1 / speed.Factor)
	}
	return now + seconds*slowness
}

func readTraffic(t *config.Table) Traffic {
	traffic := Traffic{
		DayCV: t.Field("day_cv").Between(0, maxVariation, 0),
		LegCV: t.Field("leg_cv").Between(0, maxVariation, 0),
	}
	for i, item := range t.Field("speeds").List() {
		entry := item.Table()
		from := entry.Field("from").Need(`say from when it holds, as in "07:00"`)
		factor := entry.Field("factor").Need("give the factor on speeds, such as 0.65")
		speed := Speed{From: from.Clock(0), Factor: factor.Between(0.01, 100, 1)}
		if i > 0 && from.Present() && speed.From <= traffic.Speeds[i-1].From {
			from.Fail("is %s, not after the entry before it at %s; list the speeds in order of time",
				input.FormatClock(speed.From), input.FormatClock(traffic.Speeds[i-1].From))
		}
		traffic.Speeds = append(traffic.Speeds, speed)
	}
	return traffic
}
