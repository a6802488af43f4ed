// Package arrays solves one routing problem that is given as arrays with an entry for each place. It is the
// Python package's solve, and its keys are the arguments of that.
package arrays

import (
	"context"
	"encoding/json"
	"io"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// A request is a problem and the settings of its search. An array that is nil does not bind.
type request struct {
	Coordinates, Distances, Durations [][]float64
	Metric, Rounding                  string

	Demand, Service, Release, Prizes []float64
	Windows                          [][]float64
	Fleets                           []fleet

	Seed       uint64
	Iterations *int
	Seconds    *float64
	Method     string
}

type fleet struct {
	Depot                         int
	Count, Capacity, Shift, Speed float64
	MaxDistance                   float64 `json:"max_distance"`
	MaxTrips                      float64 `json:"max_trips"`
	FixedCost                     float64 `json:"fixed_cost"`
	DistanceCost                  float64 `json:"distance_cost"`
	TimeCost                      float64 `json:"time_cost"`
}

type solution struct {
	Cost       float64 `json:"cost"`
	Trips      []trip  `json:"trips"`
	Unserved   []int   `json:"unserved"`
	Iterations int     `json:"iterations"`
}

type trip struct {
	Fleet   int     `json:"fleet"`
	Vehicle int     `json:"vehicle"`
	Load    float64 `json:"load"`
	Places  []int   `json:"places"`
}

// Solve reads a request as JSON, and writes its solution likewise.
func Solve(ctx context.Context, in io.Reader, out io.Writer) error {
	var r request
	decoder := json.NewDecoder(in)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&r); err != nil {
		return input.Errorf("", 0, "an argument has the wrong shape or type: %v", err)
	}
	settings, err := r.settings()
	if err != nil {
		return err
	}
	problem, err := r.problem()
	if err != nil {
		return err
	}
	result, err := optimize.Solve(ctx, problem, settings)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return input.Errorf("", 0, "%v", err) // it refuses only what is wrong with the problem or the settings
	}
	return json.NewEncoder(out).Encode(describe(problem, result))
}

func (r *request) settings() (optimize.Settings, error) {
	const defaultIterations = 100_000
	const mostSeconds = 1e9
	settings := optimize.Settings{Seed: r.Seed, Method: r.Method}
	switch {
	case r.Iterations != nil && r.Seconds != nil:
		return settings, input.Errorf("", 0, "give iterations or seconds, and not both")
	case r.Iterations != nil:
		settings.Iterations = *r.Iterations
	case r.Seconds != nil:
		settings.TimeLimit = time.Duration(max(min(*r.Seconds, mostSeconds), 0) * float64(time.Second))
	default:
		settings.Iterations = defaultIterations
	}
	if settings.Iterations <= 0 && settings.TimeLimit <= 0 {
		return settings, input.Errorf("", 0, "the budget must be more than zero; give seconds=1, say")
	}
	return settings, nil
}

// describe numbers the stops by their places, as the request does.
func describe(p *optimize.Problem, result optimize.Result) solution {
	placesOf := func(orders []int) []int {
		places := make([]int, len(orders))
		for i, o := range orders {
			places[i] = p.Orders[o].Place
		}
		return places
	}
	s := solution{
		Cost: result.Cost, Trips: []trip{}, Unserved: placesOf(result.Unserved), Iterations: result.Iterations,
	}
	for vehicle, route := range result.Routes {
		for _, t := range route.Trips {
			s.Trips = append(s.Trips, trip{route.Fleet, vehicle, t.Load, placesOf(t.Orders)})
		}
	}
	return s
}
