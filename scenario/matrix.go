package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// A matrix is a square table with the same labels along its top and down its side.
type matrix struct {
	file   string
	labels []string
	index  map[string]int
	cells  [][]float64 // from, to
}

// matrix reads the file that f names, scaled. If like is given, it must have the same labels.
func (d *decoder) matrix(f config.Field, scale float64, like *matrix) *matrix {
	key := fmt.Sprint("matrix ", scale)
	if like != nil {
		key += like.file
	}
	return cached(d, f, key, func(file string, data []byte) (*matrix, error) {
		return readMatrix(file, data, scale, like)
	})
}

func readMatrix(file string, data []byte, scale float64, like *matrix) (*matrix, error) {
	t, err := table.Open(file, data, func(names []string) bool {
		return len(names) > 2 && names[1] != "" && names[2] != ""
	})
	if err != nil {
		return nil, err
	}
	for len(t.Header) > 1 && t.Header[len(t.Header)-1] == "" {
		t.Header = t.Header[:len(t.Header)-1]
	}
	labels := slices.Clone(t.Header[1:])
	if len(labels) < 2 || len(labels) > maxLocations {
		return nil, t.Errorf("the header has %d labels; a matrix needs a corner cell and then from 2 to %d",
			len(labels), maxLocations)
	}
	m := &matrix{file: file, labels: labels, index: map[string]int{}, cells: make([][]float64, len(labels))}
	for i, label := range labels {
		if _, twice := m.index[label]; twice || label == "" {
			return nil, t.Errorf("the label %q in column %d is blank or repeated; give each location its own",
				label, i+2)
		}
		m.index[label] = i
	}
	if like != nil {
		if err := m.adopt(like); err != nil {
			return nil, err
		}
	}
	for t.Next() {
		if err := m.readRow(t, labels, scale); err != nil {
			return nil, err
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	for i, row := range m.cells {
		if row == nil {
			return nil, input.Errorf(file, 0, "%q has a column but no row, so the way from %[1]q to %q is unknown; "+
				"add the row", m.labels[i], m.labels[(i+1)%len(labels)])
		}
	}
	return m, nil
}

// adopt takes over the other matrix's numbering.
func (m *matrix) adopt(other *matrix) error {
	for _, pair := range [][2]*matrix{{m, other}, {other, m}} {
		for _, label := range pair[0].labels {
			if _, found := pair[1].index[label]; !found {
				return input.Errorf(pair[1].file, 0, "the label %q of %s is missing, "+
					"so the way from %[1]q to %[3]q is unknown; both matrices need the same labels",
					label, pair[0].file, pair[1].labels[0])
			}
		}
	}
	m.labels, m.index = other.labels, other.index
	return nil
}

func (m *matrix) readRow(t *table.Table, columns []string, scale float64) error {
	label := t.Text(0)
	from, found := m.index[label]
	if !found {
		return t.Errorf("%q has a row but no column, so the way from %q to %[1]q is unknown; add the column",
			label, columns[0])
	}
	if m.cells[from] != nil {
		return t.Errorf("%q has a second row; remove one", label)
	}
	if err := t.Overflow(); err != nil {
		return err
	}
	row := make([]float64, len(columns))
	for j, to := range columns {
		v, err := t.Number(j+1, 0, config.Largest/scale)
		if err != nil {
			_, problem, _ := strings.Cut(err.Error(), ": "+to+" is ")
			return t.Errorf("the cell from %q to %q is %s", label, to, problem)
		}
		if to == label && v != 0 {
			return t.Errorf("the cell from %q to itself is %g; it must be 0", label, v)
		}
		row[m.index[to]] = v * scale
	}
	m.cells[from] = row
	return nil
}
