package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

const (
	cityKm      = 40 // the radius that is kept if a log covers more than one city
	mostCities  = 50
	citiesNamed = 8 // besides the busiest
	citySample  = 20_000
)

// A city is the orders within cityKm of a centre.
type city struct {
	centre scenario.Place
	orders int
}

// settleUnit takes a plane's coordinates as metres where km would make the orders span a continent.
func (d *draft) settleUnit() error {
	if d.Geographic || d.given.Get("units") != nil {
		return nil
	}
	places := d.samplePlaces(citySample)
	across := func(of func(scenario.Place) float64) float64 {
		return quantileOf(places, 0.98, of) - quantileOf(places, 0.02, of)
	}
	width := max(across(placeX), across(placeY))
	if width <= 1000 {
		return nil
	}
	d.Unit = "m"
	d.note("units: the orders spread over %.0f, so x and y are taken as metres; --set units.distance says otherwise",
		width)
	return d.load()
}

// settlePlace chooses the area, the depot and the time zone.
func (d *draft) settlePlace() error {
	places := d.samplePlaces(citySample)
	middle := medianPlace(places)
	if d.Geographic && !d.chosen("area") {
		cities := d.findCities(places)
		middle = cities[0].centre
		if err := d.keepBusiest(cities, len(places)); err != nil {
			return err
		}
	}
	d.Depot = d.place(middle)
	d.note("depot: at the orders' median, %s; move it to your own", d.Depot)
	inUTC := slices.ContainsFunc(d.said, func(notice string) bool {
		return strings.Contains(notice, "orders.timezone")
	})
	if inUTC && d.Geographic {
		d.Orders["timezone"] = fmt.Sprintf("Etc/GMT%+d", -int(math.Round(middle.X/15)))
		d.note(`timezone: the times are in UTC, and %s follows the longitude alone; `+
			`set the real zone, such as "Europe/Paris"`, d.Orders["timezone"])
	}
	return d.load()
}

// keepBusiest sets the area, if some of the n sampled orders lie outside the busiest city.
func (d *draft) keepBusiest(cities []city, n int) error {
	busiest := cities[0]
	if busiest.orders == n {
		return nil
	}
	percent := func(orders int) string { return fmt.Sprintf("%.3g%%", 100*float64(orders)/float64(n)) }
	// A real city has a fair share of the orders. A wrong column scatters them.
	inCities := 0
	var others []string
	for i, c := range cities {
		if c.orders < 3 || 100*c.orders < n {
			break
		}
		inCities += c.orders
		if i > 0 {
			others = append(others, fmt.Sprintf("%s (%s)", d.place(c.centre), percent(c.orders)))
		}
	}
	choose := func(c city) string {
		return fmt.Sprintf("--set 'orders.area={ %s, radius = %g }'", d.place(c.centre), d.inUnits(cityKm))
	}
	const keepAll = "--set 'orders.area={}'"
	if 2*max(inCities, busiest.orders) < n {
		return input.Errorf(fmt.Sprint(d.Orders["file"]), 0, "the orders are scattered, and the busiest %d km hold "+
			"only %s of them; check the columns of the place, or keep that area with %s, or all with %s",
			cityKm, percent(busiest.orders), choose(busiest), keepAll)
	}
	round := func(degrees float64) float64 { return math.Round(degrees*1e5) / 1e5 }
	d.Orders["area"] = map[string]float64{
		"lat": round(busiest.centre.Y), "lon": round(busiest.centre.X), "radius": d.inUnits(cityKm),
	}
	d.note("area: some orders lie far from the rest, so it keeps those within %d km of the busiest city, "+
		"which has %s of them; %s keeps all", cityKm, percent(busiest.orders), keepAll)
	if len(others) > citiesNamed {
		others = append(others[:citiesNamed], fmt.Sprintf("and %d more", len(others)-citiesNamed))
	}
	if len(others) > 0 {
		d.note("other cities: %s", strings.Join(others, "; "))
		d.note("to choose another, repeat this with %s", choose(cities[1]))
	}
	return nil
}

// findCities takes out the densest city again and again, and returns them with the busiest first.
func (d *draft) findCities(places []scenario.Place) (cities []city) {
	within := func(km float64, centre scenario.Place) func(scenario.Place) bool {
		return func(p scenario.Place) bool { return d.straight(centre, p) <= km }
	}
	members := func(centre scenario.Place, among []scenario.Place) []scenario.Place {
		near := within(cityKm, centre)
		return slices.DeleteFunc(slices.Clone(among), func(p scenario.Place) bool { return !near(p) })
	}
	for rest := slices.Clone(places); len(rest) > 0 && len(cities) < mostCities; {
		// The places are in random order, so the first few stand for all.
		few := rest[:min(len(rest), 200)]
		centre, most := few[0], 0
		for _, p := range few {
			if n := len(few) - len(slices.DeleteFunc(slices.Clone(few), within(cityKm/2, p))); n > most {
				centre = p
				most = n
			}
		}
		if middle := medianPlace(members(centre, rest)); len(members(middle, rest)) > 0 {
			centre = middle
		}
		before := len(rest)
		rest = slices.DeleteFunc(rest, within(cityKm, centre))
		// Failed address lookups gather at sea, around latitude and longitude 0.
		if atSea := math.Hypot(centre.X, centre.Y) < 1; !atSea || len(cities) == 0 && len(rest) == 0 {
			cities = append(cities, city{centre, before - len(rest)})
		}
	}
	slices.SortStableFunc(cities, func(a, b city) int { return b.orders - a.orders })
	return cities
}

// samplePlaces returns the places of up to n orders, in a random order that is always the same.
func (d *draft) samplePlaces(n int) (places []scenario.Place) {
	orders := slices.Concat(d.days...)
	for _, i := range stream.New(1, "clusters").Perm(len(orders))[:min(len(orders), n)] {
		places = append(places, orders[i].Place)
	}
	return places
}

func (d *draft) straight(a, b scenario.Place) float64 {
	return d.cell.Travel.Distance(a, b) / d.cell.Travel.Detour
}

// inUnits converts km to the scenario's units.distance.
func (d *draft) inUnits(km float64) float64 {
	return km / map[string]float64{"km": 1, "mi": 1.609344, "m": 0.001}[d.Unit]
}

// place writes p as a scenario's keys.
func (d *draft) place(p scenario.Place) string {
	if d.Geographic {
		return fmt.Sprintf("lat = %.5f, lon = %.5f", p.Y, p.X)
	}
	return fmt.Sprintf("x = %.3f, y = %.3f", d.inUnits(p.X), d.inUnits(p.Y))
}

func placeX(p scenario.Place) float64 { return p.X }
func placeY(p scenario.Place) float64 { return p.Y }

func medianPlace(places []scenario.Place) scenario.Place {
	return scenario.Place{X: quantileOf(places, 0.5, placeX), Y: quantileOf(places, 0.5, placeY)}
}
