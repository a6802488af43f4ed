package policy_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// Route turns any choice of orders into trips, which is most of what a policy of one's own needs.
func ExampleObservation_Route() {
	sweep, err := scenario.Load("starter", "strategy=vans")
	if err != nil {
		log.Fatal(err)
	}
	obs := &policy.Observation{
		Scenario: sweep.Cells[0].Scenario,
		Day:      1, Now: 8 * 3600, Next: 9 * 3600,
		Fleets:  []policy.FleetState{{Limit: 2}},
		Through: []int{0},
	}
	for i, id := range []string{"a", "b", "c"} {
		o := scenario.Order{ID: id, Place: scenario.Place{X: float64(i)}, Parcels: 1, Day: 1, Latest: math.Inf(1)}
		obs.Orders = append(obs.Orders, policy.Order{Order: o, Due: 1, Hub: -1})
	}
	trips, err := obs.Route(context.Background(), obs.Orders)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(trips), "trip with", len(trips[0].Stops), "stops")
	// Output: 1 trip with 3 stops
}
