package orderlog

import (
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/catalogue"
	"github.com/lastmile/lastmile/scenario/internal/geo"
)

// Options are the keys of [orders] that say how to read its file.
type Options struct {
	Columns    map[string]string
	Times      table.Times
	Cutoff     float64 // NaN if there is none
	Start, End float64 // of the calendar
	Repeated   string  // "refuse", "merge" or "keep"
	SkipBad    bool
	Bulk       bool // weights and volumes are read
	Area       Area
	Catalogue  catalogue.Catalogue
	Anchors    []geo.Place // the facilities, to the nearest degree, so that nearby sweeps share one reading
}

// An Area is a box, a circle or everywhere.
type Area struct {
	Low, High geo.Place
	Centre    geo.Place
	Radius    float64
}

// Everywhere returns the area that holds every place.
func Everywhere() Area {
	far := math.Inf(1)
	return Area{Low: geo.Place{X: -far, Y: -far}, High: geo.Place{X: far, Y: far}, Radius: far}
}

func (a *Area) holds(space *geo.Space, p geo.Place) bool {
	outside := p.X < a.Low.X || p.X > a.High.X || p.Y < a.Low.Y || p.Y > a.High.Y
	return !outside && (math.IsInf(a.Radius, 1) || space.Straight(a.Centre, p) <= a.Radius)
}
