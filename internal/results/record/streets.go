package record

// A Leg is the way that a vehicle took on a map, from one place of its trip to the next.
type Leg struct {
	When
	Vehicle  int     `col:"vehicle"`
	Trip     int     `col:"trip"`
	Seq      int     `col:"seq,nullzero"` // of the stop that it leads to; 0 for the way home
	Km       float64 `col:"distance_km"`
	Polyline string  `col:"polyline"`
}

// A Street is a line of the map behind the routes.
type Street struct {
	Kind     string `col:"kind"` // OpenStreetMap's class of highway, or ZoneOutline
	Zone     string `col:"zone"`
	Polyline string `col:"polyline"`
}

// ZoneOutline is the Kind of a ring around a zone.
const ZoneOutline = "zone"

// Importance ranks a line of the map: 0 for a zone, 1 for a main road, 2 for a street and 3 for a path or a drive.
func (s Street) Importance() int {
	switch s.Kind {
	case ZoneOutline:
		return 0
	case "motorway", "motorway_link", "trunk", "trunk_link", "primary", "primary_link", "secondary":
		return 1
	case "secondary_link", "tertiary", "tertiary_link", "unclassified", "residential", "living_street", "pedestrian":
		return 2
	}
	return 3
}
