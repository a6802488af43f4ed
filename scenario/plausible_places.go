package scenario

import (
	"fmt"
	"maps"
	"math"
	"slices"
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

// checkLogPlaces names what cannot be right about where a log's orders lie.
func (d *decoder) checkLogPlaces(log *orderLog) {
	facilities := d.facilityPlaces()
	if d.travel.Metric == "matrix" || !d.once("log places", fmt.Sprintf("%p", log), facilities) {
		return
	}
	var sample []Place
	count := 0
	step := (log.rows-log.outside-log.skipped-log.merged)/placeSample + 1
	for _, orders := range log.days {
		for i := range orders {
			if count%step == 0 {
				sample = append(sample, orders[i].Place)
			}
			count++
		}
	}
	width := d.width(sample)
	if len(sample) >= 10 && d.checkWidth(log.file, sample[0], width) {
		return
	}
	far := 0
	example := ""
	limit := d.farLimit(width)
	for _, orders := range log.days {
		for i := range orders {
			if d.travel.anyWithin(limit, orders[i].Place, facilities) {
				continue
			}
			far++
			if far == 1 {
				example = "order " + orders[i].ID + " " + d.whereabouts(orders[i].Place, facilities)
			}
		}
	}
	if far > 0 {
		remedy := "orders.area can leave them out"
		if 2*far > count {
			remedy = "check the places of the facilities"
		}
		d.sweep.notice("%s: %d orders are over %d km from every facility, such as %s; %s",
			log.file, far, farKm, example, remedy)
	}
	if far < count {
		d.checkRemote(sample)
	}
}

// checkDemandPlaces does the same for the zones that orders are drawn from.
func (d *decoder) checkDemandPlaces(zones weighted[zone]) {
	if d.travel.Metric == "matrix" || len(zones.items) == 0 {
		return
	}
	// Two standard deviations each way take in most of a zone's orders.
	const draws = 100
	var sample []Place
	for i := range draws {
		z := zones.pick((float64(i) + 0.5) / draws)
		reach := 2 * z.spread
		sample = append(sample, d.travel.shifted(z.centre, -reach, -reach), d.travel.shifted(z.centre, reach, reach))
	}
	facilities := d.facilityPlaces()
	if !d.once("demand places", d.travel.key(), len(zones.items), sample[0], sample[draws], facilities) {
		return
	}
	width := d.width(sample)
	if width > 0 && d.checkWidth("[demand]", sample[0], width) {
		return
	}
	var far, before float64
	example := ""
	for i, z := range zones.items {
		if !d.travel.anyWithin(d.farLimit(width), z.centre, facilities) {
			far += zones.upTo[i] - before
			if example == "" {
				example = d.whereabouts(z.centre, facilities)
			}
		}
		before = zones.upTo[i]
	}
	if far > 0 {
		d.sweep.notice("[demand]: %.3g%% of the orders are over %d km from every facility, such as those %s; "+
			"check the places of both", 100*far/zones.total(), farKm, example)
	}
	if far < 0.999*zones.total() {
		d.checkRemote(sample)
	}
}

// facilityPlaces returns them in the order of the facilities' names.
func (d *decoder) facilityPlaces() (places []Place) {
	for _, name := range slices.Sorted(maps.Keys(d.facilities)) {
		places = append(places, d.facilities[name].facility.Place)
	}
	return places
}

// farLimit returns how far an order may be from every facility. A plane can be an abstract one of
// any size, so there an order must also be far for the orders' own width.
func (d *decoder) farLimit(width float64) float64 {
	switch {
	case len(d.facilities) == 0:
		return unlimited
	case d.travel.Geographic():
		return farKm
	}
	return max(farKm, 3*width)
}

// anyWithin reports whether one of the others is at most km from p, as the crow flies.
func (t *Travel) anyWithin(km float64, p Place, others []Place) bool {
	if math.IsInf(km, 1) {
		return true
	}
	if t.Geographic() {
		return anyWithinOnGlobe(km, p, others)
	}
	return slices.ContainsFunc(others, func(o Place) bool { return t.straight(p, o) <= km })
}

// whereabouts says where p is, in the file's terms, and how far from the nearest of the others.
func (d *decoder) whereabouts(p Place, others []Place) string {
	nearest := unlimited
	for _, other := range others {
		nearest = min(nearest, d.travel.straight(p, other))
	}
	if !d.travel.Geographic() {
		return fmt.Sprintf("at x %g, y %g, %.0f km away", p.X/d.kmPerUnit, p.Y/d.kmPerUnit, nearest)
	}
	text := fmt.Sprintf("at latitude %g, longitude %g, %.0f km away", p.Y, p.X, nearest)
	if looksSwapped(p, others, farKm) {
		text += ", where one of the two places looks swapped"
	}
	return text
}

// width returns the km across the longer side of the box that holds all but the outermost places.
func (d *decoder) width(places []Place) float64 {
	var xs, ys []float64
	for _, p := range places {
		xs = append(xs, p.X)
		ys = append(ys, p.Y)
	}
	low := Place{X: quantile(xs, 0.02), Y: quantile(ys, 0.02)}
	east := Place{X: quantile(xs, 0.98), Y: low.Y}
	north := Place{X: low.X, Y: quantile(ys, 0.98)}
	return max(d.travel.straight(low, east), d.travel.straight(low, north))
}

// checkWidth names a city that is too small or too large to be one, and reports whether it did.
func (d *decoder) checkWidth(source string, p Place, km float64) bool {
	planar := !d.travel.Geographic()
	// Degrees make a city a small patch a long way from the origin.
	x, y, across := math.Abs(p.X/d.kmPerUnit), math.Abs(p.Y/d.kmPerUnit), km/d.kmPerUnit
	likeDegrees := planar && max(x, y) <= 180 && min(x, y) <= 90 && across < 2 && max(x, y) > 20*across
	switch {
	case km == 0:
		d.sweep.notice("%s: nearly all the orders are at one place; check that it is not the pick-up's", source)
	case likeDegrees:
		d.sweep.notice("%s: the orders lie within %.0f m of each other, and x and y look like degrees; if they are, "+
			`set travel.metric = "great-circle", and give every place as lat and lon `+
			`(for a log, orders.columns = { lat = "y", lon = "x" })`, source, km*1000)
	case km < narrowestKm && planar:
		d.sweep.notice("%s: the orders lie within %.0f m of each other; check units.distance", source, km*1000)
	case km < narrowestKm:
		d.sweep.notice("%s: the orders lie within %.0f m of each other; "+
			"check that the places are decimal degrees, and units.distance for any spread", source, km*1000)
	case km > widestKm && planar:
		d.sweep.notice(`%s: the orders spread over %.0f km; if x and y are in metres, set units.distance = "m"`,
			source, km)
	default:
		return false
	}
	return planar && km > 0 // else the distances to the facilities still mean something
}

// checkRemote names each facility that is far from all the orders, where others are near them.
func (d *decoder) checkRemote(orders []Place) {
	for _, name := range slices.Sorted(maps.Keys(d.facilities)) {
		if p := d.facilities[name].facility.Place; !d.travel.anyWithin(remoteKm, p, orders) {
			d.sweep.notice("facility.%s is far from the orders, %s; check its place", name, d.whereabouts(p, orders))
		}
	}
}
