package scenario

import (
	"math"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// placeColumns are the columns of a table that say where a row is.
type placeColumns struct {
	travel         *Travel
	names          []string // of those that the travel metric needs
	x, y, location int

	both     int  // a column with both coordinates, if there is no x and y
	lonFirst bool // in that column
}

// openPlaced opens a table at the header that has its places. Two columns come before one, since
// a title such as "Coordinates" may stand above them.
func openPlaced(file string, data []byte, travel *Travel, mapped map[string]string) (*table.Table, error) {
	hasTwo := func(names []string) bool {
		c := findPlaceColumns(names, travel, mapped)
		return c.complete() && (c.both < 0 || len(mapped) > 0)
	}
	t, err := table.Open(file, data, hasTwo)
	if err != nil || hasTwo(t.Header) {
		return t, err
	}
	return table.Open(file, data, func(names []string) bool {
		return findPlaceColumns(names, travel, mapped).complete()
	})
}

func findPlaceColumns(header []string, travel *Travel, mapped map[string]string) placeColumns {
	c := placeColumns{travel: travel, names: []string{"x", "y"}, location: -1, both: -1}
	if travel.Geographic() {
		c.names = []string{"lon", "lat"}
	}
	c.x = table.Find(header, c.names[0], mapped)
	c.y = table.Find(header, c.names[1], mapped)
	switch {
	case travel.Metric == "matrix":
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

func (c placeColumns) complete() bool {
	if c.travel.Metric == "matrix" {
		return c.location >= 0
	}
	return c.x >= 0 && c.y >= 0 || c.both >= 0
}

func (c placeColumns) all() []int { return []int{c.x, c.y, c.location, c.both} }

func (c placeColumns) require(t *table.Table) error {
	if !c.complete() {
		return t.Errorf("travel.metric %q needs the columns %s, and the header has %.300s; "+
			"rename them, map them in orders.columns, or change the metric",
			c.travel.Metric, strings.Join(c.names, " and "), strings.Join(t.Header, ", "))
	}
	for _, column := range c.all() {
		if err := t.Unique(column); err != nil {
			return err
		}
	}
	return nil
}

func (c placeColumns) read(t *table.Table) (p Place, err error) {
	if c.location >= 0 {
		index, found := c.travel.locations[t.Text(c.location)]
		if !found {
			return p, t.Errorf("the location %q is not in the travel matrix, so the way to and from it is unknown; "+
				"add its row and column", t.Text(c.location))
		}
		p = Place{X: math.NaN(), Y: math.NaN(), Location: c.travel.labels[index], index: index}
		if t.Text(c.x) == "" || t.Text(c.y) == "" {
			return p, nil
		}
	}
	p.X, p.Y, err = c.coordinates(t)
	if err != nil {
		return p, err
	}
	if !c.travel.Geographic() {
		p.X, p.Y = p.X*c.travel.kmPerUnit, p.Y*c.travel.kmPerUnit
	} else if fault := globeFault(p); fault != "" {
		return p, t.Errorf("latitude %g, longitude %g %s", p.Y, p.X, fault)
	}
	return p, nil
}

func (c placeColumns) coordinates(t *table.Table) (x, y float64, err error) {
	if c.both < 0 {
		x, err = t.Number(c.x, -maxCoordinate, maxCoordinate)
		if err == nil {
			y, err = t.Number(c.y, -maxCoordinate, maxCoordinate)
		}
		return x, y, err
	}
	pair, err := t.Pair(c.both, maxCoordinate)
	switch {
	case err != nil:
		return 0, 0, err
	case pair.XFirst:
		return pair.First, pair.Second, nil
	case !c.travel.Geographic():
		return 0, 0, t.Errorf(`%s is read as a latitude and a longitude, which need travel.metric = "great-circle"; `+
			"set that, or give the columns x and y", t.Header[c.both])
	case c.lonFirst:
		return pair.First, pair.Second, nil
	}
	return pair.Second, pair.First, nil
}
