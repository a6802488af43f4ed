package vrplib

import (
	"strings"

	"github.com/lastmile/lastmile/optimize"
)

func (in *Instance) readDistances(d *document) error {
	kind, err := d.need("EDGE_WEIGHT_TYPE")
	if err != nil {
		return err
	}
	switch strings.ToUpper(kind.content) {
	case "EXPLICIT":
		return in.readMatrix(d)
	case "MAN_2D":
		in.metric = optimize.Manhattan
	case "EUC_2D", "EXACT_2D":
	default:
		return kind.line.errorf("EDGE_WEIGHT_TYPE %.40q is not supported; "+
			"use EUC_2D, EXACT_2D, MAN_2D or EXPLICIT", kind.content)
	}
	if p := d.parts["EDGE_WEIGHT_SECTION"]; p != nil {
		return p.line.errorf("the file has a matrix, but EDGE_WEIGHT_TYPE is %s; make it EXPLICIT", kind.content)
	}
	_, err = d.need("NODE_COORD_SECTION")
	return err
}

// columnsOf gives, for each matrix format, the columns [from, to) that it lists in row i of n.
var columnsOf = map[string]func(i, n int) (from, to int){
	"FULL_MATRIX":    func(_, n int) (int, int) { return 0, n },
	"LOWER_ROW":      func(i, _ int) (int, int) { return 0, i },
	"LOWER_DIAG_ROW": func(i, _ int) (int, int) { return 0, i + 1 },
	"UPPER_ROW":      func(i, n int) (int, int) { return i + 1, n },
	"UPPER_DIAG_ROW": func(i, n int) (int, int) { return i, n },
}

func (in *Instance) readMatrix(d *document) error {
	format, err := d.need("EDGE_WEIGHT_FORMAT")
	if err != nil {
		return err
	}
	section, err := d.need("EDGE_WEIGHT_SECTION")
	if err != nil {
		return err
	}
	columns := columnsOf[strings.ToUpper(format.content)]
	if columns == nil {
		return format.line.errorf("EDGE_WEIGHT_FORMAT %.40q is not supported; "+
			"use FULL_MATRIX, LOWER_ROW, LOWER_DIAG_ROW, UPPER_ROW or UPPER_DIAG_ROW", format.content)
	}
	var entries []float64
	for _, l := range section.rows {
		for _, word := range l.words {
			v, err := l.value(word, "a distance", 0, maxValue)
			if err != nil {
				return err
			}
			entries = append(entries, v)
		}
	}
	n := len(in.nodes)
	needed := 0
	for i := range n {
		from, to := columns(i, n)
		needed += to - from
	}
	if len(entries) != needed {
		return section.line.errorf("the matrix has %d entries, but a %s of DIMENSION %d has %d; is the file cut off?",
			len(entries), format.content, n, needed)
	}
	in.matrix = make([][]float64, n)
	for i := range n {
		in.matrix[i] = make([]float64, n)
	}
	for i := range n {
		from, to := columns(i, n)
		for j := from; j < to; j++ {
			in.matrix[i][j] = entries[0]
			entries = entries[1:]
			if needed < n*n {
				in.matrix[j][i] = in.matrix[i][j]
			}
		}
		in.matrix[i][i] = 0 // some files put a huge number here
	}
	return nil
}
