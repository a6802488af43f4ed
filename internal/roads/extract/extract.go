// Package extract reads the streets of an OpenStreetMap extract, cut to a box.
package extract

import (
	"strings"

	"github.com/paulmach/osm"

	"github.com/lastmile/lastmile/internal/roads/earth"
)

// Format changes whenever the same file would give another [Map], so that no stale one is taken from a cache.
const Format = 1

// A Map holds what any profile may need. It is read-only.
type Map struct {
	Points       []earth.Point
	Ways         []Way
	Restrictions []Restriction
	Tags         []Tags          // each distinct set once
	PointTags    map[int32]int32 // for the few points that have any
	Whole        earth.Box       // around all of the file's nodes
}

// Tags are an element's keys and values.
type Tags map[string]string

// A Way is an OpenStreetMap way, or one of the pieces that the box leaves of it.
type Way struct {
	ID     int64
	Points []int32
	Tags   int32
}

// A Restriction is a turn restriction, by way of either a point or some ways.
type Restriction struct {
	From, To int64
	ViaPoint int32
	ViaWays  []int64
	Tags     int32
}

// routingKeys are the keys that bear on routing, up to their first colon.
var routingKeys = setOf(`access amenity area barrier bicycle bollard bridge construction cycleway duration except foot
	highway impassable junction kerb lane_markings lanes man_made maxheight maxlength maxspeed maxweight maxwidth
	motor_vehicle motorcar motorroad oneway public_transport railway restriction route service side_road sidewalk
	smoothness surface tracktype vehicle width`)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(words) {
		set[word] = true
	}
	return set
}

func bearsOnRouting(key string) bool {
	stem, _, _ := strings.Cut(key, ":")
	return routingKeys[stem] || key == "source:maxspeed"
}

// isStreet reports whether some profile may travel along a way.
func isStreet(tags osm.Tags) bool {
	for _, tag := range tags {
		switch tag.Key {
		case "highway":
			return true
		case "route", "railway", "public_transport", "man_made":
			if tag.Value == "ferry" || tag.Value == "platform" || tag.Value == "pier" {
				return true
			}
		}
	}
	return false
}

// isObstacle reports whether a node may stop or delay a vehicle.
func isObstacle(tags osm.Tags) bool {
	for _, tag := range tags {
		switch tag.Key {
		case "highway", "barrier", "access", "vehicle", "motor_vehicle", "motorcar", "bicycle", "foot":
			return true
		}
	}
	return false
}

// Line returns the points of a way.
func (m *Map) Line(w Way) []earth.Point {
	line := make([]earth.Point, len(w.Points))
	for i, p := range w.Points {
		line[i] = m.Points[p]
	}
	return line
}
