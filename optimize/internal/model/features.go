package model

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// findFeatures looks through the finished model for what the search must attend to.
func (m *Model) findFeatures() Features {
	has := Features{Sources: m.sources != nil, Sites: len(m.Sites) > 0, Time: m.Cutoff > 0}
	var launches, recharges, sortieShift bool
	for i := range m.Nodes {
		n := &m.Nodes[i]
		has.Windows = has.Windows || n.Service.HasWindow()
		has.Time = has.Time || n.Deadline < span.Never
		has.Releases = has.Releases || n.Release > 0
		has.Loadings = has.Loadings || n.Deadline < span.Never || n.Urgent != 0
		has.Pickups = has.Pickups || n.Pickup != NoPickup
		launches = launches || n.Sorties > 0
		recharges = recharges || n.Recharge > 0
	}
	for i := range m.Orders {
		has.Optional = has.Optional || m.Orders[i].Optional
		for _, s := range m.Orders[i].sources {
			has.Releases = has.Releases || s.Terms.Release > 0
		}
	}
	for _, s := range m.Sites {
		has.Windows = has.Windows || s.Hours.HasWindow()
		has.SiteLimits = has.SiteLimits || s.Capacity < Unlimited
	}
	for _, w := range m.Networks {
		has.Windows = has.Windows || w.Times != nil && !w.TimesFollowDistances
	}
	for _, f := range m.Facilities {
		has.FacilityLimits = has.FacilityLimits || f.Capacity < Unlimited || f.OpeningCost > 0
	}
	for _, f := range m.Fleets {
		has.Time = has.Time || f.Close.Late < span.Never || f.Shift < span.Never || f.PerTick > 0
		has.Clocks = has.Clocks || launches && f.SortiesEnd < f.Close.Late
		sortieShift = sortieShift || launches && f.SortieShift < span.Never
		has.Ranges = has.Ranges || !math.IsInf(f.Range, 1)
		has.Pauses = has.Pauses || f.MayPause
		has.SeveralTrips = has.SeveralTrips || f.MaxTrips > 1
		has.Sites = has.Sites || f.NoDoor
		has.Sizes = has.Sizes || len(f.Sizes) > 0
	}
	has.Rivals = m.hasRivals()
	has.Launches = launches
	m.findCargoFeatures(&has)
	has.SharedStops = m.addressOf != nil
	// Pick-ups tie stops to their sequence as windows do, and the same search suits both.
	has.Windows = has.Windows || has.Pickups
	has.Clocks = has.Clocks || has.Windows || recharges || sortieShift
	has.Time = has.Time || has.Pauses || has.Clocks
	has.Loadings = has.Loadings || has.Releases
	has.Waiting = has.Releases || has.Windows
	has.Walks = sortieShift && has.Windows // a wait moves the launches in ways that no span sums up
	m.findTraffic(&has)
	return has
}

// hasRivals reports whether most orders have a second facility with vehicles, whose terms cost less extra than
// a trip to the order would.
func (m *Model) hasRivals() bool {
	rates := map[int32]float64{} // by facility
	for _, f := range m.Fleets {
		if f.Count > 0 {
			rates[f.Facility] = max(rates[f.Facility], f.DrivingRate())
		}
	}
	contested := 0
	for c := m.FirstOrder; len(rates) > 1 && c < m.EndOrder; c++ {
		least, rivals := math.Inf(1), 0
		for d := range rates {
			least = min(least, m.Terms(c, d).Cost)
		}
		for d, rate := range rates {
			if m.Serves(c, d) && m.Terms(c, d).Cost <= least+2*rate*m.Orders[c].Remote {
				rivals++
			}
		}
		if rivals > 1 {
			contested++
		}
	}
	return 2*contested > m.OrderCount()
}
