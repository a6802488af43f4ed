// Package engine plays days under a policy. It is the world and the referee: it checks each trip that the
// policy commits, drives it event by event, and keeps the ledger. The day's loop is in day.go.
package engine

import (
	"cmp"
	"context"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// An Outage is a failure of something that every unit of work needs, such as the disk or a travel server.
type Outage struct{ Err error }

func (o Outage) Error() string { return o.Err.Error() }
func (o Outage) Unwrap() error { return o.Err }

// An engine plays a run of linked days.
type engine struct {
	scenario    *scenario.Scenario
	luck        *scenario.Cell // makes the draws that no policy sees in advance
	replication int

	policy     policy.Policy
	policyName string
	policySeed uint64
	foresees   bool // the policy is hindsight
	atStart    bool // and its parcels are ready before they are placed

	orders  []*order // all so far
	waiting []*order // known, and on no delivery trip
	stays   []stay

	rows record.Unit
	used [][]int // vehicles, by fleet and day
}

type order struct {
	policy.Order
	committed bool
	row       record.Order
}

// A stay is an order in a point's compartments, until the end of its last day.
type stay struct{ point, space, lastDay int }

// newEngine returns an engine for s, whose luck is that of the cell.
func newEngine(c *scenario.Cell, s *scenario.Scenario, named scenario.Policy, replication int) (*engine, error) {
	luck := *c
	luck.Scenario = s
	p, err := policy.New(named, s)
	return &engine{
		scenario: s, luck: &luck, replication: replication,
		policy: p, policyName: named.Name, policySeed: stream.Seed(c.Seed, "policy"),
		used: make([][]int, len(s.Strategy.Fleets)),
	}, err
}

// Play plays a cell's days from first to last, under its strategy as designed. The policy's calendar ends on
// the last of them, so that a day's result cannot depend on how many others there are.
func Play(
	ctx context.Context, c *scenario.Cell, designed *scenario.Scenario, replication, first, last int,
) (*record.Unit, error) {
	s := *designed
	s.Calendar.Days = last
	s.Calendar.Replications = 1
	e, err := newEngine(c, &s, c.Policy, replication)
	if err != nil {
		return nil, err
	}
	ordersOf := func(day int) []scenario.Order { return c.Orders(replication, day) }
	if err := e.playDays(ctx, first, last, ordersOf); err != nil {
		return nil, err
	}
	if err := e.chargeLeftOvers(ctx); err != nil {
		return nil, err
	}
	return e.result(c.Details), nil
}

func (e *engine) playDays(ctx context.Context, first, last int, ordersOf func(day int) []scenario.Order) error {
	e.foresees, e.atStart = policy.Foresee(e.policy, func() []policy.Order {
		var all []policy.Order
		for day := first; day <= last; day++ {
			for _, o := range ordersOf(day) {
				all = append(all, asWaiting(e.scenario.Calendar, o))
			}
		}
		return all
	})
	for day := first; day <= last; day++ {
		if err := e.playDay(ctx, day, ordersOf(day)); err != nil {
			return err
		}
	}
	return nil
}

// asWaiting returns o as a policy sees it. The last day of a closed calendar leaves nothing over.
func asWaiting(c scenario.Calendar, o scenario.Order) policy.Order {
	last := c.Days
	if c.Open {
		last++
	}
	return policy.Order{Order: o, Due: min(o.Day+o.MaxDelay, last), Hub: -1}
}

// result completes the rows. Without details, there are none for trips, stops and orders.
func (e *engine) result(details bool) *record.Unit {
	rows := &e.rows
	rows.Reasons = map[string]int{}
	for _, o := range e.orders {
		if o.row.Reason != "" {
			rows.Reasons[o.row.Reason] += o.Parcels
		}
	}
	if !details {
		rows.Trips, rows.Stops = nil, nil
		return rows
	}
	for _, o := range e.orders {
		rows.Orders = append(rows.Orders, o.row)
	}
	slices.SortStableFunc(rows.Trips, func(a, b record.Trip) int {
		return cmp.Or(a.Day-b.Day, a.Vehicle-b.Vehicle, a.Trip-b.Trip)
	})
	slices.SortStableFunc(rows.Stops, func(a, b record.Stop) int {
		return cmp.Or(a.Day-b.Day, a.Vehicle-b.Vehicle, a.Trip-b.Trip, a.Seq-b.Seq)
	})
	return rows
}
