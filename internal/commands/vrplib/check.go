package vrplib

import (
	"fmt"
	"math"

	"github.com/lastmile/lastmile/optimize"
)

// slack is the rounding allowed when times and lengths are compared.
const slack = 1e-4

// A Verdict is what [Instance.Check] finds.
type Verdict struct {
	Cost     float64
	Vehicles int      // only where the fewest come first
	Faults   []string // each rule broken
	Note     string   // how the file's own cost compares
}

// Check re-drives a solution. It shares no code with the search, not even the distances.
func (in *Instance) Check(sol *Solution) Verdict {
	c := in.redrive(sol)
	c.compare(sol)
	return c.verdict
}

func (in *Instance) redrive(sol *Solution) *checker {
	c := &checker{in: in, served: make([]int, len(in.nodes))}
	if in.location != nil {
		c.checkLocation(sol)
	} else {
		c.checkRoutes(sol)
	}
	for i, n := range in.nodes {
		if n.customer() && c.served[i] != 1 {
			c.fault("coverage: customer %d is visited %d times", i, c.served[i])
		}
	}
	return c
}

func (c *checker) checkRoutes(sol *Solution) {
	in := c.in
	numbers := map[int]bool{}
	used := 0
	for _, r := range sol.routes {
		if len(r.visits) == 0 {
			continue
		}
		used++
		v := in.vehicles[0]
		if in.named {
			if r.number > len(in.vehicles) || numbers[r.number] {
				c.fault("fleet: route %d is repeated, or beyond the %d vehicles", r.number, len(in.vehicles))
				continue
			}
			v = in.vehicles[r.number-1]
			numbers[r.number] = true
		}
		if in.rushHour != nil {
			c.driveInTraffic(r, v)
			continue
		}
		if in.battery != nil {
			c.driveElectric(r, v)
		} else {
			c.drive(r, v)
		}
	}
	if in.battery != nil {
		c.verdict.Vehicles = used
	}
	if !in.anyCount && used > len(in.vehicles) {
		c.fault("fleet: %d routes for %d vehicles", used, len(in.vehicles))
	}
}

type checker struct {
	in      *Instance
	verdict Verdict
	served  []int
	legs    int
}

func (c *checker) fault(format string, args ...any) {
	c.verdict.Faults = append(c.verdict.Faults, fmt.Sprintf(format, args...))
}

func (in *Instance) distance(a, b int) float64 {
	if in.matrix != nil {
		return in.matrix[a][b]
	}
	dx, dy := in.nodes[a].at.X-in.nodes[b].at.X, in.nodes[a].at.Y-in.nodes[b].at.Y
	d := math.Sqrt(dx*dx + dy*dy)
	if in.metric == optimize.Manhattan {
		d = math.Abs(dx) + math.Abs(dy)
	}
	switch in.Rounding {
	case Nearest:
		return math.Round(d)
	case Dimacs:
		return math.Trunc(10*d) / 10
	default:
		return d
	}
}

// trips cuts a route at its reloads.
func (c *checker) trips(r route, v vehicle) [][]int {
	trips := [][]int{nil}
	for _, i := range r.visits {
		switch {
		case i >= len(c.in.nodes) || c.in.nodes[i].depot && i != v.depot:
			c.fault("coverage: route %d visits %d, which is not a customer", r.number, i)
		case i == v.depot:
			trips = append(trips, nil)
		default:
			c.served[i]++
			trips[len(trips)-1] = append(trips[len(trips)-1], i)
		}
	}
	if float64(len(trips)) > v.maxTrips {
		c.fault("reloads: route %d makes %d trips, and its vehicle may make %g", r.number, len(trips), v.maxTrips)
	}
	return trips
}

func (c *checker) drive(r route, v vehicle) {
	home := c.in.nodes[v.depot]
	// The shortest duration comes from leaving as late as the windows allow (Savelsbergh 1992).
	now := home.early
	waited := 0.0
	delay := math.Inf(1)
	waitUntil := func(t float64) {
		waited += max(t-now, 0)
		now = max(now, t)
	}
	length := 0.0
	for _, trip := range c.trips(r, v) {
		load := c.peakLoad(r, trip)
		here := v.depot
		for _, i := range trip {
			waitUntil(c.in.nodes[i].release)
		}
		if float64(load) > v.capacity {
			c.fault("capacity: route %d carries %d, and its vehicle holds %g", r.number, load, v.capacity)
		}
		for _, i := range append(trip, v.depot) {
			n := c.in.nodes[i]
			leg := c.in.distance(here, i)
			here = i
			length += leg
			now += leg
			c.legs++
			waitUntil(n.early)
			if now > n.late+slack {
				c.fault("time window: route %d reaches node %d at %s, after it closes at %g",
					r.number, i, FormatCost(now), n.late)
			}
			delay = min(delay, waited+max(n.late-now, 0))
			now += n.service
		}
	}
	if duration := now - home.early - min(delay, waited); duration > v.maxDuration+slack {
		c.fault("duration: route %d takes %s, and the limit is %g", r.number, FormatCost(duration), v.maxDuration)
	}
	if length > v.maxDistance+slack {
		c.fault("distance: route %d is %s long, and the limit is %g", r.number, FormatCost(length), v.maxDistance)
	}
	c.verdict.Cost += v.fixed + v.perDistance*length
}
