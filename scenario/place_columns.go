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
}

func findPlaceColumns(header []string, travel *Travel, mapped map[string]string) placeColumns {
	c := placeColumns{travel: travel, names: []string{"x", "y"}, location: -1}
	if travel.Geographic() {
		c.names = []string{"lon", "lat"}
	}
	c.x, c.y = table.Find(header, c.names[0], mapped), table.Find(header, c.names[1], mapped)
	if travel.Metric == "matrix" {
		c.names, c.location = []string{"location"}, table.Find(header, "location", mapped)
	}
	return c
}

func (c placeColumns) complete() bool {
	if c.travel.Metric == "matrix" {
		return c.location >= 0
	}
	return c.x >= 0 && c.y >= 0
}

func (c placeColumns) require(t *table.Table) error {
	if !c.complete() {
		return t.Errorf("travel.metric %q needs the columns %s, and the header has %.300s; rename them, map them in orders.columns, or change the metric",
			c.travel.Metric, strings.Join(c.names, " and "), strings.Join(t.Header, ", "))
	}
	for _, column := range []int{c.x, c.y, c.location} {
		if err := t.Unique(column); err != nil {
			return err
		}
	}
	return nil
}

func (c placeColumns) read(t *table.Table) (p Place, err error) {
	if c.location >= 0 {
		var found bool
		if p.index, found = c.travel.locations[t.Text(c.location)]; !found {
			return p, t.Errorf("the location %q is not in the travel matrix, so the way to and from it is unknown; add its row and column", t.Text(c.location))
		}
		if p.Location = c.travel.labels[p.index]; t.Text(c.x) == "" || t.Text(c.y) == "" {
			p.X, p.Y = math.NaN(), math.NaN()
			return p, nil
		}
	}
	if p.X, err = t.Number(c.x, -maxCoordinate, maxCoordinate); err != nil {
		return p, err
	}
	if p.Y, err = t.Number(c.y, -maxCoordinate, maxCoordinate); err != nil {
		return p, err
	}
	if !c.travel.Geographic() {
		p.X, p.Y = p.X*c.travel.kmPerUnit, p.Y*c.travel.kmPerUnit
	} else if fault := globeFault(p); fault != "" {
		return p, t.Errorf("latitude %g, longitude %g %s", p.Y, p.X, fault)
	}
	return p, nil
}
