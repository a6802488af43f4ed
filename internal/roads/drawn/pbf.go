package drawn

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// PBF returns the map's nodes and ways as an .osm.pbf file, without the nodes' tags or the restrictions.
// The numbers are those of the fields in OpenStreetMap's fileformat.proto and osmformat.proto.
func (m *Map) PBF() string {
	var ids, lats, lons []int
	for i, corner := range m.corners {
		p := pointOf(corner)
		ids = append(ids, i+1)
		lats = append(lats, int(math.Round(p.Lat*1e7)))
		lons = append(lons, int(math.Round(p.Lon*1e7)))
	}
	dense := field(2, field(1, deltas(ids)), field(8, deltas(lats)), field(9, deltas(lons)))

	var ways []byte
	words := [][]byte{field(1)}
	for i, w := range m.ways {
		var keysAndValues [2][]byte
		for _, tag := range strings.Fields(w.tags) {
			for k, word := range strings.SplitN(tag, "=", 2) {
				keysAndValues[k] = protowire.AppendVarint(keysAndValues[k], uint64(len(words)))
				words = append(words, field(1, []byte(word)))
			}
		}
		ways = append(ways, field(3,
			number(1, i+1), field(2, keysAndValues[0]), field(3, keysAndValues[1]), field(8, deltas(w.nodes)))...)
	}
	return string(slices.Concat(
		block("OSMHeader", field(4, []byte("OsmSchema-V0.6"))),
		block("OSMData", field(1, field(1)), field(2, dense)),
		block("OSMData", field(1, words...), field(2, ways)),
	))
}

func block(kind string, parts ...[]byte) []byte {
	raw := slices.Concat(parts...)
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(raw) // a buffer cannot fail
	_ = w.Close()
	blob := slices.Concat(number(2, len(raw)), field(3, packed.Bytes()))
	header := slices.Concat(field(1, []byte(kind)), number(3, len(blob)))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob)
}

func field(n protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, n, protowire.BytesType), slices.Concat(parts...))
}

func number(n protowire.Number, value int) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, n, protowire.VarintType), uint64(value))
}

func deltas(values []int) (packed []byte) {
	last := 0
	for _, v := range values {
		packed = protowire.AppendVarint(packed, protowire.EncodeZigZag(int64(v-last)))
		last = v
	}
	return packed
}
