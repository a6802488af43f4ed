package rounds

import (
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/sequential"
)

// until plays each cell for as long as its comparison needs it.
type until struct {
	precision   float64
	loaded      []*scenario.Sweep
	entries     []*entry // a cell each, in the sweeps' order
	comparisons [][]*entry
	settled     bool
}

type entry struct {
	sweep int
	cell  *scenario.Cell
	pace  pace
	steps int
	last  played

	// A hindsight cell is a benchmark and not a choice. It plays as long as the choices that are held against it.
	follows []*entry
}

// Until starts a study that plays until each comparison is settled to a share of its cheapest cost.
func Until(sweeps []*scenario.Sweep, precision float64, mostDays int) (*Rounds, error) {
	u := &until{precision: precision, loaded: sweeps}
	for i, s := range sweeps {
		if s.Cells[0].Draw.Number > 0 {
			return nil, input.Errorf("", 0, "%s has uncertain inputs, whose doubt more days cannot settle; "+
				"play it for a fixed number of days, or set uncertain.draws=0 to use their central values", s.Name)
		}
		p, err := paceOf(s.Cells, mostDays)
		if err != nil {
			return nil, err
		}
		for _, c := range s.Cells {
			u.entries = append(u.entries, &entry{sweep: i, cell: c, pace: p, steps: stats.NextLook(0, p.most)})
		}
	}
	// These are the comparisons of the summary.
	u.comparisons = u.groupBy(func(c *scenario.Cell) any { return c.Axes })
	if len(u.comparisons) == len(u.entries) {
		u.comparisons = u.groupBy(func(*scenario.Cell) any { return nil })
	}
	u.attachBenchmarks()
	return start(u)
}

func (e *entry) hindsight() bool { return e.cell.Policy.Kind == "hindsight" }

// attachBenchmarks takes the comparisons of hindsight cells off the list, where there are choices to follow.
func (u *until) attachBenchmarks() {
	key := func(e *entry) string { return fmt.Sprintf("%d %q %#v", e.sweep, e.cell.Strategy.Name, e.cell.Axes) }
	choices := map[string][]*entry{}
	for _, e := range u.entries {
		if !e.hindsight() {
			choices[key(e)] = append(choices[key(e)], e)
		}
	}
	for _, e := range u.entries {
		if e.hindsight() {
			e.follows = choices[key(e)]
		}
	}
	u.comparisons = slices.DeleteFunc(u.comparisons, func(entries []*entry) bool { return entries[0].follows != nil })
}

// groupBy groups the entries of each scenario by a setting, with hindsight apart.
func (u *until) groupBy(setting func(*scenario.Cell) any) (groups [][]*entry) {
	index := map[string]int{}
	for _, e := range u.entries {
		key := fmt.Sprintf("%d %t %#v", e.sweep, e.hindsight(), setting(e.cell))
		if _, met := index[key]; !met {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], e)
	}
	return groups
}

func (u *until) sweeps() (sweeps []*scenario.Sweep, err error) {
	for _, s := range u.loaded {
		sweeps = append(sweeps, withCells(s, nil))
	}
	for _, e := range u.entries {
		sweeps[e.sweep].Cells = append(sweeps[e.sweep].Cells, e.pace.lengthened(e.cell, e.steps))
	}
	return sweeps, nil
}

func (u *until) learn(results []played) (more bool) {
	for i, e := range u.entries {
		e.last = results[i]
	}
	u.settled = true
	for _, entries := range u.comparisons {
		var cells []sequential.Cell
		for _, e := range entries {
			unit := stats.UnitOf(e.cell.Linked(), e.cell.Replayed())
			cells = append(cells, sequential.Cell{
				Steps: e.steps, Required: e.last.required,
				Cost:   stats.Series{Unit: unit, Sequential: true, Days: e.last.cost},
				Served: stats.Series{Unit: unit, Sequential: true, Days: e.last.served},
			})
		}
		steps, settled := sequential.Rule{Precision: u.precision, Most: entries[0].pace.most}.Next(cells)
		u.settled = u.settled && settled
		for i, e := range entries {
			more = more || steps[i] > e.steps
			e.steps = steps[i]
		}
	}
	for _, e := range u.entries {
		for _, choice := range e.follows {
			e.steps = max(e.steps, choice.steps)
		}
	}
	return more
}

func (u *until) describe(m *store.Manifest, _ *store.Plan) {
	m.Until = &store.Until{Precision: u.precision, Settled: u.settled}
}
