// Package drawn makes small OpenStreetMap files for tests. Its maps lie on the equator, on squared paper.
package drawn

import (
	"fmt"
	"strings"

	"github.com/lastmile/lastmile/internal/roads/earth"
)

const (
	step = 0.001 // degrees
	// Block is the km between two lines of the paper.
	Block = step * earth.MetresPerDegree / 1000
)

// At returns the point that lies so many blocks east and north of the paper's corner.
func At(east, north float64) earth.Point { return earth.Point{Lon: 10 + east*step, Lat: north * step} }

// A Map is drawn with corners such as "2,3", and tags such as "highway=primary oneway=yes". The zero Map is empty.
type Map struct {
	corners   []string
	ids       map[string]int
	nodeTags  map[string]string
	ways      []way
	relations []string
}

type way struct {
	nodes []int
	tags  string
}

// Grid returns a map of residential streets with so many junctions on each side.
func Grid(side int) *Map {
	m := &Map{}
	for i := range side {
		var row, column string
		for j := range side {
			row += fmt.Sprintf(" %d,%d", j, i)
			column += fmt.Sprintf(" %d,%d", i, j)
		}
		m.Way("highway=residential", row)
		m.Way("highway=residential", column)
	}
	return m
}

func (m *Map) node(corner string) int {
	if m.ids == nil {
		m.ids = map[string]int{}
		m.nodeTags = map[string]string{}
	}
	if m.ids[corner] == 0 {
		m.corners = append(m.corners, corner)
		m.ids[corner] = len(m.corners)
	}
	return m.ids[corner]
}

// Way adds a way through some corners, and returns its id.
func (m *Map) Way(tags, corners string) int {
	w := way{tags: tags}
	for _, corner := range strings.Fields(corners) {
		w.nodes = append(w.nodes, m.node(corner))
	}
	m.ways = append(m.ways, w)
	return len(m.ways)
}

// Tag gives a corner tags.
func (m *Map) Tag(corner, tags string) {
	m.node(corner)
	m.nodeTags[corner] = tags
}

// Restrict adds a turn restriction between two ways. Each via is a corner, or the id of a way.
func (m *Map) Restrict(tags string, from, to int, via ...any) {
	const member = `<member type="%s" ref="%d" role="%s"/>`
	text := fmt.Sprintf(member+member, "way", from, "from", "way", to, "to")
	for _, v := range via {
		if corner, isCorner := v.(string); isCorner {
			text += fmt.Sprintf(member, "node", m.node(corner), "via")
		} else {
			text += fmt.Sprintf(member, "way", v, "via")
		}
	}
	m.relations = append(m.relations, text+tagsXML("type=restriction "+tags))
}

// XML returns the map as an .osm file.
func (m *Map) XML() string {
	text := []byte(`<?xml version="1.0"?><osm version="0.6">` + "\n")
	for i, corner := range m.corners {
		p := pointOf(corner)
		text = fmt.Appendf(text, `<node id="%d" lat="%.7f" lon="%.7f">%s</node>`+"\n",
			i+1, p.Lat, p.Lon, tagsXML(m.nodeTags[corner]))
	}
	for i, w := range m.ways {
		text = fmt.Appendf(text, `<way id="%d">`, i+1)
		for _, id := range w.nodes {
			text = fmt.Appendf(text, `<nd ref="%d"/>`, id)
		}
		text = fmt.Appendf(text, "%s</way>\n", tagsXML(w.tags))
	}
	for i, relation := range m.relations {
		text = fmt.Appendf(text, `<relation id="%d">%s</relation>`+"\n", i+1, relation)
	}
	return string(text) + "</osm>\n"
}

// Square returns a GeoJSON polygon between two corners, given in blocks.
func Square(west, south, east, north float64) string {
	low, high := At(west, south), At(east, north)
	const ring = `[[%g,%g],[%g,%[2]g],[%[3]g,%[4]g],[%[1]g,%[4]g],[%[1]g,%[2]g]]`
	return fmt.Sprintf(`{"type":"Polygon","coordinates":[`+ring+"]}",
		low.Lon, low.Lat, high.Lon, high.Lat)
}

func pointOf(corner string) earth.Point {
	var east, north float64
	if _, err := fmt.Sscanf(corner, "%g,%g", &east, &north); err != nil {
		panic("drawn: " + corner + " is not a corner")
	}
	return At(east, north)
}

func tagsXML(tags string) (text string) {
	for _, tag := range strings.Fields(tags) {
		key, value, _ := strings.Cut(tag, "=")
		text += fmt.Sprintf(`<tag k=%q v=%q/>`, key, value)
	}
	return text
}
