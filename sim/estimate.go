package sim

import (
	"context"
	"time"

	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// An Estimate is what a run has left to do.
type Estimate struct {
	Units   int           // not yet stored
	Designs int           // not yet stored
	Time    time.Duration // on one core
}

const (
	timedCells  = 12   // the most cells that are timed; the rest take their mean
	timedEffort = 0.03 // of their own
)

// Estimate counts the units that dir lacks, and times a first day or two of some cells at no effort
// and at a little. It writes nothing.
func (s *Study) Estimate(ctx context.Context, dir string) (Estimate, error) {
	folder := store.Read(dir)
	todo, days := s.missing(folder, Options{}), map[*scenario.Cell]float64{}
	e := Estimate{Units: len(todo)}
	var cells []*scenario.Cell
	designs := map[*network]bool{}
	for _, u := range todo {
		if days[u.cell] == 0 {
			cells = append(cells, u.cell)
		}
		days[u.cell] += float64(u.last - u.first + 1)
		if n := u.network; n != nil && !designs[n] && !folder.Has(n.key) {
			designs[n] = true
			days[u.cell] += sizingEffort * sizingRounds * float64(u.cell.Design.Days)
		}
	}
	e.Designs = len(designs)
	var timed, timedDays, allDays float64
	for i, c := range cells {
		// A step that is prime to most sweeps' lengths meets every policy and strategy.
		if allDays += days[c]; len(cells) > timedCells && i*7919%len(cells) >= timedCells {
			continue
		}
		seconds, err := timeDay(ctx, c)
		if err != nil {
			return e, err
		}
		timed, timedDays = timed+seconds*days[c], timedDays+days[c]
	}
	if timedDays > 0 {
		e.Time = time.Duration(min(timed*allDays/timedDays, 9e9) * float64(time.Second))
	}
	return e, nil
}

// Pending returns the number of units that dir lacks, and whether a design is among the work.
func (s *Study) Pending(dir string) (units int, designs bool) {
	folder := store.Read(dir)
	todo := s.missing(folder, Options{})
	for _, n := range s.networks {
		designs = designs || len(todo) > 0 && !folder.Has(n.key)
	}
	return len(todo), designs
}

func timeDay(ctx context.Context, c *scenario.Cell) (float64, error) {
	s := c.With(c.Strategy)
	for i, f := range s.Strategy.Fleets {
		if f.Counts == nil {
			s.Strategy.Fleets[i] = f.HiredAtCost()
		}
	}
	days := min(daysPerUnit(c), 2)
	if limit := s.Search.TimeLimit; limit > 0 {
		decisions := float64(len(s.Calendar.Decisions()))
		if c.Policy.Kind == "hindsight" {
			decisions = 1
		}
		return limit.Seconds() * decisions, nil
	}
	var seconds [2]float64
	effort := s.Search.Effort
	for k := range seconds {
		s.Search.Effort = float64(k) * timedEffort * min(effort, 1)
		began := time.Now()
		if err := contained(func() error { _, err := playDays(ctx, c, s, 1, 1, days); return err }); err != nil {
			return 0, err
		}
		seconds[k] = time.Since(began).Seconds() / float64(days)
	}
	return seconds[0] + max(seconds[1]-seconds[0], 0)*max(effort, 1)/timedEffort, nil
}
