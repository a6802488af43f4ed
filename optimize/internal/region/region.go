// Package region improves a large plan a region at a time.
//
// A region is some vehicles whose stops lie together, with the orders nearby that are left out. It is a problem of
// its own, small enough for its distances to be tabulated and to stay in the cache. The regions of one round share
// nothing, so they can be solved at once. Each round draws other borders, and goes on with the annealing from the
// temperature at which the last one stopped.
package region

import (
	"context"

	"github.com/lastmile/lastmile/internal/plumbing/cores"
	"github.com/lastmile/lastmile/optimize/internal/budget"
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/sisr"
)

// Large is the number of orders above which a problem is solved by regions.
const Large = network.MaxTabulated

// Long routes run past each other, so a plan needs many borders more than it needs many steps between them.
const (
	regionOrders = 550 // about
	roundSteps   = 6.0 // per order, at least: with fewer, setting a region up takes too large a share
	maxRounds    = 80.0
)

// Search completes the evaluator's plan, improves it, and leaves the state at the result.
// in is what the model was made from, and heat scales how far the search strays at first.
func Search(ctx context.Context, in *model.Input, e *route.Evaluator, b *budget.Budget, heat float64) {
	m, s := e.State.Model, e.State
	construct(e)
	var start route.Plan
	s.Capture(&start)
	routes := start.Routes
	b.Spend(0)
	rounds := int(max(min(b.StepsLeft()/float64(m.OrderCount())/roundSteps, maxRounds), 1))
	for round := 0; round < rounds && b.Progress < 1; round++ {
		regions := divide(m, routes, e.Random)
		if round == 0 && len(regions) == 1 {
			rounds = 1 // a few very long routes have no borders to draw again
		}
		stage := sisr.Stage{Heat: heat, From: float64(round) / float64(rounds), To: float64(round+1) / float64(rounds)}
		shareOut(m, regions, e.Random)
		improve(ctx, in, m, regions, b, 1/float64(rounds-round), stage)
		routes = nil
		for _, r := range regions {
			routes = append(routes, r.routes...)
		}
	}
	s.RemoveAll()
	s.Commit()
	for _, r := range routes {
		s.Adopt(r.Fleet, r.Trips())
	}
	s.Relist()
	e.Complete()
	s.Commit()
	s.Recount()
	if start.Totals.Beats(&s.Totals) {
		s.Restore(&start)
	}
}

// A region is a part of the plan, in the whole model's terms.
type region struct {
	routes []route.Route
	orders []int32 // those on its routes, and some that are left out
	absent int     // how many of the last of those are left out
	seed   uint64

	// What it may use.
	vehicles   []int64 // by fleet
	throughput []int64 // by facility
	space      []int64 // by site
	open       []bool  // by facility: another region pays its opening cost
}

// improve makes one round, with a share of what is left of the budget.
func improve(
	ctx context.Context, in *model.Input, m *model.Model, regions []*region, b *budget.Budget, share float64,
	stage sisr.Stage,
) {
	sizes := make([]int, len(regions))
	for i, r := range regions {
		sizes[i] = len(r.orders)
	}
	parts := b.Divide(share, sizes)
	if b.IsTimed() {
		ctx = cores.With(ctx, 0) // a time limit is that of one core
	}
	_ = cores.Each(ctx, len(regions), func(i int) error {
		parts[i].Begin()
		regions[i].solve(in, m, parts[i], stage)
		return nil
	})
	for _, part := range parts {
		b.Spend(part.Done)
	}
}

// solve replaces the region's routes with those that a stage of the search ends at.
func (r *region) solve(in *model.Input, whole *model.Model, b *budget.Budget, stage sisr.Stage) {
	p := newPart(in, whole, r)
	if p == nil {
		return
	}
	defer p.model.Release()
	e := route.New(p.model, r.seed)
	for _, known := range r.routes {
		own := p.inward(known)
		e.State.Adopt(own.Fleet, own.Trips())
	}
	e.State.Relist()
	e.Construct()
	r.routes = nil
	for _, found := range sisr.Anneal(e, b, stage).Routes {
		if len(found.Nodes) > 0 {
			r.routes = append(r.routes, p.outward(found))
		}
	}
}
