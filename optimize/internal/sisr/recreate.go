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

	sorter *sorter
	ranks  []network.Rank // scratch, by trip; NoRank between uses
}

func newInserter(e *route.Evaluator, near [][]int32) *inserter {
	m := e.State.Model
	in := &inserter{
		model: m, state: e.State, evaluator: e, random: e.Random, near: near,
		nearTrips: nearTrips, sorter: newSorter(m, e.Random),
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
	in.sorter.sort(s.Removed)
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
