// Package modeltest makes small problems for the tests of the optimiser's packages.
package modeltest

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// At returns a problem with a facility at the origin, and an order of size 1 at each of the points.
// Its one fleet has no limits, drives a unit of distance in a unit of time, and pays 1 for that distance.
func At(points ...network.Point) *model.Input {
	in := &model.Input{
		Travel:     []network.Travel{{Points: append([]network.Point{{}}, points...)}},
		Facilities: []model.Facility{{Capacity: model.Unlimited, Chain: []int32{0}}},
		Fleets: []model.Fleet{{
			Count: math.MaxInt32, Capacity: model.Unlimited, MaxTrips: math.MaxInt32, Range: math.Inf(1),
			Pace: span.TicksPerUnit, Shift: span.Never, Open: span.Taking(0), Close: span.Taking(0),
			MaxSorties: model.Unlimited, SortieShift: span.Never, SortiesEnd: span.Never, PerDistance: 1,
		}},
	}
	for i := range points {
		order := model.OrderInput{Place: 1 + i, Size: 1, Service: span.Taking(0), Deadline: span.Never}
		in.Orders = append(in.Orders, order)
	}
	return in
}

// Rectangle has its facility at a corner of a 3 by 4 rectangle, and its orders at the other corners in turn.
func Rectangle() *model.Input {
	return At(network.Point{X: 3}, network.Point{X: 3, Y: 4}, network.Point{Y: 4})
}

// Line has n orders, at 1, 2 and so on from the facility in one direction.
func Line(n int) *model.Input {
	points := make([]network.Point, n)
	for i := range points {
		points[i].X = float64(1 + i)
	}
	return At(points...)
}

// AddSite adds a site with no limits at a point, gives every order an option there, and returns the site.
func AddSite(in *model.Input, at network.Point, option model.Option) *model.Site {
	travel := &in.Travel[0]
	option.Site = int32(len(in.Sites))
	in.Sites = append(in.Sites, model.Site{Place: len(travel.Points), Capacity: model.Unlimited, Hours: span.Taking(0)})
	travel.Points = append(travel.Points, at)
	for i := range in.Orders {
		in.Orders[i].Options = append(in.Orders[i].Options, option)
	}
	return &in.Sites[option.Site]
}

// Doors returns the nodes of the doors of the orders with the given indexes.
func Doors(m *model.Model, orders ...int) (nodes []int32) {
	for _, o := range orders {
		nodes = append(nodes, m.NodeOf[o])
	}
	return nodes
}
