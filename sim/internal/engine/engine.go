// Package engine plays days under a policy. It is the world and the referee: it checks each trip that the
// policy commits, drives it event by event, and keeps the ledger. The day's loop is in day.go.
package engine

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/ledger"
	"github.com/lastmile/lastmile/sim/internal/luck"
)

// An Outage is a failure of something that every unit of work needs, such as the disk or a travel server.
type Outage struct{ Err error }

func (o Outage) Error() string { return o.Err.Error() }
func (o Outage) Unwrap() error { return o.Err }

// An engine plays a run of linked days.
type engine struct {
	scenario    *scenario.Scenario
	cell        *scenario.Cell // makes the draws that no policy sees in advance
	atMeans     bool           // its days have no luck, good or bad
	replication int

	policy     policy.Policy
	policyName string
	policySeed uint64
	foresees   bool // the policy is hindsight
	atStart    bool // and its parcels are ready before they are placed

	orders  []*order // all so far
	known   int      // orders so far
	waiting []*order // known, and on no delivery trip
	stays   []stay

	today *ledger.Ledger
	rows  record.Unit
	used  [][]int // vehicles, by fleet and day
}

type order struct {
	policy.Order
	serial int // by the time at which it became known
	row    record.Order

	committed   bool // to a delivery trip
	onFeeder    bool // so AtHub is only expected
	supplied    bool // it has been brought to a base, and paid its share of that
	attempts    int  // that have failed
	broughtBack int  // the last day on which a trip was cut short with it
	late        bool // it was delivered after its window
}

// A stay is an order in a point's compartments, until the end of its last day.
type stay struct {
	order                 *order
	point, space, lastDay int
}

// newEngine returns an engine for s, whose luck is that of the cell.
func newEngine(c *scenario.Cell, s *scenario.Scenario, named scenario.Policy, replication int) (*engine, error) {
	cell := *c
	cell.Scenario = s
	p, err := policy.New(named, s)
	return &engine{
		scenario: s, cell: &cell, replication: replication,
		policy: p, policyName: named.Name, policySeed: stream.Seed(c.Seed, "policy"),
		used: make([][]int, len(s.Strategy.Fleets)),
	}, err
}

// Play plays a cell's days from first to last, under its strategy as designed. The policy's calendar ends on
// the last of them, so that a day's result cannot depend on how many others there are.
// Days that are disrupted are played again without that, to show what it added.
func Play(
	ctx context.Context, c *scenario.Cell, designed *scenario.Scenario, replication, first, last int,
) (*record.Unit, error) {
	s := endingOn(designed, last)
	e, err := playCell(ctx, c, s, replication, first)
	if err != nil {
		return nil, err
	}
	switch {
	case slices.ContainsFunc(e.rows.Days, func(d record.Day) bool { return d.Disruption != "" }):
		undisturbed := *c
		undisturbed.Disruptions = nil
		calm, err := playCell(ctx, &undisturbed, s, replication, first)
		if err != nil {
			return nil, err
		}
		e.setAgainst(calm)
	case len(c.Disruptions) == 0:
		for i := range e.rows.Days {
			e.rows.Days[i].Extra = record.NeverDisrupted()
		}
	}
	return e.result(c.Details), nil
}

// endingOn returns s with a calendar of one replication, which ends on the given day.
func endingOn(s *scenario.Scenario, last int) *scenario.Scenario {
	ending := *s
	ending.Calendar.Days = last
	ending.Calendar.Replications = 1
	return &ending
}

// playCell plays a cell's own orders, from the day first to the end of the calendar of s.
func playCell(ctx context.Context, c *scenario.Cell, s *scenario.Scenario, replication, first int) (*engine, error) {
	e, err := newEngine(c, s, c.Policy, replication)
	if err != nil {
		return nil, err
	}
	defer e.closePolicy()
	return e, e.playOwnDays(ctx, first)
}

func (e *engine) playOwnDays(ctx context.Context, first int) error {
	ordersOf := func(day int) []scenario.Order { return luck.Orders(e.cell, e.replication, day) }
	if err := e.playDays(ctx, first, e.scenario.Calendar.Days, ordersOf); err != nil {
		return err
	}
	return e.chargeLeftOvers(ctx)
}

// closePolicy lets a policy give back what it holds. Its days are over, so an error could change nothing.
func (e *engine) closePolicy() {
	if closer, ok := e.policy.(io.Closer); ok {
		_ = closer.Close()
	}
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
	return policy.Order{Order: o, Due: min(o.Day+o.MaxDelay, lastDayOf(c)), Hub: -1}
}

// lastDayOf returns the last day on which an order can be delivered.
func lastDayOf(c scenario.Calendar) int {
	if c.Open {
		return c.Days + 1
	}
	return c.Days
}

// result completes the rows. Without details, there are none for trips, stops and orders.
func (e *engine) result(details bool) *record.Unit {
	rows := &e.rows
	rows.Layout = record.Layout
	rows.Reasons = map[string]int{}
	for _, o := range e.orders {
		if o.row.Reason != "" {
			rows.Reasons[o.row.Reason] += o.AllParcels()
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
