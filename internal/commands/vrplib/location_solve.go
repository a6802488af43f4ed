package vrplib

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/locate"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/optimize"
)

// A locator solves a location-routing file with the search that designs a scenario's network.
type locator struct {
	in       *Instance
	settings optimize.Settings
	costs    [3][][]float64 // by echelon
	result   optimize.Result
	began    time.Time
	best     *Solution // that is feasible
	least    float64
}

func (in *Instance) solveLocation(
	ctx context.Context, settings optimize.Settings,
) (*Solution, optimize.Result, error) {
	l := &locator{in: in, settings: settings, began: time.Now()}
	for echelon, n := range [3]int{1: in.depots[len(in.depots)-1] + 1, 2: len(in.nodes)} {
		for a := range n {
			row := make([]float64, n)
			for b := range row {
				row[b] = in.leg(a, b, echelon)
			}
			l.costs[echelon] = append(l.costs[echelon], row)
		}
	}
	_, err := locate.Search(locate.Problem[[]optimize.Route]{
		Sites:    len(in.depots),
		Trials:   min(5*len(in.depots), 1<<min(len(in.depots), 20)),
		Finish:   0.4,
		Admits:   l.holdsDemand,
		Estimate: l.estimate,
		Route: func(open []bool, from []optimize.Route, share float64) ([]optimize.Route, float64, error) {
			return l.route(ctx, open, from, share)
		},
	}, stream.New(settings.Seed, "sites"))
	if err == nil && l.best == nil {
		err = errors.New("no feasible solution was found; " +
			"check that the depots can hold the demand, or allow more time")
	}
	return l.best, l.result, err
}

// room returns a depot's capacity. One vehicle brings all that a satellite gets.
func (l *locator) room(depot int) float64 {
	return min(l.in.location.capacity[depot], l.in.location.trunk.capacity)
}

func (l *locator) holdsDemand(open []bool) bool {
	spare := 0.0
	for k, d := range l.in.depots {
		if open[k] {
			spare += l.room(d)
		}
	}
	for _, n := range l.in.nodes {
		spare -= float64(n.demand)
	}
	return spare >= 0
}

// freshFrom is the share of the budget from which a fresh start beats a warm one.
const freshFrom = 0.05

// route plans both echelons. Fleet k of the second is at the k-th candidate.
func (l *locator) route(
	ctx context.Context, open []bool, from []optimize.Route, share float64,
) ([]optimize.Route, float64, error) {
	v := l.in.vehicles[0]
	p := &optimize.Problem{Travel: []optimize.Travel{{Distances: l.costs[2]}}}
	for k, d := range l.in.depots {
		fleet := oneTripFleet(v, k)
		if !open[k] {
			fleet.Count = optimize.AtMost(0)
		}
		p.Facilities = append(p.Facilities, optimize.Facility{Place: d, Capacity: optimize.AtMost(l.room(d))})
		p.Fleets = append(p.Fleets, fleet)
	}
	for i, n := range l.in.nodes {
		if !n.depot {
			p.Orders = append(p.Orders, optimize.Order{Place: i, Size: n.demand})
		}
	}
	settings := l.part(share)
	if share < freshFrom {
		settings.Start = from
	}
	result, err := optimize.Solve(ctx, p, settings)
	l.result.Iterations += result.Iterations
	sol := &Solution{}
	if loads := sol.addRoutes(p, result.Routes); err == nil && l.in.location.twoEchelon {
		err = l.supply(ctx, sol, loads)
	}
	cost := l.in.Check(sol).Cost
	if result.Unserved == nil && (l.best == nil || cost < l.least) {
		l.best, l.least = sol, cost
	}
	// A brief search can fail to pack tight depots, so a customer left over only sets a choice back.
	return result.Routes, cost * (1 + (0.002+share)*float64(len(result.Unserved))), err
}

func oneTripFleet(v vehicle, facility int) optimize.Fleet {
	return optimize.Fleet{
		Facility:     facility,
		Capacity:     optimize.AtMost(v.capacity),
		MaxTrips:     optimize.AtMost(1),
		FixedCost:    v.fixed,
		DistanceCost: 1,
	}
}

// part returns a share of the budget. Under a time limit, the last solve gets just what is left.
func (l *locator) part(share float64) optimize.Settings {
	s := l.settings
	s.Seed = stream.Seed(s.Seed, "route", l.result.Iterations)
	s.Iterations = int(math.Ceil(share * float64(s.Iterations)))
	if s.TimeLimit > 0 {
		s.TimeLimit = max(min(time.Duration(share*float64(s.TimeLimit)), s.TimeLimit-time.Since(l.began)), 1)
	}
	return s
}

// addRoutes appends routes that begin with their depot, and returns each depot's load.
func (s *Solution) addRoutes(p *optimize.Problem, routes []optimize.Route) map[int]int {
	loads := map[int]int{}
	for _, r := range routes {
		visits := []int{p.Facilities[p.Fleets[r.Fleet].Facility].Place}
		for _, o := range r.Trips[0].Orders {
			visits = append(visits, p.Orders[o].Place)
			loads[visits[0]] += p.Orders[o].Size
		}
		s.routes = append(s.routes, route{len(s.routes) + 1, visits})
	}
	return loads
}

// supply adds the first echelon's routes.
func (l *locator) supply(ctx context.Context, sol *Solution, loads map[int]int) error {
	p := &optimize.Problem{
		Travel:     []optimize.Travel{{Distances: l.costs[1]}},
		Facilities: []optimize.Facility{{}},
		Fleets:     []optimize.Fleet{oneTripFleet(l.in.location.trunk, 0)},
	}
	for _, d := range l.in.depots {
		if load, open := loads[d]; open {
			p.Orders = append(p.Orders, optimize.Order{Place: d, Size: load})
		}
	}
	result, err := optimize.Solve(ctx, p, optimize.Settings{Iterations: 30 * len(p.Orders)})
	sol.addRoutes(p, result.Routes)
	return err
}
