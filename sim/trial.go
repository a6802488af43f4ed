package sim

import (
	"context"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/engine"
	"github.com/lastmile/lastmile/sim/internal/sweep"
)

// A Trial plays single units of a cell under a policy that the caller holds, and stores nothing. It is for
// testing and training policies. It plays one unit at a time.
type Trial struct {
	cell     *scenario.Cell
	designed *scenario.Scenario
	meter    engine.Meter
}

// An Outcome sums up the days of a unit.
type Outcome struct {
	Cost             float64
	Km               float64
	Served, Unserved int // parcels
}

// NewTrial settles what the cell's strategy leaves open, as a run does.
func NewTrial(ctx context.Context, c *scenario.Cell) (*Trial, error) {
	t := &Trial{cell: c, designed: c.Scenario}
	if c.Strategy.Undecided() {
		design, err := engine.Design(ctx, c)
		if err != nil {
			return nil, err
		}
		t.designed = design.Apply(c.Scenario)
	}
	return t, nil
}

// Play plays the unit that holds a day, under a fresh policy. Both numbers count from 1, and the replication may
// be beyond the calendar's. A panic of the policy is returned as an error.
func (t *Trial) Play(ctx context.Context, p policy.Policy, replication, day int) (Outcome, error) {
	var outcome Outcome
	if replication < 1 || day < 1 || day > t.cell.Calendar.Days {
		return outcome, input.Errorf("", 0,
			"there is no day %d of replication %d; count both from 1, and days up to %d",
			day, replication, t.cell.Calendar.Days)
	}
	length := sweep.DaysPerUnit(t.cell)
	first := (day-1)/length*length + 1
	err := sweep.Contain(func() error {
		days, err := t.meter.Play(ctx, t.cell, t.designed, p, replication, first, first+length-1)
		for _, d := range days {
			outcome.Cost += d.Cost
			outcome.Km += d.Km
			outcome.Served += d.Served
			outcome.Unserved += d.Unserved
		}
		return err
	})
	return outcome, err
}

// Spent returns what the unit has cost so far. Only its policy may call it, during a decision. Distance and pay are
// booked as vehicles drive, and fixed costs at the end of each day.
func (t *Trial) Spent() float64 { return t.meter.Spent() }
