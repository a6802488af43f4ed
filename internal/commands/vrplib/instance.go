// Package vrplib reads the routing field's benchmark files, and reads, writes and checks their solutions.
package vrplib

import (
	"math"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// Limits on what a file may declare.
const (
	maxNodes    = 200_000
	maxVehicles = 200_000
	maxValue    = 1e9
)

// An Instance is a benchmark file as written. Nodes count from 0, as they do in solution files.
type Instance struct {
	Name     string
	Rounding Rounding // the format's usual one, until the caller sets another

	file     string
	nodes    []node
	depots   []int
	matrix   [][]float64 // nil if distances come from coordinates
	metric   optimize.Metric
	vehicles []vehicle
	anyCount bool      // vehicles has one entry, of which any number may be used
	named    bool      // the vehicles differ, so route k of a solution is vehicle k
	battery  *battery  // nil unless the vehicles are electric
	location *location // nil unless depots are to be chosen
	rushHour *rushHour // nil unless speeds change with the time of day
}

type node struct {
	at               optimize.Point
	demand           int
	collect          int // what it hands over for the depot
	service, release float64
	early, late      float64
	depot, charger   bool
	line             int // of its demand

	stock []int // the products of a vendor
	items []item
}

type vehicle struct {
	depot                    int
	capacity                 float64
	fixed, perDistance       float64
	maxDuration, maxDistance float64
	maxTrips                 float64
}

func newVehicle(depot int) vehicle {
	none := math.Inf(1)
	return vehicle{depot: depot, capacity: none, perDistance: 1, maxDuration: none, maxDistance: none, maxTrips: 1}
}

// Read reads a file in VRPLIB's, Solomon's, Schneider's or Prins's format.
func Read(path string) (*Instance, error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is [Read] for a file's contents.
func Parse(name string, data []byte) (*Instance, error) {
	if isJSON(data) {
		return parseRushHour(name, data)
	}
	lines, err := splitLines(name, data)
	if err != nil {
		return nil, err
	}
	parse := parseVRPLIB
	for _, l := range lines[:min(len(lines), 4)] {
		if len(l.words) == 1 && strings.EqualFold(l.words[0], "VEHICLE") {
			parse = parseSolomon
		}
	}
	if lines[0].numeric() && lines[len(lines)-1].numeric() && lines[min(1, len(lines)-1)].numeric() {
		parse = parseLocation
	}
	if strings.EqualFold(lines[0].words[0], "StringID") {
		parse = parseElectric
	}
	in, err := parse(name, lines)
	if err != nil {
		return nil, err
	}
	return in, in.validate()
}

func (in *Instance) validate() error {
	largest := 0.0
	for _, v := range in.vehicles {
		largest = max(largest, v.capacity)
	}
	for _, n := range in.nodes {
		if n.depot && n.demand > 0 {
			return input.Errorf(in.file, n.line, "a depot has a demand of %d; it must be 0", n.demand)
		}
		if n.depot && n.collect > 0 {
			return input.Errorf(in.file, n.line, "a depot has a pick-up of %d; it must be 0", n.collect)
		}
		if float64(n.collect) > largest {
			return input.Errorf(in.file, n.line, "the pick-up of %d is above the largest capacity, %g; "+
				"split it or increase the capacity", n.collect, largest)
		}
		if float64(n.volume()) > largest {
			return input.Errorf(in.file, n.line, "the demand of %d is above the largest capacity, %g; "+
				"split it or increase the capacity", n.volume(), largest)
		}
	}
	return nil
}
