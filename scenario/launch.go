package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// launchChoices is how many of the stops nearest to an order may serve it.
const launchChoices = 4

// LaunchStops returns the stops from which a fleet's carriers may serve a place, nearest first.
func (s *Scenario) LaunchStops(f *Fleet, to Place) []Place {
	if f.Carrier == nil {
		return nil
	}
	candidates := f.stops
	if f.spacing > 0 {
		step := s.Travel.shifted(f.anchor, f.spacing, f.spacing)
		across, up := step.X-f.anchor.X, step.Y-f.anchor.Y
		column, row := math.Floor((to.X-f.anchor.X)/across), math.Floor((to.Y-f.anchor.Y)/up)
		for corner := range 4 {
			candidates = append(candidates, Place{
				X: f.anchor.X + (column+float64(corner%2))*across,
				Y: f.anchor.Y + (row+float64(corner/2))*up,
			})
		}
	}
	length := func(stop Place) float64 { out, back := s.Travel.Sortie(f.Carrier, stop, to); return out + back }
	var near []Place
	for _, stop := range candidates {
		if km := length(stop); km <= f.Carrier.Range && !math.IsInf(km, 1) {
			near = append(near, stop)
		}
	}
	slices.SortStableFunc(near, func(a, b Place) int { return cmp.Compare(length(a), length(b)) })
	return near[:min(len(near), launchChoices)]
}

// Sortie returns the km that a robot or drone covers from a stop to a place, and back.
// On a map a robot follows the streets, and both are +Inf if there is no way.
func (t *Travel) Sortie(v *Vehicle, stop, to Place) (out, back float64) {
	if v.Flies {
		return t.straight(stop, to), t.straight(stop, to)
	}
	return t.ownWay(v.Profile, stop, to), t.ownWay(v.Profile, to, stop)
}

// readCarriers reads the keys that make a fleet a mobile hub.
func (d *decoder) readCarriers(t *config.Table, f *Fleet) {
	carries, carried := t.Field("carries"), t.Field("carried")
	stops, spacing := t.Field("stops"), t.Field("stop_spacing")
	supervised := t.Field("carriers_per_supervisor")
	f.Door = t.Field("door").Bool(!carries.Present())
	if !carries.Present() {
		refuse("applies only with carries", carried, stops, spacing, supervised)
		return
	}
	f.Carrier = d.vehicle(carries)
	f.Carried = carried.Whole(1, limits.Carried, 1)
	f.Supervised = supervised.Whole(1, limits.Vehicles, 1)
	if d.vehicles[f.Carrier.Name] != nil && f.Carrier.Speed == 0 {
		carries.Fail("names %s, which has no speed; give it one", f.Carrier.Name)
	}
	if d.travel.Metric == "matrix" && (f.Carrier.Flies || spacing.Present()) {
		carries.Fail("needs coordinates to fly or to lay a grid, and travel is by matrix; " +
			"list stops by location, and set flies = false")
	}
	switch {
	case stops.Present() == spacing.Present():
		t.Field("").Fail("needs either stops (a list or a file of places) " +
			"or stop_spacing (a square grid), and not both")
	case spacing.Present():
		f.spacing = positive(spacing, d.kmPerUnit, 1)
	case stops.IsList():
		for _, item := range stops.List() {
			f.stops = append(f.stops, d.readPlace(item.Table()))
		}
	default:
		f.stops = cached(d, stops, fmt.Sprint("stops ", d.travel.key()), d.travel.readPlaces)
	}
}
