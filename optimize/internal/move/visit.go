package move

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// overlookedGaps is the share of the gaps that a moving visit overlooks.
const overlookedGaps = 0.1

// MoveVisit moves the visit of order c, or one before it, whole to its shortest detour in some trip. It may change
// to another site on the way. A visit to a vendor stays in its trip.
func (mv *Mover) MoveVisit(c int32) bool {
	m, t := mv.model, mv.state.TripOf(c)
	if t == nil {
		return false
	}
	at := int(mv.state.Where[c].At)
	if m.Has.Pickups {
		at = 1 + mv.random.Below(at)
	}
	n := &m.Nodes[t.Stops[at].Node]
	if n.Site == model.AtDoor {
		return false
	}
	from, to := t.VisitAround(at)
	mv.visit = t.Append(mv.visit[:0], from, to)
	rest := t.Append(mv.first[:0], 1, from)
	rest = t.Append(rest, to, t.Size()+1)
	if mv.random.Chance(0.5) && !mv.changeSite(mv.visit) {
		return false
	}
	host := mv.someTrip(c)
	if host == nil || host == t || n.Pickup != model.NoPickup {
		return mv.Rewrite(t, mv.withVisit(t.Fleet, rest))
	}
	return mv.RewriteBoth(t, rest, host, mv.withVisit(host.Fleet, host.AppendAll(mv.second[:0])))
}

// changeSite rewrites a visit's nodes for another site, if that one can have them all.
func (mv *Mover) changeSite(visit []int32) bool {
	m := mv.model
	choicesOf := func(v int32) []int32 {
		n := &m.Nodes[v]
		if n.Pickup != model.NoPickup {
			return m.Orders[n.Owner].Pickups[n.Pickup]
		}
		return m.Orders[n.Owner].Choices[1:]
	}
	first := choicesOf(visit[0])
	site := m.Nodes[first[mv.random.Below(len(first))]].Site
	for i, v := range visit {
		visit[i] = m.ChoiceAt(choicesOf(v), site)
		if visit[i] == 0 {
			return false
		}
	}
	return true
}

// withVisit puts mv.visit into a list of stops, where it makes the shortest detour for a vehicle of f.
func (mv *Mover) withVisit(f *model.Fleet, list []int32) []int32 {
	nodes, net := mv.model.Nodes, f.Network
	visit := &nodes[mv.visit[0]]
	best, least := 0, math.Inf(1)
	a := f.Facility
	for i := 0; i <= len(list); i++ {
		next := &nodes[f.Facility]
		if i < len(list) {
			next = &nodes[list[i]]
		}
		b := next.Spot
		if a != b || a == visit.Spot {
			detour := net.Distance(a, visit.Spot) + net.Distance(visit.Spot, b) - net.Distance(a, b)
			if detour < least && !mv.random.Chance(overlookedGaps) {
				best = i
				least = detour
			}
		}
		if next.Owner == visit.Owner && next.Pickup == model.NoPickup {
			break // a pick-up must come before its delivery
		}
		a = b
	}
	return slices.Insert(list, best, mv.visit...)
}
