package vrplib

import (
	"context"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// Solve runs the optimiser, and returns a solution only if it serves every customer.
func (in *Instance) Solve(ctx context.Context, settings optimize.Settings) (*Solution, optimize.Result, error) {
	p, crews := in.problem()
	result, err := optimize.Solve(ctx, p, settings)
	if err != nil {
		return nil, result, err
	}
	if n := len(result.Unserved); n > 0 {
		return nil, result, fmt.Errorf("no feasible solution was found: %d of %d customers are left over, among them %d; allow more time or vehicles",
			n, len(p.Orders), p.Orders[result.Unserved[0]].Place)
	}
	sol := &Solution{}
	if in.named {
		sol.routes = make([]route, len(in.vehicles))
	}
	for _, r := range result.Routes {
		var visits []int
		for k, t := range r.Trips {
			if k > 0 {
				visits = append(visits, p.Facilities[p.Fleets[r.Fleet].Facility].Place)
			}
			for _, o := range t.Orders {
				visits = append(visits, p.Orders[o].Place)
			}
		}
		if in.named {
			sol.routes[crews[r.Fleet][0]].visits = visits
			crews[r.Fleet] = crews[r.Fleet][1:]
		} else {
			sol.routes = append(sol.routes, route{visits: visits})
		}
	}
	for k := range sol.routes {
		sol.routes[k].number = k + 1
	}
	return sol, result, nil
}

// problem returns the instance in the optimiser's terms, and the vehicles that make up each fleet.
func (in *Instance) problem() (*optimize.Problem, [][]int) {
	travel := optimize.Travel{Distances: in.matrix, Metric: in.metric}
	travel.Rounding = map[Rounding]optimize.Rounding{Nearest: optimize.Nearest, Dimacs: optimize.OneDecimal}[in.Rounding]
	p := &optimize.Problem{}
	for i, n := range in.nodes {
		travel.Points = append(travel.Points, n.at)
		if !n.depot {
			p.Orders = append(p.Orders, optimize.Order{
				Place: i, Size: n.demand, Service: n.service, Earliest: n.early, Latest: optimize.AtMost(n.late), Release: n.release,
			})
		}
	}
	p.Travel = []optimize.Travel{travel}
	for _, depot := range in.depots {
		p.Facilities = append(p.Facilities, optimize.Facility{Place: depot})
	}
	var crews [][]int
	fleetOf := map[vehicle]int{}
	for k, v := range in.vehicles {
		f, seen := fleetOf[v]
		if !seen {
			f, fleetOf[v] = len(crews), len(crews)
			crews = append(crews, nil)
			home := in.nodes[v.depot]
			p.Fleets = append(p.Fleets, optimize.Fleet{
				Facility: slices.Index(in.depots, v.depot), Pace: 1,
				Capacity: optimize.AtMost(v.capacity), Range: optimize.AtMost(v.maxDistance), MaxTrips: optimize.AtMost(v.maxTrips),
				Start: home.early, End: optimize.AtMost(home.late), Shift: optimize.AtMost(v.maxDuration),
				FixedCost: v.fixed, DistanceCost: v.perDistance,
			})
		}
		crews[f] = append(crews[f], k)
		if !in.anyCount {
			p.Fleets[f].Count = optimize.AtMost(float64(len(crews[f])))
		}
	}
	return p, crews
}
