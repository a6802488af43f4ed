package planner

import (
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// warmStart keeps what the model still has of a plan. A route takes an owned vehicle if one is left.
func (m *model) warmStart(from Plan) []optimize.Route {
	var routes []optimize.Route
	taken := make([]float64, len(m.groups))
	for _, route := range from.Routes {
		var trips []optimize.Trip
		for _, t := range route.Trips {
			if trip := m.tripOf(t, route.Group); len(trip.Orders) > 0 {
				trips = append(trips, trip)
			}
		}
		choices := []int{route.Vehicle}
		if route.unused() {
			choices = []int{unusedOwned, unusedRented}
		}
		for _, vehicle := range choices {
			fleet := slices.Index(m.groups, Group{route.Day, route.Fleet, vehicle})
			if fleet >= 0 && trips != nil && taken[fleet] < m.problem.Fleets[fleet].Count.Value() {
				taken[fleet]++
				routes = append(routes, optimize.Route{Fleet: fleet, Trips: trips})
				break
			}
		}
	}
	return routes
}

// tripOf returns t without the orders and sites that the model lacks.
func (m *model) tripOf(t Trip, g Group) optimize.Trip {
	var trip optimize.Trip
	trip.Pauses = slices.Clone(t.Pauses)
	for i, planned := range t.Stops {
		order, found := m.taskOf[planned.Order]
		stop := optimize.Stop{Order: order, Site: -1, Pickup: -1}
		if found && planned.Kind != Door {
			stop.Site, found = m.siteOf[m.siteKey(planned, g.Day, g.Fleet)]
		} else if site, inZone := m.siteOf[m.siteKey(Stop{Kind: Door, Site: order}, g.Day, g.Fleet)]; inZone {
			stop.Site = site
		}
		if !found {
			for k, pause := range t.Pauses {
				if pause.After > i {
					trip.Pauses[k].After--
				}
			}
			continue
		}
		if planned.Kind == Pickup {
			stop.Pickup = planned.Item
		} else {
			trip.Orders = append(trip.Orders, order)
		}
		trip.Stops = append(trip.Stops, stop)
	}
	return trip
}
