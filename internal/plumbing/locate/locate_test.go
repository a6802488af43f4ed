package locate

import (
	"math"
	"math/rand/v2"
	"testing"
)

// plants is a facility location problem, whose choices are priced exactly and need no routes.
type plants struct {
	opening, room []float64
	serving       [][]float64 // by customer and site
	demand        float64
}

func drawPlants(rng *rand.Rand, sites int) plants {
	p := plants{demand: 30}
	for range sites {
		p.opening, p.room = append(p.opening, 50+50*rng.Float64()), append(p.room, 8+4*rng.Float64())
	}
	for range 20 {
		row := make([]float64, sites)
		for k := range row {
			row[k] = 30 * rng.Float64()
		}
		p.serving = append(p.serving, row)
	}
	return p
}

func (p plants) admits(open []bool) bool {
	room := 0.0
	for k, r := range p.room {
		if open[k] {
			room += r
		}
	}
	return room >= p.demand
}

func (p plants) cost(open []bool) (cost float64) {
	for k, c := range p.opening {
		if open[k] {
			cost += c
		}
	}
	for _, row := range p.serving {
		least := math.Inf(1)
		for k, c := range row {
			if open[k] {
				least = min(least, c)
			}
		}
		cost += least
	}
	return cost
}

func (p plants) exhaustive() float64 {
	least, open := math.Inf(1), make([]bool, len(p.room))
	for set := range 1 << len(open) {
		for k := range open {
			open[k] = set>>k&1 == 1
		}
		if p.admits(open) {
			least = min(least, p.cost(open))
		}
	}
	return least
}

func TestSearchEqualsExhaustiveSearchWithinItsBudget(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		plants, spent := drawPlants(rng, 10), 0.0
		p := Problem[int]{Sites: 10, Trials: 400, Finish: 0.4, Admits: plants.admits}
		p.Route = func(open []bool, _ int, share float64) (int, float64, error) {
			spent += share
			if !plants.admits(open) {
				t.Fatalf("seed %d: routed %v, which cannot hold the demand", seed, open)
			}
			return 0, plants.cost(open), nil
		}
		// An estimate that is off by up to 3% should stand in for most of the trials.
		if seed%2 == 1 {
			p.Trials, p.Estimate = 30, func(open []bool) float64 { return plants.cost(open) * (1 + 0.03*rng.Float64()) }
		}
		best, err := Search(p, rng)
		if err != nil {
			t.Fatal(err)
		}
		if want := plants.exhaustive(); best.Cost != want || math.Abs(spent-1) > 1e-9 {
			t.Errorf("seed %d: cost %g for %g of the budget; want %g for all of it", seed, best.Cost, spent, want)
		}
	}
}
