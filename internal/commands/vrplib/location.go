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
	n.words = n.words[1:]
	n.lines = n.lines[1:]
	return v
}

// parseLocation reads the format of Prins et al., and its two-echelon form.
func parseLocation(name string, lines []line) (*Instance, error) {
	list := &numbers{}
	last := lines[len(lines)-1]
	for _, l := range lines {
		for _, word := range l.words {
			list.words = append(list.words, word)
			list.lines = append(list.lines, l)
		}
	}
	if len(list.words) < 2 {
		return nil, last.errorf("the file ends before the number of depots; is it cut off?")
	}
	customers := int(list.next("the number of customers", 1, true))
	depots := int(list.next("the number of depots", 1, true))
	needed := 4*depots + 3*customers + 3
	switch extra := len(list.words) - needed; {
	case list.err != nil:
		return nil, list.err
	case customers+depots > maxLocationNodes:
		return nil, lines[0].errorf("%d customers and %d depots are above the limit of %d for this format",
			customers, depots, maxLocationNodes)
	case extra != 0 && extra != 4:
		return nil, last.errorf("the file has %d numbers; %d customers and %d depots need %d, "+
			"or %d with two echelons; is it cut off?", len(list.words)+2, customers, depots, needed+2, needed+6)
	}
	stem := strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	in := &Instance{Name: stem, file: name, anyCount: true, Rounding: Hundredths}
	in.location = &location{
		capacity:   map[int]float64{},
		opening:    map[int]float64{},
		twoEchelon: len(list.words) > needed,
		trunk:      newVehicle(0),
	}
	in.readLocation(list, depots, customers)
	return in, list.err
}

func (in *Instance) readLocation(list *numbers, depots, customers int) {
	l := in.location
	v := newVehicle(0)
	first := 0 // the first candidate's node
	if l.twoEchelon {
		first = 1
	}
	for i := range first + depots + customers {
		at := optimize.Point{X: list.next("x", -maxValue, false), Y: list.next("y", -maxValue, false)}
		in.nodes = append(in.nodes, node{at: at, late: math.Inf(1), depot: i < first+depots})
		if i >= first && i < first+depots {
			in.depots = append(in.depots, i)
		}
	}
	v.capacity = list.next("the vehicle capacity", 1, false)
	if l.twoEchelon {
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
	v.fixed = list.next("the cost of a route", 0, false)
	if l.twoEchelon {
		l.trunk.fixed = list.next("the cost of a first-echelon route", 0, false)
	}
	if list.next("the last number, 0 for integer costs or 1 for real,", 0, true) > 0 {
		in.Rounding = Exact
	}
	in.vehicles = []vehicle{v}
}
