package gather

import (
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// labelCells gives t its axes and cells, and returns the columns that lead every table. An axis is
// text unless all its values are numbers, or all are true or false.
func labelCells(t *summary.Table, plan store.Plan) []columnar.Column {
	columns := []columnar.Column{{Name: "scenario"}, {Name: "strategy"}, {Name: "policy"}}
	position := map[string]int{}
	for _, c := range plan.Cells {
		for _, a := range c.Axes {
			i, known := position[a.Key]
			if !known {
				position[a.Key] = len(columns)
				columns = append(columns, columnar.Column{Name: axisColumn(a.Key), Kind: kindOf(a.Value)})
				t.Axes = append(t.Axes, axisColumn(a.Key))
			} else if columns[i].Kind != kindOf(a.Value) {
				columns[i].Kind = columnar.String
			}
		}
	}
	for _, planned := range plan.Cells {
		if planned.Draw > 1 {
			continue
		}
		c := summary.NewCell(planned, len(t.Axes))
		for _, a := range planned.Axes {
			i := position[a.Key]
			c.Labels[i] = a.Value
			if columns[i].Kind == columnar.String {
				c.Labels[i] = fmt.Sprint(a.Value)
			}
		}
		t.Cells = append(t.Cells, c)
	}
	return columns
}

func kindOf(value any) columnar.Kind {
	switch value.(type) {
	case float64:
		return columnar.Float
	case bool:
		return columnar.Bool
	}
	return columnar.String
}

// axisColumn keeps an axis over a whole table, such as orders, from taking a column's name.
func axisColumn(key string) string {
	for _, columns := range tableColumns {
		if slices.ContainsFunc(columns, func(c columnar.Column) bool { return c.Name == key }) {
			return "sweep." + key
		}
	}
	return key
}
