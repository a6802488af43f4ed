package earth

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// An object is any part of a GeoJSON file.
type object struct {
	Type                 string
	Coordinates          json.RawMessage
	Geometry             *object
	Features, Geometries []*object
}

// ReadArea returns the union of the polygons in a GeoJSON file. The file's name is for messages.
func ReadArea(file string, data []byte) (*Area, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	var root object
	if err := json.Unmarshal(data, &root); err != nil {
		line := 0
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			line = 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		}
		return nil, input.Errorf(file, line, "is not GeoJSON: %v; export it again", err)
	}
	polygons, err := root.polygons()
	if err == nil && len(polygons) == 0 {
		err = errors.New("holds no Polygon or MultiPolygon; draw the zone as an area, not as a line or a point")
	}
	if err != nil {
		return nil, input.Errorf(file, 0, "%v", err)
	}
	return NewArea(polygons), nil
}

func (o *object) polygons() (all [][][]Point, err error) {
	if o == nil {
		return nil, nil
	}
	for _, part := range slices.Concat([]*object{o.Geometry}, o.Features, o.Geometries) {
		more, err := part.polygons()
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	var given [][][][]float64
	switch o.Type {
	case "Polygon":
		given = make([][][][]float64, 1)
		err = json.Unmarshal(o.Coordinates, &given[0])
	case "MultiPolygon":
		err = json.Unmarshal(o.Coordinates, &given)
	}
	if err != nil {
		return nil, errors.New("has a " + o.Type + " whose coordinates are not lists of rings; export it again")
	}
	for _, rings := range given {
		polygon := make([][]Point, len(rings))
		for i, positions := range rings {
			polygon[i], err = ringOf(positions)
			if err != nil {
				return nil, err
			}
		}
		if len(polygon) > 0 {
			all = append(all, polygon)
		}
	}
	return all, nil
}

// ringOf closes a ring that was left open.
func ringOf(positions [][]float64) (ring []Point, err error) {
	for _, p := range positions {
		if len(p) < 2 || math.Abs(p[0]) > 180 || math.Abs(p[1]) > 90 {
			return nil, errors.New("has a position that is not a longitude and a latitude; " +
				"export it in WGS 84 (EPSG:4326)")
		}
		ring = append(ring, Point{p[0], p[1]})
	}
	if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
		ring = append(ring, ring[0])
	}
	if len(ring) < 4 {
		return nil, errors.New("has a ring with fewer than three corners; draw it again")
	}
	return ring, nil
}
