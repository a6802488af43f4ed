package gather

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

var drawColumn = columnar.Column{Name: "draw", Kind: columnar.Int}

// drawsOf lists each scenario's draws once.
func drawsOf(plan store.Plan) (draws []summary.Draw) {
	listed := map[string]int{}
	for _, c := range plan.Cells {
		if c.Draw <= listed[c.Scenario] {
			continue
		}
		listed[c.Scenario] = c.Draw
		d := summary.Draw{Scenario: c.Scenario, Number: c.Draw, Values: map[string]float64{}}
		for _, input := range c.Inputs {
			d.Values[input.Key], _ = input.Value.(float64)
		}
		draws = append(draws, d)
	}
	return draws
}

// commonestDesign puts the designs of a cell's draws into words.
func commonestDesign(designs []string) string {
	counts := map[string]int{}
	for _, design := range designs {
		counts[design]++
	}
	if len(counts) == 0 {
		return ""
	}
	commonest := slices.MaxFunc(designs, func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
	if len(counts) == 1 {
		return commonest
	}
	return fmt.Sprintf("%s (in %d of %d draws)", commonest, counts[commonest], len(designs))
}

// writeOptional writes the tables that only some sweeps have. The labels are the columns that lead the others.
func writeOptional(t *summary.Table, labels []columnar.Column, out string) error {
	scenario, policy, axes := labels[:1], labels[2:3], labels[3:]
	write := func(name string, columns []columnar.Column, put func(*columnar.Writer)) error {
		w, err := columnar.Create(filepath.Join(out, name+".arrow"), columns)
		if err != nil {
			return err
		}
		defer w.Abandon()
		put(w)
		return w.Commit()
	}
	if len(t.Crossings) > 0 {
		columns := slices.Concat(scenario, policy, axes[:len(axes)-1], columnar.Columns[record.Crossing]())
		return write("break_even", columns, func(w *columnar.Writer) {
			for _, c := range t.Crossings {
				w.Put(c.Labels...)
				w.PutStruct(&c.Row)
			}
		})
	}
	if len(t.Draws) == 0 {
		return nil
	}
	keys := summary.Inputs(t.Draws)
	drawColumns := []columnar.Column{scenario[0], drawColumn}
	for _, key := range keys {
		drawColumns = append(drawColumns, columnar.Column{Name: key, Kind: columnar.Float})
	}
	influenceColumns := slices.Concat(scenario, axes, columnar.Columns[summary.Influence]())
	return cmp.Or(
		write("draws", drawColumns, func(w *columnar.Writer) { putDraws(w, t.Draws, keys) }),
		write("sensitivity", influenceColumns, func(w *columnar.Writer) { putInfluences(w, t) }),
	)
}

func putDraws(w *columnar.Writer, draws []summary.Draw, keys []string) {
	for _, d := range draws {
		w.Put(d.Scenario, d.Number)
		for _, key := range keys {
			if x, drawn := d.Values[key]; drawn {
				w.Put(x)
			} else {
				w.Put(nil)
			}
		}
	}
}

func putInfluences(w *columnar.Writer, t *summary.Table) {
	for _, row := range t.Influences {
		w.Put(row.Leader.Scenario())
		for i := range t.Axes {
			w.Put(row.Leader.Axis(i))
		}
		w.PutStruct(&row)
	}
}
