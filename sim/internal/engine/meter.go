package engine

import (
	"context"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A Meter plays days under a given policy, which can read from it what they have cost so far.
type Meter struct{ engine *engine }

// Play is like the function [Play], but never plays the days a second time, and returns only their ledgers.
func (m *Meter) Play(
	ctx context.Context, c *scenario.Cell, designed *scenario.Scenario, p policy.Policy, replication, first, last int,
) ([]record.Day, error) {
	placeholder := scenario.Policy{Name: c.Policy.Name, Kind: "immediate"}
	e, err := newEngine(c, endingOn(designed, last), placeholder, replication)
	if err != nil {
		return nil, err
	}
	e.policy = p
	m.engine = e
	err = e.playOwnDays(ctx, first)
	return e.rows.Days, err
}

// Spent returns the cost of the days that are closed, and what has been booked today.
func (m *Meter) Spent() float64 {
	spent := m.engine.today.Cost()
	for _, d := range m.engine.rows.Days {
		spent += d.Cost
	}
	return spent
}
