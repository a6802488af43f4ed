package vrplib

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/optimize"
)

func parseVRPLIB(name string, lines []line) (*Instance, error) {
	d, err := parseDocument(lines)
	if err != nil {
		return nil, err
	}
	in := &Instance{Name: d.text("NAME"), file: name}
	for _, step := range []func(*document) error{in.readNodes, in.readDistances, in.readDepots, in.readVehicles, in.readPremium} {
		if err := step(d); err != nil {
			return nil, err
		}
	}
	// Each family of benchmarks has its own custom.
	switch {
	case in.matrix != nil:
		in.Rounding = AsGiven
	case len(in.depots) > 1 || in.named || strings.EqualFold(d.text("EDGE_WEIGHT_TYPE"), "EXACT_2D"):
		in.Rounding = Exact
	case d.parts["TIME_WINDOW_SECTION"] != nil:
		in.Rounding = Dimacs
	default:
		in.Rounding = Nearest
	}
	return in, nil
}

func (in *Instance) readNodes(d *document) error {
	if kind := strings.ToUpper(d.text("TYPE")); strings.HasPrefix(kind, "OVRP") || strings.Contains(kind, "TSP") {
		return d.parts["TYPE"].errorf("problems of type %s are not supported: vehicles deliver, and return to their depot", kind)
	}
	dimension, err := d.need("DIMENSION")
	if err != nil {
		return err
	}
	n, err := dimension.integer(dimension.content, "DIMENSION", 2, maxNodes)
	if err != nil {
		return err
	}
	in.nodes = slices.Repeat([]node{{late: math.Inf(1)}}, n)
	err = cmp.Or(
		d.table("NODE_COORD_SECTION", "DIMENSION", n, func(_ line, i int, v []float64) error {
			in.nodes[i].at = optimize.Point{X: v[0], Y: v[1]}
			return nil
		}, "x", "y"),
		d.table("DEMAND_SECTION", "DIMENSION", n, func(l line, i int, v []float64) error {
			in.nodes[i].demand, in.nodes[i].line = int(v[0]), l.number
			return nil
		}, "demand"),
		d.table("TIME_WINDOW_SECTION", "DIMENSION", n, func(l line, i int, v []float64) error {
			in.nodes[i].early, in.nodes[i].late = v[0], v[1]
			return l.window(v[0], v[1])
		}, "earliest time", "latest time"),
		d.each("SERVICE_TIME", "DIMENSION", n, "service time", func(i int, v float64) { in.nodes[i].service = v }),
		d.each("RELEASE_TIME", "DIMENSION", n, "release time", func(i int, v float64) { in.nodes[i].release = v }),
	)
	if err == nil {
		_, err = d.need("DEMAND_SECTION")
	}
	return err
}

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
		return kind.errorf("EDGE_WEIGHT_TYPE %.40q is not supported; use EUC_2D, EXACT_2D, MAN_2D or EXPLICIT", kind.content)
	}
	if p := d.parts["EDGE_WEIGHT_SECTION"]; p != nil {
		return p.errorf("the file has a matrix, but EDGE_WEIGHT_TYPE is %s; make it EXPLICIT", kind.content)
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
		return format.errorf("EDGE_WEIGHT_FORMAT %.40q is not supported; use FULL_MATRIX, LOWER_ROW, LOWER_DIAG_ROW, UPPER_ROW or UPPER_DIAG_ROW", format.content)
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
	n, needed := len(in.nodes), 0
	for i := range n {
		from, to := columns(i, n)
		needed += to - from
	}
	if len(entries) != needed {
		return section.errorf("the matrix has %d entries, but a %s of DIMENSION %d has %d; is the file cut off?", len(entries), format.content, n, needed)
	}
	in.matrix = make([][]float64, n)
	for i := range n {
		in.matrix[i] = make([]float64, n)
	}
	for i := range n {
		from, to := columns(i, n)
		for j := from; j < to; j++ {
			in.matrix[i][j], entries = entries[0], entries[1:]
			if needed < n*n {
				in.matrix[j][i] = in.matrix[i][j]
			}
		}
		in.matrix[i][i] = 0 // some files put a huge number here
	}
	return nil
}

func (in *Instance) readDepots(d *document) error {
	section, err := d.need("DEPOT_SECTION")
	if err != nil {
		return err
	}
	for _, l := range section.rows {
		for _, word := range l.words {
			if word == "-1" {
				continue
			}
			depot, err := l.integer(word, "the depot", 1, len(in.nodes))
			if err != nil {
				return err
			}
			if in.nodes[depot-1].depot {
				return l.errorf("depot %d is listed twice", depot)
			}
			in.nodes[depot-1].depot, in.nodes[depot-1].service = true, 0
			in.depots = append(in.depots, depot-1)
		}
	}
	if len(in.depots) == 0 {
		return section.errorf("DEPOT_SECTION is empty; is the file cut off?")
	}
	return nil
}

func (in *Instance) readVehicles(d *document) error {
	n := 1
	if p := d.parts["VEHICLES"]; p != nil {
		var err error
		if n, err = p.integer(p.content, "VEHICLES", 1, maxVehicles); err != nil {
			return err
		}
	} else {
		in.anyCount = true
	}
	if d.parts["CAPACITY_SECTION"] == nil {
		if _, err := d.need("CAPACITY"); err != nil {
			return err
		}
	}
	if len(in.depots) > 1 {
		if _, err := d.need("VEHICLES_DEPOT_SECTION"); err != nil {
			return err
		}
	}
	v := slices.Repeat([]vehicle{newVehicle(in.depots[0])}, n)
	err := cmp.Or(
		d.each("CAPACITY", "VEHICLES", n, "capacity", func(i int, x float64) { v[i].capacity = x }),
		d.each("VEHICLES_FIXED_COST", "VEHICLES", n, "fixed cost", func(i int, x float64) { v[i].fixed = x }),
		d.each("VEHICLES_UNIT_DISTANCE_COST", "VEHICLES", n, "distance cost", func(i int, x float64) { v[i].perDistance = x }),
		d.each("VEHICLES_MAX_DISTANCE", "VEHICLES", n, "distance limit", func(i int, x float64) { v[i].maxDistance = x }),
		// CVRPLIB's route length counts service time as well as distance.
		d.each("DISTANCE", "VEHICLES", n, "length limit", func(i int, x float64) { v[i].maxDuration = x }),
		d.each("VEHICLES_MAX_DURATION", "VEHICLES", n, "duration limit", func(i int, x float64) { v[i].maxDuration = min(v[i].maxDuration, x) }),
		d.table("VEHICLES_DEPOT_SECTION", "VEHICLES", n, func(l line, i int, x []float64) error {
			if v[i].depot = int(x[0]) - 1; !slices.Contains(in.depots, v[i].depot) {
				return l.errorf("node %g is not in DEPOT_SECTION", x[0])
			}
			return nil
		}, "depot"),
		d.table("VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES", n, func(l line, i int, x []float64) error {
			if v[i].maxTrips = math.Inf(1); int(x[0])-1 != v[i].depot {
				return l.errorf("reloading away from the vehicle's own depot is not supported")
			}
			if !math.IsInf(v[i].maxDistance, 1) {
				return l.errorf("reloads together with VEHICLES_MAX_DISTANCE are not supported")
			}
			return nil
		}, "depot"),
		d.each("VEHICLES_MAX_RELOADS", "VEHICLES", n, "reloads", func(i int, x float64) { v[i].maxTrips = min(v[i].maxTrips, x+1) }),
	)
	in.vehicles = v
	in.named = slices.ContainsFunc(v, func(other vehicle) bool { return other != v[0] })
	return err
}
