package optimize

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// addChargers shortens the ranges, and puts chargers at the places of the sites, or at many more.
func addChargers(d dice, p *Problem) {
	count := 2
	if len(p.Orders) > 7 && d.flip() {
		count = 7
	}
	for i := range count {
		c := Charger{Place: 2 + i, Rate: 1 + d.sometimes(d.upTo(2)-0.5), Cost: d.sometimes(d.upTo(1))}
		if d.heads(4) == 4 {
			c.Fleets = []int{0}
		}
		p.Chargers = append(p.Chargers, c)
	}
	for i := range p.Fleets {
		f := &p.Fleets[i]
		f.Range = AtMost(20 + d.upTo(18))
		f.RefuelTime = 0.6 - d.sometimes(0.4)
		f.Energy = 0.3
	}
}

func addBreaks(d dice, p *Problem) {
	for i := range p.Fleets {
		f := &p.Fleets[i]
		f.BreakAfter = AtMost(28 + d.upTo(30))
		f.BreakLasts = 2 + d.upTo(8)
		f.RestedAt = d.upTo(f.Start)
	}
}

// offDuty leaves no break at the facility, with which the reference could not tell which trips are urgent.
func offDuty(d dice, p *Problem) {
	oneTripEach(d, p)
	for i := range p.Fleets {
		p.Fleets[i].OnDuty = false
	}
}

// road has a facility at 0, and a place at each of the given points along a line. Its vehicle drives a unit of
// distance in a unit of time, charges for one in half of that, and pays 1 for each of both.
func road(at ...float64) *Problem {
	p := &Problem{
		Travel:     []Travel{{Points: []Point{{}}}},
		Facilities: []Facility{{}},
		Fleets:     []Fleet{{Count: AtMost(1), Pace: 1, RefuelTime: 0.5, DistanceCost: 1, TimeCost: 1, Energy: 2}},
	}
	for _, x := range at {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{X: x})
	}
	return p
}

func TestPausesByHand(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*Problem, *Fleet)
		cost   float64
		pauses []Pause // of the first trip
	}{
		"in range": {func(*Problem, *Fleet) {}, 60 + 60, nil},
		// It lacks 8. That takes 4 and costs 8 * 2 * 0.1.
		"a partial charge": {func(p *Problem, f *Fleet) {
			f.Range = AtMost(52)
			p.Chargers = []Charger{{Place: 5, Rate: 1, Cost: 0.1}}
		}, 60 + 64 + 1.6, []Pause{{0, 0, 8, false}}},
		"a charger that is barred": {func(p *Problem, f *Fleet) {
			f.Range = AtMost(59)
			p.Chargers = []Charger{{Place: 1, Rate: 1, Fleets: []int{}}}
		}, 0, nil},
		// It needs the chargers at 10 and 24 in each direction, and takes only what brings it to the next.
		"chargers in a row": {func(p *Problem, f *Fleet) {
			f.Range = AtMost(15)
			p.Chargers = []Charger{{Place: 1, Rate: 1}, {Place: 5, Rate: 1}}
		}, 60 + 60 + 22.5, []Pause{{0, 0, 9, false}, {0, 1, 12, false}, {1, 1, 14, false}, {1, 0, 10, false}}},
		"a break at the door": {func(_ *Problem, f *Fleet) {
			f.BreakAfter, f.BreakLasts = AtMost(35), 5
		}, 60 + 65, []Pause{{1, -1, 0, true}}},
		// The charge for 20 takes 10, and the break of 12 runs with it.
		"a break at a charger": {func(p *Problem, f *Fleet) {
			f.Range = AtMost(40)
			f.BreakAfter, f.BreakLasts = AtMost(37), 12
			p.Chargers = []Charger{{Place: 2, Rate: 1}, {Place: 5, Rate: 1, Cost: 0.01}}
		}, 60 + 72 + 0.4, []Pause{{0, 1, 20, true}}},
		// It serves 10 at time 10, and would wait at 30 from 30 to 40. The stretch after the break is 51.
		"a break in a wait": {func(p *Problem, f *Fleet) {
			f.BreakAfter, f.BreakLasts = AtMost(52), 9
			p.Orders[0].Earliest, p.Orders[0].Latest = 40, AtMost(40)
			p.Orders = append(p.Orders, Order{Place: 1, Latest: AtMost(10)})
			f.End = AtMost(70)
		}, 60 + 70, []Pause{{1, -1, 0, true}}},
		// Refuelling after the trip of 20 takes 10, and the break 2 more.
		"a break between trips": {func(p *Problem, f *Fleet) {
			f.Capacity = AtMost(1)
			f.BreakAfter, f.BreakLasts = AtMost(60), 12
			p.Orders = append(p.Orders, Order{Place: 1, Size: 1})
		}, 80 + 92, nil},
	} {
		p := road(10, 20, 30, 4, 24)
		p.Orders = []Order{{Place: 3, Size: 1}}
		c.change(p, &p.Fleets[0])
		got := solved(t, p, Settings{Iterations: 300})
		verify(t, p, got.Solution)
		var pauses []Pause
		if len(got.Routes) > 0 {
			pauses = got.Routes[0].Trips[0].Pauses
		}
		if math.Abs(got.Cost-c.cost) > slack || !slices.EqualFunc(pauses, c.pauses, samePause) {
			t.Errorf("%s: got %+v, want %g with %v", name, got.Solution, c.cost, c.pauses)
		}
	}
}

func samePause(a, b Pause) bool {
	return a.After == b.After && a.Charger == b.Charger && a.Break == b.Break && math.Abs(a.Range-b.Range) < slack
}

// Long trips take the fast case, in which a step only estimates its pauses.
func TestLongTripsKeepTheirRangeAndBreaks(t *testing.T) {
	for seed := range 6 {
		p := road()
		for i := 1; i <= 154; i++ {
			_, x := math.Modf(float64(i*i+seed) * math.Phi)
			_, y := math.Modf(float64(i) * math.Sqrt2)
			p.Travel[0].Points = append(p.Travel[0].Points, Point{20 * x, 20 * y})
			if i <= 4 {
				p.Chargers = append(p.Chargers, Charger{Place: i, Rate: float64(1 + i%2), Cost: 0.1})
			} else {
				p.Orders = append(p.Orders, Order{Place: i, Size: 1, Service: 2, Release: float64(seed / 4 * i)})
			}
		}
		f := &p.Fleets[0]
		f.Count = Limit{}
		f.Capacity = AtMost(float64(40 + 30*(seed%2)))
		f.Range, f.Shift, f.FixedCost = AtMost(50), AtMost(330), 30
		f.BreakAfter, f.BreakLasts = AtMost(120), 15
		if seed == 3 {
			f.Traffic = &Traffic{Speeds: [][]Speed{{{50, 0.6}, {150, 1.2}}}}
		}
		first := solved(t, p, Settings{})
		got := solved(t, p, Settings{Iterations: 400, Start: first.Routes})
		if missing := verify(t, p, got.Solution); missing > 0 || got.Cost > 0.97*first.Cost {
			t.Errorf("case %d: went from %g to %g, and left out %d", seed, first.Cost, got.Cost, missing)
		}
	}
}

func TestBadPausesAreNamed(t *testing.T) {
	for want, change := range map[string]func(*Problem, *Fleet){
		"charger 0: its Rate is 0": func(p *Problem, _ *Fleet) { p.Chargers = []Charger{{}} },
		"charger 0: Place is 9":    func(p *Problem, _ *Fleet) { p.Chargers = []Charger{{Place: 9, Rate: 1}} },
		"charger 0: Fleets is 1":   func(p *Problem, _ *Fleet) { p.Chargers = []Charger{{Rate: 1, Fleets: []int{1}}} },
		"Energy is -1":             func(_ *Problem, f *Fleet) { f.Energy = -1 },
		"needs both above 0":       func(_ *Problem, f *Fleet) { f.BreakAfter = AtMost(5) },
		"RestedAt 3, after":        func(_ *Problem, f *Fleet) { f.OnDuty, f.RestedAt = true, 3 },
	} {
		p := road(1)
		change(p, &p.Fleets[0])
		if _, err := Solve(t.Context(), p, Settings{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
