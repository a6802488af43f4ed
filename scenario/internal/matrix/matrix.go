// Package matrix reads a table of the distances or durations between labelled locations.
package matrix

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// A Matrix is a square table with the same labels along its top and down its side.
type Matrix struct {
	File   string
	Labels []string
	Index  map[string]int
	Cells  [][]float64 // from, to
}

// Read reads a matrix and scales its cells. If like is given, it must have the same labels.
func Read(file string, data []byte, scale float64, like *Matrix) (*Matrix, error) {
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
	if len(labels) < 2 || len(labels) > limits.Locations {
		return nil, t.Errorf("the header has %d labels; a matrix needs a corner cell and then from 2 to %d",
			len(labels), limits.Locations)
	}
	m := &Matrix{File: file, Labels: labels, Index: map[string]int{}, Cells: make([][]float64, len(labels))}
	for i, label := range labels {
		if _, twice := m.Index[label]; twice || label == "" {
			return nil, t.Errorf("the label %q in column %d is blank or repeated; give each location its own",
				label, i+2)
		}
		m.Index[label] = i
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
	for i, row := range m.Cells {
		if row == nil {
			return nil, input.Errorf(file, 0, "%q has a column but no row, so the way from %[1]q to %q is unknown; "+
				"add the row", m.Labels[i], m.Labels[(i+1)%len(labels)])
		}
	}
	return m, nil
}

// adopt takes over the other matrix's numbering.
func (m *Matrix) adopt(other *Matrix) error {
	for _, pair := range [][2]*Matrix{{m, other}, {other, m}} {
		for _, label := range pair[0].Labels {
			if _, found := pair[1].Index[label]; !found {
				return input.Errorf(pair[1].File, 0, "the label %q of %s is missing, "+
					"so the way from %[1]q to %[3]q is unknown; both matrices need the same labels",
					label, pair[0].File, pair[1].Labels[0])
			}
		}
	}
	m.Labels, m.Index = other.Labels, other.Index
	return nil
}

func (m *Matrix) readRow(t *table.Table, columns []string, scale float64) error {
	label := t.Text(0)
	from, found := m.Index[label]
	if !found {
		return t.Errorf("%q has a row but no column, so the way from %q to %[1]q is unknown; add the column",
			label, columns[0])
	}
	if m.Cells[from] != nil {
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
		row[m.Index[to]] = v * scale
	}
	m.Cells[from] = row
	return nil
}
