package region

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/route"
)

const (
	clusterOrders = 12 // in the smallest groups of the sequence
	nearInLine    = 24 // orders on either side in the sequence, whose trips are tried
	recentTrips   = 8  // that are tried too
)

// construct inserts the removed orders, and commits. It takes them in a sequence that keeps neighbours together,
// and tries only the trips nearby. So its time is linear, and each route is compact enough to belong to one region.
func construct(e *route.Evaluator) {
	m, s := e.State.Model, e.State
	if len(s.Removed) == 0 {
		s.Commit()
		return
	}
	doors := make([]int32, m.OrderCount())
	line := make([]piece, len(doors))
	for i := range doors {
		doors[i] = m.FirstOrder + int32(i)
		line[i].orders = doors[i : i+1]
	}
	bisect(m.Networks[0], line, len(line)/clusterOrders, e.Random, func([]piece) {})
	var recent, trips []*route.Trip
	for i, p := range line {
		c := p.orders[0]
		if s.Where[c].Trip != route.IsRemoved {
			continue
		}
		trips = append(trips[:0], recent...)
		for _, near := range line[max(i-nearInLine, 0):min(i+nearInLine, len(line))] {
			if t := s.TripOf(near.orders[0]); t != nil && !slices.Contains(trips, t) {
				trips = append(trips, t)
			}
		}
		insert(e, c, trips)
		if t := s.TripOf(c); t != nil && !slices.Contains(recent, t) {
			recent = append(recent[max(len(recent)+1-recentTrips, 0):], t)
		}
	}
	s.Removed = s.Removed[:0]
	s.Commit()
}

// insert puts order c on one of the trips or on a new one, or else wherever it fits.
func insert(e *route.Evaluator, c int32, trips []*route.Trip) {
	s := e.State
	best := route.Slot{Cost: s.AbsenceCost(c)}
	for _, t := range trips {
		if t.Vehicle != nil {
			e.TryTrip(c, t, &best)
		}
	}
	e.TryNewTrips(c, &best)
	if best.Fleet == nil {
		e.TryAllTrips(c, &best)
	}
	e.PlaceSafely(c, &best)
}
