package vrplib

import (
	"context"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// Solve runs the optimiser, and returns a solution only if it serves every customer.
func (in *Instance) Solve(ctx context.Context, settings optimize.Settings) (*Solution, optimize.Result, error) {
	if in.location != nil {
		return in.solveLocation(ctx, settings)
	}
	p, members := in.problem()
	result, err := optimize.Solve(ctx, p, settings)
	if err != nil {
		return nil, result, err
	}
	if n := len(result.Unserved); n > 0 {
		return nil, result, fmt.Errorf("no feasible solution was found: %d of %d customers are left over, "+
			"among them %d; allow more time or vehicles", n, len(p.Orders), p.Orders[result.Unserved[0]].Place)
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
			visits = append(visits, withChargers(p, t, nodesOf(p, t))...)
		}
		if in.named {
			sol.routes[members[r.Fleet][0]].visits = visits
			members[r.Fleet] = members[r.Fleet][1:]
		} else {
			sol.routes = append(sol.routes, route{visits: visits})
		}
	}
	for k := range sol.routes {
		sol.routes[k].number = k + 1
	}
	return sol, result, nil
}

// nodesOf lists a trip's customers and vendors. A run of pick-ups at one vendor is one visit.
func nodesOf(p *optimize.Problem, t optimize.Trip) (nodes []int) {
	for k := 0; t.Stops == nil && k < len(t.Orders); k++ {
		nodes = append(nodes, p.Orders[t.Orders[k]].Place)
	}
	for _, st := range t.Stops {
		if st.Site >= 0 {
			nodes = append(nodes, p.Sites[st.Site].Place)
		} else {
			nodes = append(nodes, p.Orders[st.Order].Place)
		}
	}
	return slices.Compact(nodes)
}

// problem returns the instance in the optimiser's terms, and the vehicles that make up each fleet.
func (in *Instance) problem() (*optimize.Problem, [][]int) {
	travel := optimize.Travel{Distances: in.matrix, Metric: in.metric}
	roundings := map[Rounding]optimize.Rounding{Nearest: optimize.Nearest, Dimacs: optimize.OneDecimal}
	travel.Rounding = roundings[in.Rounding]
	p := &optimize.Problem{}
	for i, n := range in.nodes {
		travel.Points = append(travel.Points, n.at)
		if n.customer() {
			p.Orders = append(p.Orders, optimize.Order{
				Place: i, Size: n.demand, Collect: n.collect, Service: n.service,
				Earliest: n.early, Latest: optimize.AtMost(n.late), Release: n.release,
			})
		}
	}
	in.addVendors(p)
	p.Travel = []optimize.Travel{travel}
	for _, depot := range in.depots {
		p.Facilities = append(p.Facilities, optimize.Facility{Place: depot})
	}
	var members [][]int
	fleetOf := map[vehicle]int{}
	for k, v := range in.vehicles {
		f, seen := fleetOf[v]
		if !seen {
			f = len(members)
			fleetOf[v] = f
			members = append(members, nil)
			home := in.nodes[v.depot]
			p.Fleets = append(p.Fleets, optimize.Fleet{
				Facility: slices.Index(in.depots, v.depot), Pace: 1,
				Capacity: optimize.AtMost(v.capacity), Range: optimize.AtMost(v.maxDistance),
				MaxTrips: optimize.AtMost(v.maxTrips),
				Start:    home.early, End: optimize.AtMost(home.late), Shift: optimize.AtMost(v.maxDuration),
				FixedCost: v.fixed, DistanceCost: v.perDistance,
			})
		}
		members[f] = append(members[f], k)
		if !in.anyCount {
			p.Fleets[f].Count = optimize.AtMost(float64(len(members[f])))
		}
	}
	if in.rushHour != nil {
		in.rushHour.addTo(p)
	}
	in.addChargers(p)
	return p, members
}
