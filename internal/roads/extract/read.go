package extract

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/paulmach/osm"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/roads/earth"
)

// MaxNodes is the most nodes, of streets or of anything else, that the box may hold.
const MaxNodes = 30_000_000

// A node is kept small, since most turn out to belong to no street.
type node struct {
	id       osm.NodeID
	lon, lat int32 // in OpenStreetMap's own steps
}

const stepsPerDegree = 1e7

type reader struct {
	file     string
	box      earth.Box
	result   *Map
	nodes    []node  // in the box, by id
	pointOf  []int32 // for each of nodes, 1 + its index in the result, or 0
	nodeTags map[osm.NodeID]int32
	tagSets  map[string]int32
	streets  int // in the whole file
}

// Read returns the streets of a file that lie in a box. The file is PBF, or XML that may be compressed.
func Read(ctx context.Context, file string, box earth.Box) (*Map, error) {
	r := &reader{
		file:     file,
		box:      box,
		result:   &Map{PointTags: map[int32]int32{}, Whole: earth.Around()},
		nodeTags: map[osm.NodeID]int32{},
		tagSets:  map[string]int32{},
	}
	// Two passes, so that the elements may come in any order.
	if err := scan(ctx, file, true, r.addNode); err != nil {
		return nil, err
	}
	slices.SortFunc(r.nodes, func(a, b node) int { return cmp.Compare(a.id, b.id) })
	r.pointOf = make([]int32, len(r.nodes))
	err := scan(ctx, file, false, func(object osm.Object) error {
		switch element := object.(type) {
		case *osm.Way:
			r.addWay(element)
		case *osm.Relation:
			r.addRestriction(element)
		}
		return nil
	})
	if err == nil && (r.streets == 0 || r.result.Whole == earth.Around()) {
		err = input.Errorf(file, 0, "holds no street, or none of their nodes, so it may be cut off; "+
			"download an extract with the ways tagged highway and their nodes")
	}
	return r.result, err
}

func (r *reader) addNode(object osm.Object) error {
	n, isNode := object.(*osm.Node)
	if !isNode {
		return nil
	}
	p := earth.Point{Lon: n.Lon, Lat: n.Lat}
	r.result.Whole = r.result.Whole.With(p)
	if !r.box.Holds(p) {
		return nil
	}
	if len(r.nodes) == MaxNodes {
		return input.Errorf(r.file, 0, "has over %d million nodes in the study area, which is the most; keep only "+
			"its streets, as with osmium tags-filter FILE w/highway r/type=restriction", MaxNodes/1_000_000)
	}
	r.nodes = append(r.nodes, node{n.ID, steps(n.Lon), steps(n.Lat)})
	if isObstacle(n.Tags) {
		r.nodeTags[n.ID] = r.tags(n.Tags)
	}
	return nil
}

// point returns a node's index among the result's points, to which it adds the node if it is new.
func (r *reader) point(id osm.NodeID) (index int32, inBox bool) {
	i, found := slices.BinarySearchFunc(r.nodes, id, func(n node, id osm.NodeID) int { return cmp.Compare(n.id, id) })
	if !found {
		return 0, false
	}
	if m := r.result; r.pointOf[i] == 0 {
		if tags, tagged := r.nodeTags[id]; tagged {
			m.PointTags[int32(len(m.Points))] = tags
		}
		n := r.nodes[i]
		m.Points = append(m.Points, earth.Point{Lon: degrees(n.lon), Lat: degrees(n.lat)})
		r.pointOf[i] = int32(len(m.Points))
	}
	return r.pointOf[i] - 1, true
}

// addWay adds each run of a street's nodes that the box holds.
func (r *reader) addWay(w *osm.Way) {
	if !isStreet(w.Tags) {
		return
	}
	r.streets++
	var run []int32
	finish := func() {
		if len(run) > 1 {
			r.result.Ways = append(r.result.Ways, Way{int64(w.ID), run, r.tags(w.Tags)})
		}
		run = nil
	}
	for _, n := range w.Nodes {
		switch p, inBox := r.point(n.ID); {
		case !inBox:
			finish()
		case len(run) == 0 || run[len(run)-1] != p:
			run = append(run, p)
		}
	}
	finish()
}

func (r *reader) addRestriction(relation *osm.Relation) {
	if !strings.HasPrefix(relation.Tags.Find("type"), "restriction") {
		return
	}
	var from, to []int64 // no_entry has several of the first, and no_exit of the second
	turn := Restriction{ViaPoint: -1}
	for _, member := range relation.Members {
		switch member.Role + " " + string(member.Type) {
		case "from way":
			from = append(from, member.Ref)
		case "to way":
			to = append(to, member.Ref)
		case "via way":
			turn.ViaWays = append(turn.ViaWays, member.Ref)
		case "via node":
			if p, inBox := r.point(osm.NodeID(member.Ref)); inBox {
				turn.ViaPoint = p
			}
		}
	}
	if turn.ViaPoint < 0 && turn.ViaWays == nil {
		return
	}
	turn.Tags = r.tags(relation.Tags)
	for _, turn.From = range from {
		for _, turn.To = range to {
			r.result.Restrictions = append(r.result.Restrictions, turn)
		}
	}
}
