package vrplib

import (
	"math"
	"path/filepath"
	"strings"

	"github.com/lastmile/lastmile/optimize"
)

// location is what a location-routing file adds to an Instance. Its depots are the candidates.
// With two echelons, node 0 is the main depot that supplies them.
type location struct {
	capacity, opening map[int]float64 // by depot
	twoEchelon        bool
	trunk             vehicle // of the first echelon
}

// maxLocationNodes keeps the matrix that such a file needs within memory.
const maxLocationNodes = 5000

// numbers reads a file that is one list of numbers.
type numbers struct {
	words []string
	lines []line // by word
	err   error
}

func (n *numbers) next(what string, low float64, whole bool) (v float64) {
	if n.err == nil && whole {
		var i int
		i, n.err = n.lines[0].integer(n.words[0], what, int(low), maxValue)
		v = float64(i)
	} else if n.err == nil {
		v, n.err = n.lines[0].value(n.words[0], what, low, maxValue)
	}
	n.words, n.lines = n.words[1:], n.lines[1:]
	return v
}

// parseLocation reads the format of Prins et al., and its two-echelon form.
func parseLocation(name string, lines []line) (*Instance, error) {
	list, last := &numbers{}, lines[len(lines)-1]
	for _, l := range lines {
		for _, word := range l.words {
			list.words, list.lines = append(list.words, word), append(list.lines, l)
		}
	}
	if len(list.words) < 2 {
		return nil, last.errorf("the file ends before the number of depots; is it cut off?")
	}
	customers, depots := int(list.next("the number of customers", 1, true)), int(list.next("the number of depots", 1, true))
	needed := 4*depots + 3*customers + 3
	switch extra := len(list.words) - needed; {
	case list.err != nil:
		return nil, list.err
	case customers+depots > maxLocationNodes:
		return nil, lines[0].errorf("%d customers and %d depots are above the limit of %d for this format", customers, depots, maxLocationNodes)
	case extra != 0 && extra != 4:
		return nil, last.errorf("the file has %d numbers; %d customers and %d depots need %d, or %d with two echelons; is it cut off?",
			len(list.words)+2, customers, depots, needed+2, needed+6)
	}
	in := &Instance{Name: strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), file: name, anyCount: true, Rounding: Hundredths}
	in.location = &location{capacity: map[int]float64{}, opening: map[int]float64{}, twoEchelon: len(list.words) > needed, trunk: newVehicle(0)}
	in.readLocation(list, depots, customers)
	return in, list.err
}

func (in *Instance) readLocation(list *numbers, depots, customers int) {
	l, v, first := in.location, newVehicle(0), 0
	if l.twoEchelon {
		first = 1
	}
	for i := range first + depots + customers {
		at := optimize.Point{X: list.next("x", -maxValue, false), Y: list.next("y", -maxValue, false)}
		if in.nodes = append(in.nodes, node{at: at, late: math.Inf(1), depot: i < first+depots}); i >= first && i < first+depots {
			in.depots = append(in.depots, i)
		}
	}
	if v.capacity = list.next("the vehicle capacity", 1, false); l.twoEchelon {
		l.trunk.capacity = list.next("the first echelon's capacity", 1, false)
	}
	for _, d := range in.depots {
		l.capacity[d] = list.next("a depot's capacity", 0, false)
	}
	for i := first + depots; i < len(in.nodes); i++ {
		in.nodes[i].line = list.lines[0].number
		in.nodes[i].demand = int(list.next("a demand", 0, true))
	}
	for _, d := range in.depots {
		l.opening[d] = list.next("an opening cost", 0, false)
	}
	if v.fixed = list.next("the cost of a route", 0, false); l.twoEchelon {
		l.trunk.fixed = list.next("the cost of a first-echelon route", 0, false)
	}
	if list.next("the last number, 0 for integer costs or 1 for real,", 0, true) > 0 {
		in.Rounding = Exact
	}
	in.vehicles = []vehicle{v}
}

// leg returns the cost of driving from a to b on an echelon, 1 or 2.
func (in *Instance) leg(a, b, echelon int) float64 {
	rate := float64(3 - echelon)
	if in.Rounding == Hundredths {
		return math.Ceil(100*rate*in.distance(a, b) - 1e-9)
	}
	return rate * in.distance(a, b)
}

// checkLocation checks routes that each begin with their depot.
func (c *checker) checkLocation(sol *Solution) {
	l, through, supplied := c.location, map[int]int{}, map[int]int{}
	var trunks []route
	for _, r := range sol.routes {
		switch {
		case len(r.visits) < 2:
		case r.visits[0] >= len(c.nodes) || !c.nodes[r.visits[0]].depot:
			c.fault("depot: route %d must begin with its depot, and %d is none", r.number, r.visits[0])
		case l.twoEchelon && r.visits[0] == 0:
			trunks = append(trunks, r)
		default:
			through[r.visits[0]] += c.driveEchelon(r, c.vehicles[0], 2, func(i int) int { c.served[i]++; return c.nodes[i].demand })
		}
	}
	for _, r := range trunks {
		c.driveEchelon(r, l.trunk, 1, func(i int) int { supplied[i]++; return through[i] })
	}
	for _, d := range c.depots {
		load, open := through[d]
		if open {
			c.Cost += l.opening[d]
		}
		if float64(load) > l.capacity[d] {
			c.fault("depot capacity: depot %d sends out %d, and holds %g", d, load, l.capacity[d])
		}
		if open && l.twoEchelon && supplied[d] != 1 {
			c.fault("supply: satellite %d is supplied %d times", d, supplied[d])
		}
	}
}

func (c *checker) driveEchelon(r route, v vehicle, echelon int, visit func(i int) int) (load int) {
	here := r.visits[0]
	for _, i := range r.visits[1:] {
		if i >= len(c.nodes) || i == r.visits[0] || c.nodes[i].depot != (echelon == 1) {
			c.fault("coverage: route %d visits %d, which its echelon does not serve", r.number, i)
			continue
		}
		load, c.Cost, here = load+visit(i), c.Cost+c.leg(here, i, echelon), i
	}
	if c.Cost += v.fixed + c.leg(here, r.visits[0], echelon); float64(load) > v.capacity {
		c.fault("capacity: route %d carries %d, and its vehicle holds %g", r.number, load, v.capacity)
	}
	return load
}
