package sim

import (
	"context"
	"time"

	"github.com/lastmile/lastmile/internal/planning/design"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/engine"
	"github.com/lastmile/lastmile/sim/internal/sweep"
)

// An Estimate is what a run has left to do.
type Estimate struct {
	Units   int           // not yet stored
	Designs int           // not yet stored
	Time    time.Duration // on one core
}

const (
	timedCells  = 12   // the most cells that are timed; the rest take their mean
	timedStep   = 7919 // prime to most sweeps' lengths, so that those timed have every policy and strategy
	timedEffort = 0.03 // of their own
)

// Estimate counts the units that dir lacks, and times a first day or two of some cells at no effort
// and at a little. It writes nothing.
func (s *Study) Estimate(ctx context.Context, dir string) (Estimate, error) {
	folder := store.Read(dir)
	missing := s.work.Missing(folder, sweep.Share{})
	var cells []*scenario.Cell
	days := map[*scenario.Cell]float64{}
	designs := map[*sweep.Network]bool{}
	for _, u := range missing {
		if days[u.Cell] == 0 {
			cells = append(cells, u.Cell)
		}
		days[u.Cell] += float64(u.LastDay - u.FirstDay + 1)
		if n := u.Network; n != nil && !designs[n] && !folder.Has(n.Key) {
			designs[n] = true
			days[u.Cell] += design.DaysOfWork(u.Cell)
		}
	}
	e := Estimate{Units: len(missing), Designs: len(designs)}
	var timedSeconds, timedDays, allDays float64
	for i, c := range cells {
		allDays += days[c]
		if len(cells) > timedCells && i*timedStep%len(cells) >= timedCells {
			continue
		}
		seconds, err := timeDay(ctx, c)
		if err != nil {
			return e, err
		}
		timedSeconds += seconds * days[c]
		timedDays += days[c]
	}
	if timedDays > 0 {
		e.Time = time.Duration(min(timedSeconds*allDays/timedDays, 9e9) * float64(time.Second))
	}
	return e, nil
}

// timeDay returns about how many seconds a day of the cell takes.
func timeDay(ctx context.Context, c *scenario.Cell) (float64, error) {
	if limit := c.Search.TimeLimit; limit > 0 {
		if c.Policy.Kind == "hindsight" {
			return limit.Seconds(), nil
		}
		return limit.Seconds() * float64(len(c.Calendar.Decisions())), nil
	}
	s := c.With(c.Strategy)
	for i, f := range s.Strategy.Fleets {
		if f.Counts == nil {
			s.Strategy.Fleets[i] = f.HiredAtCost()
		}
	}
	days := min(sweep.DaysPerUnit(c), 2)
	effort := s.Search.Effort
	var seconds [2]float64
	for k := range seconds {
		s.Search.Effort = float64(k) * timedEffort * min(effort, 1)
		began := time.Now()
		err := sweep.Contain(func() error {
			_, err := engine.Play(ctx, c, s, 1, 1, days)
			return err
		})
		if err != nil {
			return 0, err
		}
		seconds[k] = time.Since(began).Seconds() / float64(days)
	}
	return seconds[0] + max(seconds[1]-seconds[0], 0)*max(effort, 1)/timedEffort, nil
}
