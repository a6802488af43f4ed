package vrplib

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/optimize"
)

// slack is the rounding allowed when times and lengths are compared.
const slack = 1e-4

// A Verdict is what [Instance.Check] finds.
type Verdict struct {
	Cost   float64
	Faults []string // each rule broken
	Note   string   // how the file's own cost compares
}

// Check re-drives a solution. It shares no code with the search, not even the distances.
func (in *Instance) Check(sol *Solution) Verdict {
	c := checker{Instance: in, served: make([]int, len(in.nodes))}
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
	c.compare(sol)
	return c.Verdict
}

func (c *checker) checkRoutes(sol *Solution) {
	in := c.Instance
	numbers, used := map[int]bool{}, 0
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
			v, numbers[r.number] = in.vehicles[r.number-1], true
		}
		c.drive(r, v)
	}
	if !in.anyCount && used > len(in.vehicles) {
		c.fault("fleet: %d routes for %d vehicles", used, len(in.vehicles))
	}
}

type checker struct {
	*Instance
	Verdict
	served []int
	legs   int
}

func (c *checker) fault(format string, args ...any) {
	c.Faults = append(c.Faults, fmt.Sprintf(format, args...))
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
		case i >= len(c.nodes) || c.nodes[i].depot && i != v.depot:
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
	home := c.nodes[v.depot]
	// The shortest duration comes from leaving as late as the windows allow (Savelsbergh 1992).
	now, waited, delay := home.early, 0.0, math.Inf(1)
	waitUntil := func(t float64) { waited, now = waited+max(t-now, 0), max(now, t) }
	length := 0.0
	for _, trip := range c.trips(r, v) {
		load, here := c.peakLoad(r, trip), v.depot
		for _, i := range trip {
			waitUntil(c.nodes[i].release)
		}
		if float64(load) > v.capacity {
			c.fault("capacity: route %d carries %d, and its vehicle holds %g", r.number, load, v.capacity)
		}
		for _, i := range append(trip, v.depot) {
			n, leg := c.nodes[i], c.distance(here, i)
			here, length, now, c.legs = i, length+leg, now+leg, c.legs+1
			waitUntil(n.early)
			if now > n.late+slack {
				c.fault("time window: route %d reaches node %d at %s, after it closes at %g", r.number, i, FormatCost(now), n.late)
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
	c.Cost += v.fixed + v.perDistance*length
}

// compare holds the file's cost against ours. Some published sets state theirs in a scaled unit.
func (c *checker) compare(sol *Solution) {
	stated, err := strconv.ParseFloat(sol.stated, 64)
	if err != nil {
		return
	}
	_, decimals, _ := strings.Cut(sol.stated, ".")
	precision := 0.51 * math.Pow10(-len(decimals))
	for _, scale := range []float64{1, 10, 100, 1000, 0.01} {
		allowed := precision
		if c.Rounding == Exact && scale > 1 {
			allowed *= float64(c.legs) // such files round each scaled leg
		}
		if math.Abs(c.Cost*scale-stated) > allowed {
			continue
		}
		c.Note = "the file's cost agrees"
		if scale != 1 {
			c.Note = fmt.Sprintf("the file's cost, %s, agrees at a scale of %g", sol.stated, scale)
		}
		return
	}
	c.fault("cost: the file states %s, and the routes cost %s with rounding %s", sol.stated, FormatCost(c.Cost), c.Rounding)
}
