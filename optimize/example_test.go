package optimize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lastmile/lastmile/optimize"
)

// One van, which holds two parcels, serves three corners of a 3 by 4 rectangle from the fourth.
func ExampleSolve() {
	problem := &optimize.Problem{
		Travel: []optimize.Travel{{
			Points: []optimize.Point{{X: 0, Y: 0}, {X: 3, Y: 0}, {X: 3, Y: 4}, {X: 0, Y: 4}},
		}},
		Facilities: []optimize.Facility{{Place: 0}},
		Fleets: []optimize.Fleet{
			{Count: optimize.AtMost(1), Capacity: optimize.AtMost(2), Pace: 1, DistanceCost: 1},
		},
		Orders: []optimize.Order{
			{Place: 1, Size: 1, Latest: optimize.AtMost(5)},
			{Place: 2, Size: 1, Latest: optimize.AtMost(12)},
			{Place: 3, Size: 1},
		},
	}
	result, err := optimize.Solve(context.Background(), problem, optimize.Settings{Iterations: 1000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", result.Cost)
	for _, trip := range result.Routes[0].Trips {
		fmt.Println("load at", trip.Load, "for orders", trip.Orders)
	}
	// Output:
	// cost 18
	// load at 0 for orders [0]
	// load at 6 for orders [1 2]
}
