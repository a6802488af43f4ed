package scenario

import (
	"fmt"
	"math"
	"slices"
)

// StandIn returns a cautious stand-in for a day that is not known. The area of the history is cut
// into a grid, and each square gets an order of its mean demand. All are then scaled, so that the
// day's owned vehicles have the risk-averse trimmed mean of the history's spare capacity left.
func (s *Scenario) StandIn(day int, shape StandIn) (orders []Order) {
	history := s.History()
	all := slices.Concat(history...)
	if !slices.ContainsFunc(all, func(o Order) bool { return o.Parcels > 0 }) {
		return nil
	}
	squares := s.squares(all, shape.Grid)
	total := 0.0
	spares := make([]float64, len(history))
	for i, past := range history {
		spares[i] = s.ownedCapacity(i + 1 - len(history))
		for _, o := range past {
			spares[i] -= float64(o.Parcels)
			total += float64(o.Parcels)
		}
	}
	slices.Sort(spares)
	kept := spares[:int(math.Ceil(shape.Keep*float64(len(spares))-1e-9))]
	parcels := s.ownedCapacity(day)
	for _, spare := range kept {
		parcels -= spare / float64(len(kept))
	}
	largest := unlimited
	for _, f := range s.Strategy.Fleets {
		largest = min(largest, f.Vehicle.Capacity)
	}
	placed := 0
	sum := 0.0
	for _, square := range squares {
		// Rounding the running sum keeps the total. A square is cut into orders that every vehicle can carry.
		sum += max(parcels, 0) * float64(square.Parcels) / total
		left := int(math.Round(sum)) - placed
		for pieces := int(max(math.Ceil(float64(left)/largest), 1)); left > 0; pieces-- {
			o := Order{
				ID: fmt.Sprint("stand-in-", len(orders)+1), Place: square.Place, Parcels: left / pieces,
				Day: day, Placed: s.Calendar.Start, Latest: unlimited,
			}
			orders = append(orders, o)
			placed += o.Parcels
			left -= o.Parcels
		}
	}
	return orders
}

// ownedCapacity returns one load of each vehicle owned on a day. Vehicles without a capacity count
// for nothing, which leaves the stand-in day at the trimmed mean of the highest demands.
func (s *Scenario) ownedCapacity(day int) (parcels float64) {
	for _, f := range s.Strategy.Fleets {
		if !math.IsInf(f.Vehicle.Capacity, 1) {
			parcels += float64(f.Owned(day)) * f.Vehicle.Capacity
		}
	}
	return parcels
}

// squares returns the centre and the parcels of each square of a grid over the orders. A matrix
// has no map, so there the centres are locations that lie far from each other.
func (s *Scenario) squares(orders []Order, grid int) []Order {
	var squares []Order
	if s.Travel.Metric == "matrix" {
		gaps := slices.Repeat([]float64{unlimited}, len(orders))
		nearest := make([]int, len(orders))
		for next := 0; len(squares) < grid*grid && gaps[next] > 0; next = slices.Index(gaps, slices.Max(gaps)) {
			for i, o := range orders {
				if d := s.Travel.Distance(orders[next].Place, o.Place); d < gaps[i] {
					gaps[i], nearest[i] = d, len(squares)
				}
			}
			squares = append(squares, Order{Place: orders[next].Place})
		}
		for i, o := range orders {
			squares[nearest[i]].Parcels += o.Parcels
		}
		return squares
	}
	low, high := orders[0].Place, orders[0].Place
	for _, o := range orders {
		low = Place{X: min(low.X, o.Place.X), Y: min(low.Y, o.Place.Y)}
		high = Place{X: max(high.X, o.Place.X), Y: max(high.Y, o.Place.Y)}
	}
	width, height := max(high.X-low.X, 1e-9)/float64(grid), max(high.Y-low.Y, 1e-9)/float64(grid)
	squares = make([]Order, grid*grid)
	for _, o := range orders {
		column, row := min(int((o.Place.X-low.X)/width), grid-1), min(int((o.Place.Y-low.Y)/height), grid-1)
		square := &squares[row*grid+column]
		square.Place = Place{X: low.X + (float64(column)+0.5)*width, Y: low.Y + (float64(row)+0.5)*height}
		square.Parcels += o.Parcels
	}
	return squares
}
