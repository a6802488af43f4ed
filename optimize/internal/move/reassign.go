package move

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// maxDissolved is the most stops of a trip that is removed whole.
const maxDissolved = 12

// Reassign changes which vehicle or trip serves order c, along with others. Greedy insertion never pays a vehicle's
// or a trip's overhead while a cheaper slot is left, and never moves a long trip whole. These moves do.
func (mv *Mover) Reassign(c int32) bool {
	t := mv.state.TripOf(c)
	if t == nil {
		return false
	}
	switch mv.random.Below(6) {
	case 0:
		return mv.splitOff(t, 1)
	case 1:
		return mv.splitOff(t, int(mv.state.Where[c].At))
	case 2:
		return mv.swapTrips(t, mv.someTrip(c))
	case 3:
		return mv.changeFleet(t.Vehicle, mv.someFleet(t.Fleet))
	case 4:
		return mv.swapFleets(t.Vehicle, mv.someTrip(c))
	default:
		return mv.dissolve(t)
	}
}

// someFleet returns a fleet at the same facility as f, or any fleet.
func (mv *Mover) someFleet(f *model.Fleet) *model.Fleet {
	if len(f.Alternatives) > 0 && mv.random.Chance(0.5) {
		return f.Alternatives[mv.random.Below(len(f.Alternatives))]
	}
	return mv.model.Fleets[mv.random.Below(len(mv.model.Fleets))]
}

// splitOff makes the stops of t from the given one on a trip of their own, on a new vehicle or one in use.
func (mv *Mover) splitOff(t *route.Trip, from int) bool {
	s, to := mv.state, t.Size()+1
	list := t.Append(mv.first[:0], from, to)
	var v *route.Vehicle
	f := mv.someFleet(t.Fleet)
	if mv.model.Has.SeveralTrips && mv.random.Chance(0.7) {
		host := t
		if mv.random.Chance(0.7) {
			host = mv.someTrip(mv.model.Owner(list[0]))
		}
		if host == nil || len(host.Vehicle.Turns) >= host.Fleet.MaxTrips {
			return false
		}
		v, f = host.Vehicle, host.Fleet
	} else if !s.CanHire(f) || f == t.Fleet && from == 1 && len(t.Vehicle.Turns) == 1 {
		return false
	}
	if !s.MayServe(f, list) {
		return false
	}
	if v == nil {
		v = s.Hire(f)
	}
	former := t.Vehicle
	waiting := len(s.Removed)
	s.Cut(t, from, to)
	s.Removed = s.Removed[:waiting]
	s.AddTrip(v, mv.random.Below(len(v.Turns)+1), list)
	s.Settle(v)
	if former != v {
		s.Settle(former)
	}
	return true
}

func (mv *Mover) swapTrips(a, b *route.Trip) bool {
	if b == nil || a == b || a.Fleet == b.Fleet && len(a.Vehicle.Turns)+len(b.Vehicle.Turns) == 2 {
		return false
	}
	return mv.RewriteBoth(a, b.AppendAll(mv.first[:0]), b, a.AppendAll(mv.second[:0]))
}

func (mv *Mover) changeFleet(v *route.Vehicle, f *model.Fleet) bool {
	s := mv.state
	if f == v.Fleet || !s.CanHire(f) || !s.MayTakeOver(f, v) {
		return false
	}
	s.Refit(v, f)
	return true
}

func (mv *Mover) swapFleets(u *route.Vehicle, other *route.Trip) bool {
	if other == nil {
		return false
	}
	s, v := mv.state, other.Vehicle
	f, g := u.Fleet, v.Fleet
	if f == g || !s.MayTakeOver(g, u) || !s.MayTakeOver(f, v) {
		return false
	}
	s.Refit(u, g)
	s.Refit(v, f)
	return true
}

// dissolve removes every order of a short trip.
func (mv *Mover) dissolve(t *route.Trip) bool {
	if t.Size() > maxDissolved {
		return false
	}
	mv.state.Cut(t, 1, t.Size()+1)
	mv.state.Settle(t.Vehicle)
	return true
}
