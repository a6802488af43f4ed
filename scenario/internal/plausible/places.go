package plausible

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastmile/lastmile/scenario/internal/demand"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// Beyond these bounds, a notice says that places cannot be right. They are in km.
const (
	farKm       = 100  // from an order to every facility
	remoteKm    = 1000 // from a facility to every order
	narrowestKm = 0.5  // across the orders
	widestKm    = 1000
)

// placeSample is about how many of a log's orders are used to measure its width.
const placeSample = 2000

// Log names what cannot be right about where a log's orders lie.
func (c *Checker) Log(log *orderlog.Log) {
	facilities := c.facilityPlaces()
	var sample []geo.Place
	count := 0
	step := (log.Rows-log.Outside-log.Skipped-log.Merged)/placeSample + 1
	for _, orders := range log.Days {
		for i := range orders {
			if count%step == 0 {
				sample = append(sample, orders[i].Place)
			}
			count++
		}
	}
	width := c.width(sample)
	if len(sample) >= 10 && c.checkWidth(log.File, sample[0], width) {
		return
	}
	far := 0
	example := ""
	limit := c.farLimit(width)
	for _, orders := range log.Days {
		for i := range orders {
			if c.Space.AnyWithin(limit, orders[i].Place, facilities) {
				continue
			}
			far++
			if far == 1 {
				example = "order " + orders[i].ID + " " + c.whereabouts(orders[i].Place, facilities)
			}
		}
	}
	if far > 0 {
		remedy := "orders.area can leave them out"
		if 2*far > count {
			remedy = "check the places of the facilities"
		}
		c.Notice("%s: %d orders are over %d km from every facility, such as %s; %s",
			log.File, far, farKm, example, remedy)
	}
	if far < count {
		c.checkRemote(sample)
	}
}

// Zones does the same for the zones that orders are drawn from.
func (c *Checker) Zones(zones weighted.List[demand.Zone]) {
	if len(zones.Items) == 0 {
		return
	}
	// Two standard deviations each way take in most of a zone's orders.
	const draws = 100
	var sample []geo.Place
	for i := range draws {
		z := zones.Pick((float64(i) + 0.5) / draws)
		reach := 2 * z.Spread
		sample = append(sample, c.Space.Shifted(z.Centre, -reach, -reach), c.Space.Shifted(z.Centre, reach, reach))
	}
	facilities := c.facilityPlaces()
	width := c.width(sample)
	if width > 0 && c.checkWidth("[demand]", sample[0], width) {
		return
	}
	var far, before float64
	example := ""
	for i, z := range zones.Items {
		if !c.Space.AnyWithin(c.farLimit(width), z.Centre, facilities) {
			far += zones.UpTo[i] - before
			if example == "" {
				example = c.whereabouts(z.Centre, facilities)
			}
		}
		before = zones.UpTo[i]
	}
	if far > 0 {
		c.Notice("[demand]: %.3g%% of the orders are over %d km from every facility, such as those %s; "+
			"check the places of both", 100*far/zones.Total(), farKm, example)
	}
	if far < 0.999*zones.Total() {
		c.checkRemote(sample)
	}
}

// farLimit returns how far an order may be from every facility. A plane can be an abstract one of
// any size, so there an order must also be far for the orders' own width.
func (c *Checker) farLimit(width float64) float64 {
	switch {
	case len(c.Facilities) == 0:
		return math.Inf(1)
	case c.Space.Geographic:
		return farKm
	}
	return max(farKm, 3*width)
}

// whereabouts says where p is, in the file's terms, and how far from the nearest of the others.
func (c *Checker) whereabouts(p geo.Place, others []geo.Place) string {
	nearest := math.Inf(1)
	for _, other := range others {
		nearest = min(nearest, c.Space.Straight(p, other))
	}
	if !c.Space.Geographic {
		return fmt.Sprintf("at x %g, y %g, %.0f km away", p.X/c.Space.KmPerUnit, p.Y/c.Space.KmPerUnit, nearest)
	}
	text := fmt.Sprintf("at latitude %g, longitude %g, %.0f km away", p.Y, p.X, nearest)
	if geo.LooksSwapped(p, others, farKm) {
		text += ", where one of the two places looks swapped"
	}
	return text
}

// width returns the km across the longer side of the box that holds all but the outermost places.
func (c *Checker) width(places []geo.Place) float64 {
	var xs, ys []float64
	for _, p := range places {
		xs = append(xs, p.X)
		ys = append(ys, p.Y)
	}
	low := geo.Place{X: quantile(xs, 0.02), Y: quantile(ys, 0.02)}
	east := geo.Place{X: quantile(xs, 0.98), Y: low.Y}
	north := geo.Place{X: low.X, Y: quantile(ys, 0.98)}
	return max(c.Space.Straight(low, east), c.Space.Straight(low, north))
}

// checkWidth names a city that is too small or too large to be one, and reports whether it did.
func (c *Checker) checkWidth(source string, p geo.Place, km float64) bool {
	planar := !c.Space.Geographic
	// Degrees make a city a small patch a long way from the origin.
	x, y := math.Abs(p.X/c.Space.KmPerUnit), math.Abs(p.Y/c.Space.KmPerUnit)
	across := km / c.Space.KmPerUnit
	likeDegrees := planar && max(x, y) <= 180 && min(x, y) <= 90 && across < 2 && max(x, y) > 20*across
	switch {
	case km == 0:
		c.Notice("%s: nearly all the orders are at one place; check that it is not the pick-up's", source)
	case likeDegrees:
		c.Notice("%s: the orders lie within %.0f m of each other, and x and y look like degrees; if they are, "+
			`set travel.metric = "great-circle", and give every place as lat and lon `+
			`(for a log, orders.columns = { lat = "y", lon = "x" })`, source, km*1000)
	case km < narrowestKm && planar:
		c.Notice("%s: the orders lie within %.0f m of each other; check units.distance", source, km*1000)
	case km < narrowestKm:
		c.Notice("%s: the orders lie within %.0f m of each other; "+
			"check that the places are decimal degrees, and units.distance for any spread", source, km*1000)
	case km > widestKm && planar:
		c.Notice(`%s: the orders spread over %.0f km; if x and y are in metres, set units.distance = "m"`,
			source, km)
	default:
		return false
	}
	return planar && km > 0 // else the distances to the facilities still mean something
}

// checkRemote names each facility that is far from all the orders, where others are near them.
func (c *Checker) checkRemote(orders []geo.Place) {
	for _, name := range slices.Sorted(maps.Keys(c.Facilities)) {
		if p := c.Facilities[name]; !c.Space.AnyWithin(remoteKm, p, orders) {
			c.Notice("facility.%s is far from the orders, %s; check its place", name, c.whereabouts(p, orders))
		}
	}
}
