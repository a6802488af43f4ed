package alns

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/move"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// Jaller and Pahwa's local searches. Each proposes one random move, which is kept if it improves.

const triesPerLocalSearch = 200

func (a *search) polish() {
	if len(a.state.Absent) == a.model.OrderCount() {
		return
	}
	for _, o := range a.localSearches {
		for range triesPerLocalSearch {
			a.step(func() { a.apply(o) }, 0)
		}
	}
}

// randomStop returns a trip and one of its deliveries.
func (a *search) randomStop() (*route.Trip, int) {
	c := a.randomServed()
	return a.state.TripOf(c), int(a.state.Where[c].At)
}

func (a *search) moveCustomer() {
	s := a.state
	c := a.randomServed()
	s.Remove(c)
	to := a.evaluator.Cheapest(c, s.MissCost+s.AbsenceCost(c))
	s.Removed = s.Removed[:0]
	if to.Fleet == nil {
		s.Undo()
		return
	}
	a.evaluator.Place(c, &to)
}

// moveFacility moves the facility to another place in a trip's cycle.
func (a *search) moveFacility() {
	t, at := a.randomStop()
	list := t.Append(a.first[:0], at, t.Size()+1)
	a.mover.Rewrite(t, t.Append(list, 1, at))
}

func (a *search) intraOpt() {
	t, i := a.randomStop()
	j := 1 + a.random.Below(t.Size())
	list := t.AppendAll(a.first[:0])
	slices.Reverse(list[min(i, j)-1 : max(i, j)])
	a.mover.Rewrite(t, list)
}

func (a *search) interOpt() {
	t, i := a.randomStop()
	if u, j := a.randomStop(); t != u {
		a.mover.Join(move.Join{A: t, B: u, I: i, J: j})
	}
}

func (a *search) swapCustomers() {
	t, i := a.randomStop()
	u, j := a.randomStop()
	first := t.AppendAll(a.first[:0])
	if t == u {
		first[i-1], first[j-1] = first[j-1], first[i-1]
		a.mover.Rewrite(t, first)
		return
	}
	second := u.AppendAll(a.second[:0])
	first[i-1], second[j-1] = second[j-1], first[i-1]
	a.mover.RewriteBoth(t, first, u, second)
}

// swapFacilities exchanges all the routes of two fleets at different facilities.
func (a *search) swapFacilities() {
	s := a.state
	t, _ := a.randomStop()
	f, g := t.Fleet, a.model.Fleets[a.random.Below(len(a.model.Fleets))]
	if f.Facility == g.Facility || s.Used[f.Index] > g.Count || s.Used[g.Index] > f.Count {
		return
	}
	other := map[*model.Fleet]*model.Fleet{f: g, g: f}
	for _, v := range s.Vehicles {
		to := other[v.Fleet]
		if to == nil || len(v.Turns) == 0 {
			continue
		}
		if !s.MayTakeOver(to, v) {
			s.Undo()
			return
		}
		s.Refit(v, to)
	}
}
