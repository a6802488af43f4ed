package arrays

import (
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

var (
	metrics = map[string]optimize.Metric{
		"euclidean": optimize.Euclidean, "manhattan": optimize.Manhattan, "great-circle": optimize.GreatCircle,
	}
	roundings = map[string]optimize.Rounding{
		"exact": optimize.Exact, "nearest": optimize.Nearest, "dimacs": optimize.OneDecimal,
	}
)

// problem makes an order of each place that is no fleet's depot.
func (r *request) problem() (*optimize.Problem, error) {
	travel, err := r.travel()
	if err != nil {
		return nil, err
	}
	places := max(len(r.Coordinates), len(r.Distances))
	if err := r.check(places); err != nil {
		return nil, err
	}
	p := &optimize.Problem{Travel: []optimize.Travel{travel}}
	var depots []int
	for _, f := range r.Fleets {
		if !slices.Contains(depots, f.Depot) {
			depots = append(depots, f.Depot)
			p.Facilities = append(p.Facilities, optimize.Facility{Place: f.Depot})
		}
		start, end := r.window(f.Depot)
		p.Fleets = append(p.Fleets, optimize.Fleet{
			Facility: slices.Index(depots, f.Depot), Pace: 1 / f.Speed, Start: start, End: end,
			Count: limit(f.Count), Capacity: limit(f.Capacity), Range: limit(f.MaxDistance),
			MaxTrips: limit(f.MaxTrips), Shift: limit(f.Shift),
			FixedCost: f.FixedCost, DistanceCost: f.DistanceCost, TimeCost: f.TimeCost,
		})
	}
	for place := range places {
		if !slices.Contains(depots, place) {
			p.Orders = append(p.Orders, r.order(place))
		}
	}
	return p, nil
}

func (r *request) order(place int) optimize.Order {
	entry := func(array []float64, otherwise float64) float64 {
		if array == nil {
			return otherwise
		}
		return array[place]
	}
	o := optimize.Order{
		Place: place, Size: int(entry(r.Demand, 1)), Service: entry(r.Service, 0), Release: entry(r.Release, 0),
	}
	o.Earliest, o.Latest = r.window(place)
	if prize := entry(r.Prizes, infinite); prize < infinite {
		o.Optional = true
		o.Prize = prize
	}
	return o
}

func (r *request) window(place int) (float64, optimize.Limit) {
	if r.Windows == nil {
		return 0, optimize.Limit{}
	}
	return r.Windows[place][0], limit(r.Windows[place][1])
}

// infinite stands for infinity, which JSON lacks.
const infinite = math.MaxFloat64

func limit(v float64) optimize.Limit {
	if v == infinite {
		return optimize.Limit{}
	}
	return optimize.AtMost(v)
}

func (r *request) travel() (optimize.Travel, error) {
	metric, metricErr := choose("metric", r.Metric, metrics)
	rounding, roundingErr := choose("rounding", r.Rounding, roundings)
	t := optimize.Travel{Metric: metric, Rounding: rounding, Distances: r.Distances, Durations: r.Durations}
	switch {
	case (r.Coordinates == nil) == (r.Distances == nil):
		return t, input.Errorf("", 0, "give coordinates or distances, and not both")
	case r.Distances == nil && r.Durations != nil:
		return t, input.Errorf("", 0, "durations need distances; give both")
	case r.Distances != nil && (metric != optimize.Euclidean || rounding != optimize.Exact):
		return t, input.Errorf("", 0, "metric and rounding apply only to coordinates; distances are taken as given")
	}
	for place, xy := range r.Coordinates {
		if len(xy) != 2 {
			return t, input.Errorf("", 0, "coordinates[%d] has %d entries; give x and y", place, len(xy))
		}
		t.Points = append(t.Points, optimize.Point{X: xy[0], Y: xy[1]})
	}
	return t, errors.Join(metricErr, roundingErr)
}

func choose[T any](key, word string, choices map[string]T) (T, error) {
	choice, found := choices[word]
	if !found {
		return choice, input.Errorf("", 0, "%s is %q; %s", key, word,
			input.Suggest(word, slices.Sorted(maps.Keys(choices))))
	}
	return choice, nil
}
