package geo

import (
	"cmp"
	"math"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// Columns are the columns of a table that say where a row is.
type Columns struct {
	space          *Space
	names          []string // of those that the travel metric needs
	x, y, location int

	both     int  // a column with both coordinates, if there is no x and y
	lonFirst bool // in that column
}

// OpenAtHeader opens a table at the header that has its places. Two columns come before one, since
// a title such as "Coordinates" may stand above them.
func OpenAtHeader(file string, data []byte, space *Space, mapped map[string]string) (*table.Table, error) {
	hasTwo := func(names []string) bool {
		c := FindColumns(names, space, mapped)
		return c.complete() && (c.both < 0 || len(mapped) > 0)
	}
	t, err := table.Open(file, data, hasTwo)
	if err != nil || hasTwo(t.Header) {
		return t, err
	}
	return table.Open(file, data, func(names []string) bool {
		return FindColumns(names, space, mapped).complete()
	})
}

// FindColumns finds the columns in a header. Those that are mapped go by the names given there.
func FindColumns(header []string, space *Space, mapped map[string]string) Columns {
	c := Columns{space: space, names: []string{"x", "y"}, location: -1, both: -1}
	if space.Geographic {
		c.names = []string{"lon", "lat"}
	}
	c.x = table.Find(header, c.names[0], mapped)
	c.y = table.Find(header, c.names[1], mapped)
	switch {
	case space.Metric == "matrix":
		c.names = []string{"location"}
		c.location = table.Find(header, "location", mapped)
	case c.x >= 0 && c.x == c.y:
		c.both = c.x
	case c.x < 0 || c.y < 0 || mapped["lat_lon"] != "" || mapped["lon_lat"] != "":
		c.both = table.Find(header, "lat_lon", mapped)
		if c.both < 0 || mapped["lon_lat"] != "" {
			c.both = table.Find(header, "lon_lat", mapped)
			c.lonFirst = true
		}
	}
	if c.both >= 0 {
		c.x, c.y = -1, -1
	}
	return c
}

func (c Columns) complete() bool {
	if c.space.Metric == "matrix" {
		return c.location >= 0
	}
	return c.x >= 0 && c.y >= 0 || c.both >= 0
}

// All returns the index of each column, or -1 for one that is absent.
func (c Columns) All() []int { return []int{c.x, c.y, c.location, c.both} }

// Require returns an error if a column is missing or repeated.
func (c Columns) Require(t *table.Table) error {
	if !c.complete() {
		return t.Errorf("travel.metric %q needs the columns %s, and the header has %.300s; "+
			"rename them, map them in orders.columns, or change the metric",
			c.space.Metric, strings.Join(c.names, " and "), strings.Join(t.Header, ", "))
	}
	for _, column := range c.All() {
		if err := t.Unique(column); err != nil {
			return err
		}
	}
	return nil
}

// Read returns the place in the current row.
func (c Columns) Read(t *table.Table) (p Place, err error) {
	if c.location >= 0 {
		index, found := c.space.Locations[t.Text(c.location)]
		if !found {
			return p, t.Errorf("the location %q is not in the travel matrix, so the way to and from it is unknown; "+
				"add its row and column", t.Text(c.location))
		}
		p = Place{X: math.NaN(), Y: math.NaN(), Location: c.space.Labels[index], Index: index}
		if t.Text(c.x) == "" || t.Text(c.y) == "" {
			return p, nil
		}
	}
	p.X, p.Y, err = c.coordinates(t)
	if err != nil {
		return p, err
	}
	if !c.space.Geographic {
		p.X, p.Y = p.X*c.space.KmPerUnit, p.Y*c.space.KmPerUnit
	} else if fault := GlobeFault(p); fault != "" {
		return p, t.Errorf("latitude %g, longitude %g %s", p.Y, p.X, fault)
	}
	return p, nil
}

func (c Columns) coordinates(t *table.Table) (x, y float64, err error) {
	if c.both < 0 {
		x, err = t.Number(c.x, -limits.Coordinate, limits.Coordinate)
		if err == nil {
			y, err = t.Number(c.y, -limits.Coordinate, limits.Coordinate)
		}
		return x, y, err
	}
	pair, err := t.Pair(c.both, limits.Coordinate)
	switch {
	case err != nil:
		return 0, 0, err
	case pair.XFirst:
		return pair.First, pair.Second, nil
	case !c.space.Geographic:
		return 0, 0, t.Errorf(`%s is read as a latitude and a longitude, which need travel.metric = "great-circle"; `+
			"set that, or give the columns x and y", t.Header[c.both])
	case c.lonFirst:
		return pair.First, pair.Second, nil
	}
	return pair.Second, pair.First, nil
}

// ReadPlaces reads a table that is a list of places.
func ReadPlaces(file string, data []byte, space *Space) (places []Place, err error) {
	t, columns, err := Open(file, data, space)
	if err != nil {
		return nil, err
	}
	for t.Next() {
		p, err := columns.Read(t)
		err = cmp.Or(t.Overflow(), err)
		if err != nil {
			return nil, err
		}
		places = append(places, p)
	}
	if len(places) == 0 && t.Err() == nil {
		return nil, input.Errorf(file, 0, "has no rows; list at least one place")
	}
	return places, t.Err()
}

// Open opens a table that has a place in each row.
func Open(file string, data []byte, space *Space) (*table.Table, Columns, error) {
	t, err := OpenAtHeader(file, data, space, nil)
	if err != nil {
		return nil, Columns{}, err
	}
	columns := FindColumns(t.Header, space, nil)
	return t, columns, columns.Require(t)
}
