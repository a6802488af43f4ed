package sim

import (
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// An outage is a failure of something that every unit needs, such as the disk or a travel server.
type outage struct{ error }

func (o outage) Unwrap() error { return o.error }

func newEngine(s *scenario.Scenario, named scenario.Policy, seed uint64, replication int, luck chance) (*engine, error) {
	p, err := policy.New(named, s)
	return &engine{scenario: s, policy: p, name: named.Name, seed: seed, replication: replication, chance: luck}, err
}

func chanceOf(c *scenario.Cell, s *scenario.Scenario, seed uint64, replication int) chance {
	drawing := *c
	drawing.Scenario, drawing.Seed = s, seed
	return chance{
		hirable: func(day, fleet int) float64 { return drawing.Hirable(replication, day, fleet) },
		nights:  func(o *scenario.Order) int { return drawing.Nights(replication, o) },
	}
}

// playDays plays the days from first to last. The policy's scenario ends on the last of them, so
// that a day's result cannot depend on how many others there are.
func playDays(ctx context.Context, c *scenario.Cell, designed *scenario.Scenario, replication, first, last int) (*record.Unit, error) {
	s := *designed
	s.Calendar.Days, s.Calendar.Replications = last, 1
	e, err := newEngine(&s, c.Policy, stream.Seed(c.Seed, "policy"), replication, chanceOf(c, &s, c.Seed, replication))
	if err != nil {
		return nil, err
	}
	if err := e.playAll(ctx, first, last, func(day int) []scenario.Order { return c.Orders(replication, day) }); err != nil {
		return nil, err
	}
	if err := e.chargeLeftOvers(ctx); err != nil {
		return nil, err
	}
	e.out.Reasons = map[string]int{}
	for _, o := range e.orders {
		if o.row.Reason != "" {
			e.out.Reasons[o.row.Reason] += o.Parcels
		}
	}
	if !c.Details {
		e.out.Trips, e.out.Stops, e.orders = nil, nil, nil
	}
	for _, o := range e.orders {
		e.out.Orders = append(e.out.Orders, o.row)
	}
	slices.SortStableFunc(e.out.Trips, func(a, b record.Trip) int {
		return slices.Compare([]int{a.Day, a.Vehicle, a.Trip}, []int{b.Day, b.Vehicle, b.Trip})
	})
	slices.SortStableFunc(e.out.Stops, func(a, b record.Stop) int {
		return slices.Compare([]int{a.Day, a.Vehicle, a.Trip, a.Seq}, []int{b.Day, b.Vehicle, b.Trip, b.Seq})
	})
	return &e.out, nil
}

func (e *engine) playAll(ctx context.Context, first, last int, ordersOf func(day int) []scenario.Order) error {
	e.foresees, e.atStart = policy.Foresee(e.policy, func() (all []policy.Order) {
		for day := first; day <= last; day++ {
			for _, o := range ordersOf(day) {
				all = append(all, waitingOrder(e.scenario.Calendar, o))
			}
		}
		return all
	})
	for day := first; day <= last; day++ {
		if err := e.play(ctx, day, ordersOf(day)); err != nil {
			return err
		}
	}
	return nil
}

// chargeLeftOvers ends an open horizon. It plays a stand-in day without and with the orders that
// still wait, and charges the last day the difference.
func (e *engine) chargeLeftOvers(ctx context.Context) error {
	if len(e.waiting) == 0 {
		return nil
	}
	s := *e.scenario
	s.Calendar.Days, s.Calendar.Open = s.Calendar.Days+1, false
	s.Search.TimeLimit, s.Search.Effort = 0, 3*max(s.Search.Effort, 0.1) // a difference of two searches needs both to be good
	orders := s.StandIn(s.Calendar.Days, s.Calendar.StandIn)
	standIns := len(orders)
	for _, o := range e.waiting {
		left := o.Order.Order
		left.Day, left.Placed = s.Calendar.Days, s.Calendar.Start
		orders = append(orders, left)
	}
	var plays [2]*engine
	for k, n := range []int{standIns, len(orders)} {
		extra, err := newEngine(&s, scenario.Policy{Name: "immediate", Kind: "immediate"}, e.seed, e.replication, e.chance)
		if err == nil {
			err = extra.play(ctx, s.Calendar.Days, orders[:n])
		}
		if plays[k] = extra; err != nil {
			return err
		}
	}
	last := &e.out.Days[len(e.out.Days)-1]
	last.LeftOver = max(plays[1].out.Days[0].Cost-plays[0].out.Days[0].Cost, 0)
	// Orders that would only take the place of stand-ins have not been served.
	displaced := plays[1].out.Days[0].Unserved - plays[0].out.Days[0].Unserved
	for i, o := range e.waiting {
		if fate := plays[1].orders[standIns+i].row; fate.Outcome == "unserved" {
			o.row.Outcome, o.row.Reason, displaced = fate.Outcome, fate.Reason, displaced-o.Parcels
		}
	}
	for _, o := range e.waiting {
		if o.row.Outcome == "" && displaced > 0 {
			o.row.Outcome, o.row.Reason, displaced = "unserved", crowdedOut, displaced-o.Parcels
		}
		if o.row.Outcome == "" {
			o.row.Outcome, last.Served = "left-over", last.Served+o.Parcels
		} else {
			last.Unserved += o.Parcels
		}
	}
	*last = withTotals(*last)
	return nil
}
