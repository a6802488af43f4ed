package sisr

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// An inserter puts removed orders back. It asks the evaluator only about the places that are likely to be best.
type inserter struct {
	model     *model.Model
	state     *route.State
	evaluator *route.Evaluator
	random    *random.Source
	near      [][]int32
	nearTrips int // neighbours whose trips are tried

	long         bool   // trips are so long that only the gaps beside neighbours and cuts are tried
	directed     bool   // no network is symmetric
	onShortTrips []bool // by order: its fleet has short trips, so long does not apply to it

	keys  []float64      // scratch for sorting
	ranks []network.Rank // scratch, by trip; NoRank between uses
}

func newInserter(e *route.Evaluator, near [][]int32) *inserter {
	m := e.State.Model
	in := &inserter{
		model: m, state: e.State, evaluator: e, random: e.Random, near: near,
		nearTrips: nearTrips, keys: make([]float64, m.EndOrder),
	}
	if m.Has.Windows {
		in.nearTrips = timedNearTrips
	}
	return in
}

// recreate puts the removed orders back greedily, in a drawn order. It gives up, and returns false,
// as soon as the change since the last commit must come to more than allowed.
func (in *inserter) recreate(allowed float64) bool {
	s, e := in.state, in.evaluator
	in.sortRemoved()
	// Some optional orders pay only together, so now and then all are taken regardless.
	eager := in.model.Has.Optional && in.random.Chance(eagerShare)
	room := allowed - s.Change()
	for _, c := range s.Removed {
		absence := s.AbsenceCost(c)
		best := route.Slot{Cost: min(absence, room)}
		if eager && in.model.Orders[c].Optional {
			best.Cost = room
		}
		e.Blinking = in.random.Chance(blinkShare)
		if s.Hopeless[c] {
			e.TryStrictly(&best, func() { in.findSlot(c, &best) })
		} else {
			in.findSlot(c, &best)
		}
		if best.Fleet == nil {
			if absence >= room {
				return false
			}
			best.Cost = absence
		}
		e.Place(c, &best)
		room -= best.Cost
	}
	s.Removed = s.Removed[:0]
	return true
}

// findSlot lowers best if it finds a cheaper slot for order c.
func (in *inserter) findSlot(c int32, best *route.Slot) {
	thorough := in.model.EndOrder <= fewNodes
	if !thorough {
		if in.long && !in.evaluator.Blinking && !in.onShortTrips[c] {
			in.tryNearStops(c, best)
		} else {
			in.tryNearTrips(c, best)
		}
		thorough = best.Fleet == nil && in.random.Chance(fallbackShare)
	}
	if thorough {
		in.evaluator.TryAllTrips(c, best)
	}
	in.evaluator.TryNewTrips(c, best)
}

// sortRemoved orders the removed orders at random, or by size, remoteness or window, with the odds of
// Christiaens and Vanden Berghe (2020). Releases add two orders of our own.
func (in *inserter) sortRemoved() {
	orders := in.state.Removed
	in.random.Shuffle(orders)
	choices := 11
	if in.model.Has.Windows {
		choices = 15
	}
	if in.model.Has.Releases {
		choices = 23
	}
	draw := in.random.Below(choices)
	if draw < 4 {
		return
	}
	keys := in.keys[:len(orders)]
	for i, c := range orders {
		key := in.sortKey(c, draw)
		for ; i > 0 && keys[i-1] > key; i-- {
			orders[i], keys[i] = orders[i-1], keys[i-1]
		}
		orders[i], keys[i] = c, key
	}
}

func (in *inserter) sortKey(c int32, draw int) float64 {
	m := in.model
	window := &m.Nodes[c].Service
	switch {
	case draw < 8:
		if draw < 6 && m.Has.Bulk {
			return -float64(m.Cargo[c].Drop[draw-4] + m.Cargo[c].Take[draw-4])
		}
		if m.Has.Cargo {
			return -float64(m.Amount(c))
		}
		return -float64(m.Nodes[c].Size)
	case draw < 10:
		return -m.Orders[c].Remote
	case draw < 11:
		return m.Orders[c].Remote
	case draw < 13:
		return float64(window.Late - window.Early)
	case draw < 14:
		return float64(window.Early)
	case draw < 15:
		return -float64(window.Late)
	case draw%2 == 0:
		return float64(window.Late) - m.Orders[c].Remote*m.Fleets[0].Pace
	default:
		return -float64(m.Terms(c, m.Fleets[0].Facility).Release)
	}
}
