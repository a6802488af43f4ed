package planner

import (
	"context"
	"maps"
	"slices"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// noWay stands in for a leg that no road covers: longer, in km and seconds, than any day allows.
const noWay = 1e7

// straightMetrics are those that the optimiser works out from coordinates.
var straightMetrics = map[string]optimize.Metric{
	"euclidean":    optimize.Euclidean,
	"manhattan":    optimize.Manhattan,
	"great-circle": optimize.GreatCircle,
}

type placeKey struct {
	x, y     float64
	location string
}

func keyOf(p scenario.Place) placeKey {
	if p.Location != "" {
		return placeKey{location: p.Location} // its coordinates may be NaN
	}
	return placeKey{x: p.X, y: p.Y}
}

// place returns the problem's index of a place, which it adds if it is new.
func (m *model) place(p scenario.Place) int {
	i, known := m.placeOf[keyOf(p)]
	if !known {
		i = len(m.places)
		m.placeOf[keyOf(p)] = i
		m.places = append(m.places, p)
	}
	return i
}

// addTravel completes the problem with the legs among its places.
func (m *model) addTravel(ctx context.Context) error {
	travel := m.scenario.Travel
	metric, straight := straightMetrics[travel.Metric]
	if straight || len(m.groups) == 0 {
		points := make([]optimize.Point, len(m.places))
		for i, p := range m.places {
			if straight {
				points[i] = optimize.Point{X: p.X, Y: p.Y}
			}
		}
		m.problem.Travel = []optimize.Travel{{Points: points, Metric: metric, Detour: travel.Detour}}
		return nil
	}
	// A matrix serves all types of vehicle, and on roads each has its own.
	var types []string
	firstDoor := len(m.places)
	secondDoors := m.addSecondDoors()
	for i, g := range m.groups {
		v := m.scenario.Strategy.Fleets[g.Fleet].Vehicle
		if types == nil || travel.Metric != "matrix" && !slices.Contains(types, v.Name) {
			tables, err := m.tables(ctx, v)
			if err != nil {
				return err
			}
			m.applyZones(v, tables, firstDoor)
			types = append(types, v.Name)
			m.problem.Travel = append(m.problem.Travel, tables)
		}
		m.problem.Fleets[i].Travel = max(slices.Index(types, v.Name), 0)
	}
	for _, task := range slices.Sorted(maps.Keys(secondDoors)) {
		m.openSecondDoor(task, secondDoors[task])
	}
	return nil
}

func (m *model) tables(ctx context.Context, v *scenario.Vehicle) (optimize.Travel, error) {
	km, seconds, err := m.scenario.Travel.Matrices(ctx, v, m.places)
	if err != nil {
		return optimize.Travel{}, err
	}
	for _, row := range slices.Concat(km, seconds) {
		for j, cell := range row {
			if cell > noWay {
				row[j] = noWay
			}
		}
	}
	if !m.scenario.Travel.HasDurations() {
		seconds = nil
	}
	return optimize.Travel{Distances: km, Durations: seconds}, nil
}
