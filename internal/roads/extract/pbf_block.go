package extract

import (
	"cmp"

	"github.com/paulmach/osm"
	"google.golang.org/protobuf/encoding/protowire"
)

// The numbers of the fields, as OpenStreetMap's osmformat.proto has them.
const (
	blockStrings, blockGroups, blockStep, blockLat, blockLon = 1, 2, 17, 19, 20
	groupNodes, groupDense, groupWays, groupRelations        = 1, 2, 3, 4

	elementID, elementKeys, elementValues = 1, 2, 3
	nodeLat, nodeLon, denseTags           = 8, 9, 10
	wayNodes                              = 8
	memberRoles, memberIDs, memberTypes   = 8, 9, 10
)

// A block decodes the elements of one block of data. It notes the first fault, and goes on harmlessly.
type block struct {
	strings        []string
	step, lat, lon int64 // in billionths of a degree
	objects        []osm.Object
	err            error
}

func decodeBlock(body message, nodes bool) ([]osm.Object, error) {
	b := &block{
		step: int64(cmp.Or(body.numbers[blockStep], 100)),
		lat:  int64(body.numbers[blockLat]),
		lon:  int64(body.numbers[blockLon]),
	}
	for _, text := range b.parse(body.part(blockStrings)).parts[1] {
		b.strings = append(b.strings, string(text))
	}
	for _, data := range body.parts[blockGroups] {
		group := b.parse(data)
		if nodes {
			b.each(group, groupNodes, b.addNode)
			b.each(group, groupDense, b.addDenseNodes)
		} else {
			b.each(group, groupWays, b.addWay)
			b.each(group, groupRelations, b.addRelation)
		}
	}
	return b.objects, b.err
}

func (b *block) parse(data []byte) message {
	m, err := parse(data)
	b.err = cmp.Or(b.err, err)
	return m
}

func (b *block) each(group message, field protowire.Number, add func(message)) {
	for _, data := range group.parts[field] {
		add(b.parse(data))
	}
}

// need notes a fault unless a condition holds, and returns the condition.
func (b *block) need(holds bool) bool {
	if !holds {
		b.err = errMalformed
	}
	return holds
}

func (b *block) text(index uint64) string {
	if !b.need(index < uint64(len(b.strings))) {
		return ""
	}
	return b.strings[index]
}

func (b *block) tags(element message) osm.Tags {
	keys, values := element.list(elementKeys), element.list(elementValues)
	if !b.need(len(keys) == len(values)) {
		return nil
	}
	tags := make(osm.Tags, len(keys))
	for i := range tags {
		tags[i] = osm.Tag{Key: b.text(keys[i]), Value: b.text(values[i])}
	}
	return tags
}

func (b *block) node(id, lat, lon int64) *osm.Node {
	return &osm.Node{ID: osm.NodeID(id), Lat: 1e-9 * float64(b.lat+b.step*lat), Lon: 1e-9 * float64(b.lon+b.step*lon)}
}

func (b *block) addNode(m message) {
	signed := func(field protowire.Number) int64 { return protowire.DecodeZigZag(m.numbers[field]) }
	n := b.node(signed(elementID), signed(nodeLat), signed(nodeLon))
	n.Tags = b.tags(m)
	b.objects = append(b.objects, n)
}

// addDenseNodes adds nodes that are stored by column. Each one's tags are pairs of strings, ended by a 0.
func (b *block) addDenseNodes(m message) {
	ids, lats, lons := m.sums(elementID), m.sums(nodeLat), m.sums(nodeLon)
	if !b.need(len(lats) == len(ids) && len(lons) == len(ids)) {
		return
	}
	tags := m.list(denseTags)
	for i, id := range ids {
		n := b.node(id, lats[i], lons[i])
		for len(tags) > 1 && tags[0] != 0 {
			n.Tags = append(n.Tags, osm.Tag{Key: b.text(tags[0]), Value: b.text(tags[1])})
			tags = tags[2:]
		}
		tags = tags[min(len(tags), 1):]
		b.objects = append(b.objects, n)
	}
}

func (b *block) addWay(m message) {
	ids := m.sums(wayNodes)
	w := &osm.Way{ID: osm.WayID(m.numbers[elementID]), Tags: b.tags(m), Nodes: make(osm.WayNodes, len(ids))}
	for i, id := range ids {
		w.Nodes[i].ID = osm.NodeID(id)
	}
	b.objects = append(b.objects, w)
}

func (b *block) addRelation(m message) {
	kinds := []osm.Type{osm.TypeNode, osm.TypeWay, osm.TypeRelation}
	roles, ids, types := m.list(memberRoles), m.sums(memberIDs), m.list(memberTypes)
	r := &osm.Relation{ID: osm.RelationID(m.numbers[elementID]), Tags: b.tags(m)}
	for i, id := range ids {
		if !b.need(i < len(roles) && i < len(types) && types[i] < uint64(len(kinds))) {
			return
		}
		r.Members = append(r.Members, osm.Member{Type: kinds[types[i]], Ref: id, Role: b.text(roles[i])})
	}
	b.objects = append(b.objects, r)
}
