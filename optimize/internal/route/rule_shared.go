package route

import "github.com/lastmile/lastmile/optimize/internal/model"

// The rules that vehicles share: the capacities and opening costs of facilities, and the capacities of sites.

// pass sends more size, or less, through a facility and its suppliers.
func (s *State) pass(facility int32, size int64) {
	for _, d := range s.Model.Facilities[facility].Chain {
		f, was := &s.Model.Facilities[d], s.through[d]
		now := was + size
		s.through[d] = now
		s.Totals.Excess[OverFacility] += max(now-f.Capacity, 0) - max(was-f.Capacity, 0)
		if was == 0 && now > 0 {
			s.Totals.Cost += f.OpeningCost
		} else if was > 0 && now == 0 {
			s.Totals.Cost -= f.OpeningCost
		}
	}
}

// admissionCost returns what it costs to send order c through a facility: +Inf if that is not allowed.
func (s *State) admissionCost(c, facility int32) float64 {
	m := s.Model
	cost := m.Terms(c, facility).Cost
	if size := m.Nodes[c].Size; m.Has.FacilityLimits && size > 0 {
		for _, d := range m.Facilities[facility].Chain {
			f := &m.Facilities[d]
			if s.through[d] == 0 {
				cost += f.OpeningCost
			}
			if over := s.through[d] + size - f.Capacity; over > 0 {
				cost += s.Weights[OverFacility] * float64(min(over, size))
			}
		}
	}
	return cost
}

// bookSpace adds (sign +1) or takes away (-1) the space that t's orders take at sites.
func (s *State) bookSpace(t *Trip, sign int64) {
	if t.IsPlain() || !s.Model.Has.SiteLimits {
		return
	}
	for _, st := range t.Stops {
		if st.Node >= s.Model.EndOrder {
			s.book(&s.Model.Nodes[st.Node], sign)
		}
	}
}

func (s *State) book(n *model.Node, sign int64) {
	if n.Space > 0 && s.Model.Has.SiteLimits {
		held, capacity := &s.held[n.Site], s.Model.Sites[n.Site].Capacity
		s.Totals.Excess[OverSite] += max(*held+sign*n.Space, capacity) - max(*held, capacity)
		*held += sign * n.Space
	}
}

// overSite returns by how much a site would be too full with so much more space taken.
func (s *State) overSite(site int32, more int64) int64 {
	return max(s.held[site]+more-s.Model.Sites[site].Capacity, 0)
}

// handoverCost returns the price of handing an order over at node v, with the penalty if its site is full.
func (s *State) handoverCost(v int32) float64 {
	n := &s.Model.Nodes[v]
	if n.Space == 0 {
		return n.Cost
	}
	return n.Cost + s.Weights[OverSite]*float64(min(s.overSite(n.Site, n.Space), n.Space))
}
