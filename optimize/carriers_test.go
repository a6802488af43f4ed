package optimize

import (
	"math"
	"testing"
)

// launchSquare has a van with two carriers, which is paid 1 for each unit of time and nothing for distance.
// Its launch stop is 3 from the facility and takes 1 to set up. Each of three orders is a sortie of 10.
func launchSquare() *Problem {
	p := square()
	p.Fleets[0] = Fleet{Pace: 1, Count: AtMost(1), NoDoor: true, TimeCost: 1}
	p.Sites = []Site{{Place: 1, Setup: 1, Carriers: 2}}
	for i := range p.Orders {
		p.Orders[i].Options = []Option{{Service: 10}}
	}
	return p
}

func recharging(p *Problem, time float64) {
	for i := range p.Orders {
		p.Orders[i].Options[0].Recharge = time
	}
}

func TestCarriersByHand(t *testing.T) {
	for _, c := range []struct {
		name     string
		cost     float64
		unserved int
		change   func(*Problem)
	}{
		{"two rounds", 3 + 1 + 20 + 3, 0, func(*Problem) {}},
		{"the drive home hides a short recharge", 3 + 1 + 22 + 3, 0, func(p *Problem) { recharging(p, 2) }},
		{"a long recharge outlasts it", 3 + 1 + 25 + 5, 0, func(p *Problem) { recharging(p, 5) }},
		{"two sorties at most", 3 + 1 + 10 + 3, 1, func(p *Problem) { p.Fleets[0].MaxSorties = AtMost(2) }},
		{"a shift of one round", 3 + 1 + 10 + 3, 1, func(p *Problem) { p.Fleets[0].SortieShift = AtMost(20.9) }},
		{"a shift of two", 3 + 1 + 20 + 3, 0, func(p *Problem) { p.Fleets[0].SortieShift = AtMost(21) }},
		{"an end after one round", 3 + 1 + 10 + 3, 1, func(p *Problem) { p.Fleets[0].SortiesEnd = AtMost(23.9) }},
		{"one carrier flies two short sorties", 3 + 1 + 10 + 3, 0, func(p *Problem) {
			p.Orders = p.Orders[:2]
			p.Orders[1].Options[0] = Option{Service: 5, Sorties: 2}
		}},
		{"in rotation it cannot", 3 + 1 + 15 + 3, 0, func(p *Problem) {
			p.Orders = p.Orders[:2]
			p.Orders[1].Options[0] = Option{Service: 5, Sorties: 2}
			p.Fleets[0].MaxSorties = AtMost(9)
		}},
		{"the third sortie waits for a recharge, and misses its window", 3 + 1 + 10 + 5, 1, func(p *Problem) {
			recharging(p, 5)
			p.Fleets[0].MaxTrips = AtMost(1)
			for i := range p.Orders {
				p.Orders[i].Options[0].Latest = AtMost(18)
			}
		}},
	} {
		p := launchSquare()
		c.change(p)
		got := solved(t, p, Settings{Iterations: 2000})
		if math.Abs(got.Cost-c.cost) > 1e-5 || len(got.Unserved) != c.unserved {
			t.Errorf("%s: cost %g without %v, want %g without %d", c.name, got.Cost, got.Unserved, c.cost, c.unserved)
		}
	}
}

func TestASecondTripMayWaitOnlyWithinTheSortieShift(t *testing.T) {
	p := launchSquare()
	p.Orders = p.Orders[:2]
	p.Fleets[0] = Fleet{Pace: 1, Count: AtMost(1), NoDoor: true, Capacity: AtMost(1), SortieShift: AtMost(40)}
	// The shift runs from 3 to 43. The first trip is back at 17, and the second needs 14 to end its sortie.
	second := solved(t, p, Settings{}).Routes[0].Trips[1]
	if second.Load != 17 || second.LatestLoad != 29 {
		t.Errorf("it loads from %g to %g, want from 17 to 29", second.Load, second.LatestLoad)
	}
}
