package engine

import (
	"context"

	"github.com/lastmile/lastmile/internal/planning/design"
	"github.com/lastmile/lastmile/scenario"
)

// Design settles what a cell's strategy leaves open. The engine's part is to play the sampled days.
func Design(ctx context.Context, c *scenario.Cell) (*design.Design, error) {
	prepared, err := c.Prepare(ctx, nil)
	if err != nil {
		return nil, Outage{err}
	}
	return design.Make(ctx, c, prepared, sampledDays{c}.play)
}

type sampledDays struct{ cell *scenario.Cell }

func (p sampledDays) play(
	ctx context.Context, s *scenario.Scenario, days [][]scenario.Order, seed uint64,
) (design.Outcome, error) {
	c := *p.cell
	c.Disruptions = nil
	c.Seed = seed
	outcome := design.Outcome{Used: make([][]int, len(s.Strategy.Fleets))}
	linked := 1
	if c.Linked() {
		linked = len(days)
	}
	for first := 1; first <= len(days); first += linked {
		e, err := newEngine(&c, s, c.Design.Policy, 1)
		if err != nil {
			return outcome, err
		}
		e.policySeed = seed
		err = e.playDays(ctx, first, first+linked-1, func(day int) []scenario.Order { return days[day-1] })
		e.closePolicy()
		if err != nil {
			return outcome, err
		}
		for _, day := range e.rows.Days {
			outcome.Cost += day.Cost
			outcome.Unserved += day.Unserved
		}
		for i, used := range e.used {
			outcome.Used[i] = append(outcome.Used[i], used...)
		}
	}
	return outcome, nil
}
