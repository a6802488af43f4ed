package optimize

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func addSpeeds(d dice, p *Problem) {
	traffic := &Traffic{}
	classes := 1 + d.below(2)
	for range classes {
		var speeds []Speed
		from := d.sometimes(d.upTo(30))
		for range 1 + d.below(4) {
			speeds = append(speeds, Speed{From: from, Factor: 0.45 + d.upTo(1.2)})
			from += 5 + d.upTo(40)
		}
		traffic.Speeds = append(traffic.Speeds, speeds)
	}
	for i := range p.Travel {
		travel := &p.Travel[i]
		for a := range travel.places() {
			travel.Classes = append(travel.Classes, make([]int, travel.places()))
			for b := range travel.places() {
				travel.Classes[a][b] = (a*a + 3*b) / 2 % classes
			}
		}
	}
	for i := range p.Fleets {
		if i == 0 || !d.both() {
			p.Fleets[i].Traffic = traffic
		}
	}
}

func hasSpeeds(p *Problem) bool {
	return slices.ContainsFunc(p.Fleets, func(f Fleet) bool { return f.Traffic != nil && f.Traffic.Speeds != nil })
}

// delayFactor returns by how much a route's cost may grow if a trip loads at its LatestLoad.
func delayFactor(p *Problem) float64 {
	if hasSpeeds(p) {
		return 1.1
	}
	return 1
}

func speedsOn(f *Fleet, travel *Travel, a, b int) []Speed {
	switch {
	case f.Traffic == nil || f.Traffic.Speeds == nil:
		return nil
	case len(f.Traffic.Speeds) == 1 || travel.Classes == nil:
		return f.Traffic.Speeds[0]
	}
	return f.Traffic.Speeds[travel.Classes[a][b]]
}

func arrivalAt(speeds []Speed, now, duration float64) float64 {
	factor := 1.0
	for _, s := range speeds {
		if s.From > now {
			if (s.From-now)*factor >= duration {
				break
			}
			duration -= (s.From - now) * factor
			now = s.From
		}
		factor = s.Factor
	}
	return now + duration/factor
}

// bestStart drives a route from the start that makes it shortest. It halves each stretch of starts until the route's
// duration is a straight line over it.
func bestStart(p *Problem, fleet int, route trialRoute, plan *pausing) (best *drive) {
	shortest := math.Inf(1)
	duration := func(start float64) float64 {
		d := drivePaused(p, fleet, route, plan, start)
		if d.broken {
			return math.Inf(1)
		}
		if d.now-start < shortest {
			best = d
			shortest = d.now - start
		}
		return d.now - start
	}
	var search func(low, high, atLow, atHigh float64)
	search = func(low, high, atLow, atHigh float64) {
		// A later start never returns sooner, which bounds what the stretch can gain.
		if high-low < 1e-5 || atLow-(high-low) >= shortest {
			return
		}
		middle := (low + high) / 2
		atMiddle := duration(middle)
		if high-low > 4 || !(math.Abs(atLow+atHigh-2*atMiddle) < 1e-9) {
			search(low, middle, atLow, atMiddle)
			search(middle, high, atMiddle, atHigh)
		}
	}
	const afterAllEvents = 200
	first := p.Fleets[fleet].Start
	search(first, afterAllEvents, duration(first), duration(afterAllEvents))
	return best
}

// outAndBack has one order, 10 away, and pays only for time.
func outAndBack(traffic *Traffic) *Problem {
	return &Problem{
		Travel:     []Travel{{Points: []Point{{0, 0}, {10, 0}}}},
		Facilities: []Facility{{}},
		Fleets:     []Fleet{{Pace: 1, TimeCost: 1, End: AtMost(100), Traffic: traffic}},
		Orders:     []Order{{Place: 1, Size: 1}},
	}
}

func TestAVehicleWaitsOutTheRushHour(t *testing.T) {
	rush := &Traffic{Speeds: [][]Speed{{{0, 0.5}, {30, 1}, {60, 0.5}}}}
	for name, c := range map[string]struct {
		change                 func(*Problem)
		cost, load, latestLoad float64
	}{
		// From 40 on, each minute's delay adds one, and a tenth of the cost is 2.
		"free": {func(*Problem) {}, 20, 30, 42},
		// It drives 5 in the ten minutes before 30, and the other 5 by 35.
		"window": {func(p *Problem) { p.Orders[0].Latest = AtMost(35) }, 25, 20, 20},
		// Unpaid, it leaves at once. The last start that is back by 100 drives all the way at half speed.
		"unpaid": {func(p *Problem) { p.Fleets[0].TimeCost = 0 }, 0, 0, 60},
		// A start at 10 drives 10 by 30, and is back at 40. One at 50 drives 10 by 60, and is back at 80.
		"shift": {func(p *Problem) {
			p.Fleets[0].TimeCost = 0
			p.Fleets[0].Shift = AtMost(30)
		}, 0, 10, 50},
	} {
		p := outAndBack(rush)
		c.change(p)
		got := solved(t, p, Settings{})
		trip := got.Routes[0].Trips[0]
		if math.Abs(got.Cost-c.cost)+math.Abs(trip.Load-c.load)+math.Abs(trip.LatestLoad-c.latestLoad) > slack {
			t.Errorf("%s: got %+v, want %+v", name, got.Solution, c)
		}
	}
}

func TestVariedSolutionsHoldAndMayStartLater(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.SampledFrom(kinds).Draw(t, "kind").problems(1, 25).Draw(t, "problem")
		d := dice{t}
		if !hasSpeeds(p) && !d.both() {
			addSpeeds(d, p)
		}
		if d.flip() {
			addChance(d, p)
		}
		solution := solved(t, p, Settings{Iterations: 150}).Solution
		if p.OnTime == 0 || p.Cutoff == 0 { // a margin can make a trip urgent, and the reference knows none
			verify(t, p, solution)
		}
		for _, r := range solution.Routes {
			verifyRoute(t, p, r)
			var loads []float64
			for _, trip := range r.Trips {
				loads = append(loads, trip.Load+r.Trips[0].LatestLoad-r.Trips[0].Load)
			}
			varies := (hasSpeeds(p) || mayPause(p, r.Fleet)) && !p.Fleets[r.Fleet].OnDuty
			if varies && !holdsWithSomeRests(p, r, loads) {
				t.Fatalf("route %+v of %+v cannot be put off as a whole", r, p.Fleets[r.Fleet])
			}
		}
	})
}

// holdsWithSomeRests reports whether a route keeps the rules from the given loadings. It may stay for any of its
// planned breaks at the facility, or drop those that were only a wait.
func holdsWithSomeRests(p *Problem, r Route, loads []float64) bool {
	plan := pausingOf(p, r)
	var from func(k int) bool
	from = func(k int) bool {
		if k == len(plan.rests) {
			return drivePaused(p, r.Fleet, stopsOf(r), plan, loads...).feasible()
		}
		if holds := from(k + 1); holds || !plan.rests[k] {
			return holds
		}
		plan.rests[k] = false
		defer func() { plan.rests[k] = true }()
		return from(k + 1)
	}
	return from(0)
}

func TestBadTrafficIsNamed(t *testing.T) {
	for want, change := range map[string]func(*Problem){
		"its Factor is 0": func(p *Problem) { p.Fleets[0].Traffic.Speeds = [][]Speed{{{5, 0}}} },
		"must come after": func(p *Problem) { p.Fleets[0].Traffic.Speeds = [][]Speed{{{5, 1}, {5, 2}}} },
		"LegCV is -1":     func(p *Problem) { p.Fleets[0].Traffic.LegCV = -1 },
		"OnTime is 1":     func(p *Problem) { p.OnTime = 1 },
		"rows of Classes": func(p *Problem) { p.Travel[0].Classes = [][]int{{0, 0}} },
		"has class 2": func(p *Problem) {
			p.Fleets[0].Traffic.Speeds = [][]Speed{nil, nil}
			p.Travel[0].Classes = [][]int{{0, 2}, {0, 0}}
		},
	} {
		p := outAndBack(&Traffic{})
		change(p)
		if _, err := Solve(t.Context(), p, Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
