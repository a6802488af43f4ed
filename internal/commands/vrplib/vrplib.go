package vrplib

import (
	"cmp"
	"math"
	"regexp"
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
	steps := []func(*document) error{
		checkType, in.readNodes, in.readDistances, in.readDepots, in.readVehicles, in.readPremium, in.dropIdleLimits,
	}
	for _, step := range steps {
		if err := step(d); err != nil {
			return nil, err
		}
	}
	in.Rounding = in.customaryRounding(d)
	return in, nil
}

// modelled matches the types whose rules and cost we know: asymmetric, multi-depot, multi-trip, with a mixed fleet,
// distance-limited, capacitated, with windows, with releases; with simultaneous pick-up and delivery; and our own
// e-grocery files. Others, such as CCVRP (cumulative), OVRP (open) and SDVRP (split), can have just the same sections.
var modelled = regexp.MustCompile(`^(A?(MD|MT|HF?|FSM)*D?C?VRP(TW)?R?|VRP[SM]PD(TW)?|MVRPB|EDRP)$`)

func checkType(d *document) error {
	words := strings.Fields(strings.ToUpper(d.text("TYPE")))
	if len(words) == 0 || modelled.MatchString(strings.ReplaceAll(words[0], "-", "")) {
		return nil
	}
	return d.parts["TYPE"].line.errorf("problems of type %.40s are not supported; "+
		"those that are, such as CVRP, VRPTW, MDVRPTW, HFVRP, MTVRPTWR and VRPSPD, "+
		"serve each customer once, return to the depot and minimise distance", words[0])
}

func (in *Instance) readNodes(d *document) error {
	dimension, err := d.need("DIMENSION")
	if err != nil {
		return err
	}
	n, err := dimension.line.integer(dimension.content, "DIMENSION", 2, maxNodes)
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
			in.nodes[i].demand = int(v[0])
			in.nodes[i].line = l.number
			return nil
		}, "demand"),
		d.table("TIME_WINDOW_SECTION", "DIMENSION", n, func(l line, i int, v []float64) error {
			in.nodes[i].early, in.nodes[i].late = v[0], v[1]
			return l.window(v[0], v[1])
		}, "earliest time", "latest time"),
		d.each("SERVICE_TIME", "DIMENSION", n, "service time", func(i int, v float64) { in.nodes[i].service = v }),
		d.each("RELEASE_TIME", "DIMENSION", n, "release time", func(i int, v float64) { in.nodes[i].release = v }),
	)
	if err != nil {
		return err
	}
	if collects(d) || d.parts[collectionSection] != nil {
		return in.readCollections(d)
	}
	_, err = d.need("DEMAND_SECTION")
	return err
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
			in.nodes[depot-1].depot = true
			in.nodes[depot-1].service = 0
			in.depots = append(in.depots, depot-1)
		}
	}
	if len(in.depots) == 0 {
		return section.line.errorf("DEPOT_SECTION is empty; is the file cut off?")
	}
	return nil
}
