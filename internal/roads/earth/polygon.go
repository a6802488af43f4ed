package earth

import "slices"

// An Area is the union of some polygons.
type Area struct {
	polygons [][][]Point
	box      Box
}

// NewArea returns the area of the polygons. Each is an outer ring and then its holes, and each ring is closed.
func NewArea(polygons [][][]Point) *Area {
	return &Area{polygons, Around(slices.Concat(slices.Concat(polygons...)...)...)}
}

// Rings returns every outer ring and hole.
func (a *Area) Rings() [][]Point { return slices.Concat(a.polygons...) }

// Holds reports whether p is inside the area.
func (a *Area) Holds(p Point) bool {
	return a.box.Holds(p) && slices.ContainsFunc(a.polygons, func(rings [][]Point) bool {
		inside := false
		for _, ring := range rings {
			for i := 1; i < len(ring); i++ {
				u, v := ring[i-1], ring[i]
				if (u.Lat > p.Lat) != (v.Lat > p.Lat) && p.Lon < u.Toward(v, (p.Lat-u.Lat)/(v.Lat-u.Lat)).Lon {
					inside = !inside
				}
			}
		}
		return inside
	})
}

// Crossings appends the shares of the way from p to q at which it crosses a ring, in no order.
func (a *Area) Crossings(shares []float64, p, q Point) []float64 {
	if !a.box.Meets(Around(p, q)) {
		return shares
	}
	east, north := q.Lon-p.Lon, q.Lat-p.Lat
	for _, rings := range a.polygons {
		for _, ring := range rings {
			for i := 1; i < len(ring); i++ {
				u, v := ring[i-1], ring[i]
				cross := east*(v.Lat-u.Lat) - north*(v.Lon-u.Lon)
				along := ((u.Lon-p.Lon)*(v.Lat-u.Lat) - (u.Lat-p.Lat)*(v.Lon-u.Lon)) / cross
				onRing := ((u.Lon-p.Lon)*north - (u.Lat-p.Lat)*east) / cross
				if along >= 0 && along <= 1 && onRing >= 0 && onRing <= 1 { // false if they are parallel
					shares = append(shares, along)
				}
			}
		}
	}
	return shares
}
