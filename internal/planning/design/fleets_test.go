package design

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/scenario"
)

func fleetAt(rent float64) scenario.Fleet {
	return scenario.Fleet{Vehicle: &scenario.Vehicle{FixedCost: 10, RentalCost: rent}}
}

func TestNewsvendor(t *testing.T) {
	used := []int{3, 3, 4, 4, 4, 4, 5, 5, 5, 8}
	for rent, want := range map[float64]int{5: 0, 11: 3, 20: 4, 30: 5, 200: 8, math.Inf(1): 8} {
		if got := worthOwning(fleetAt(rent), used, false); got != want {
			t.Errorf("at a rent of %g: own %d, want %d", rent, got, want)
		}
	}
}

// With any number to hire, the days use two vans. Owning only two then strands orders, so a third is bought.
func TestAFleetThatCannotRentGrowsUntilItServesAll(t *testing.T) {
	s := &scenario.Scenario{Strategy: scenario.Strategy{Fleets: []scenario.Fleet{fleetAt(math.Inf(1))}}}
	player := func(_ context.Context, s *scenario.Scenario, _ [][]scenario.Order, _ uint64) (Outcome, error) {
		owned := s.Strategy.Fleets[0].Owned(1)
		outcome := Outcome{Cost: 10 * float64(owned), Used: [][]int{{max(owned, 2)}}}
		if owned == 2 {
			outcome.Unserved = 5
		}
		return outcome, nil
	}
	counts, err := (&sizing{scenario: s, player: player}).counts(t.Context())
	if err != nil || !slices.Equal(counts, []int{3}) {
		t.Errorf("got %v, %v", counts, err)
	}
}
