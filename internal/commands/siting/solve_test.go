package siting

import (
	"flag"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

var grids = flag.Int("grids", 25, "random small grids to compare with exhaustive search")

// leastTours tries every choice of stops for every truck, and checks by Hall's condition that the loads fit.
func leastTours(amounts []float64, payload float64) float64 {
	total := 0.0
	for _, a := range amounts {
		total += a
	}
	trucks, least := int(math.Ceil(total/payload-1e-9)), math.Inf(1)
	sets := make([]uint, len(amounts)) // the trucks that visit each stop
	var try func(i int)
	try = func(i int) {
		length := 0.0
		for truck := range trucks {
			stops := 0
			for _, set := range sets[:i] {
				stops += int(set >> truck & 1)
			}
			length += math.Sqrt(float64(1 + stops))
		}
		for group := uint(1); group < 1<<trucks; group++ {
			load := 0.0
			for k, set := range sets[:i] {
				if set&^group == 0 {
					load += amounts[k]
				}
			}
			if load > payload*float64(bits.OnesCount(group))+1e-9 || length >= least {
				return
			}
		}
		if i == len(amounts) {
			least = length
			return
		}
		for sets[i] = 1; sets[i] < 1<<trucks; sets[i]++ {
			try(i + 1)
		}
	}
	try(0)
	return least
}

func (p *Problem) near(a, b int) bool {
	rows, columns := a/p.Columns-b/p.Columns, a%p.Columns-b%p.Columns
	return max(rows, -rows, columns, -columns) <= p.Radius
}

// exhaust tries every set of up to most sites, and every assignment of the blocks to them.
func exhaust(p *Problem, most int) float64 {
	n, least := p.Rows*p.Columns, math.Inf(1)
	at := make([]int, n)
	var assign func(sites []int, b int)
	assign = func(sites []int, b int) {
		if b == n {
			cost := 0.0
			for _, c := range p.Carriers {
				amounts := make([]float64, n)
				for block, demand := range c.Demand {
					amounts[at[block]] += demand
				}
				stops := slices.DeleteFunc(amounts, func(a float64) bool { return a == 0 })
				cost += c.Cost * p.Scale * leastTours(stops, p.Payload)
			}
			least = min(least, cost)
			return
		}
		choices := slices.DeleteFunc(slices.Clone(sites), func(site int) bool { return !p.near(site, b) })
		hasDemand := slices.ContainsFunc(p.Carriers, func(c Carrier) bool { return c.Demand[b] > 0 })
		if len(choices) == 0 || slices.Contains(sites, b) || !hasDemand {
			choices = []int{b}
		}
		for _, at[b] = range choices {
			assign(sites, b+1)
		}
	}
	var choose func(sites []int, from int)
	choose = func(sites []int, from int) {
		assign(sites, 0)
		for b := from; b < n && len(sites) < most; b++ {
			if !slices.Contains(p.Forbidden, b) && !slices.Contains(p.Fixed, b) {
				choose(append(sites, b), b+1)
			}
		}
	}
	choose(slices.Clone(p.Fixed), 0)
	return least
}

func drawn(rng *rand.Rand, rows, columns, carriers int, share, largest float64) *Problem {
	scale := 0.765 * math.Sqrt(0.022*float64(rows*columns))
	p := &Problem{Rows: rows, Columns: columns, Radius: 1, Scale: scale, Payload: 6}
	for range carriers {
		c := Carrier{Demand: make([]float64, rows*columns), Cost: 1}
		for b := range c.Demand {
			if rng.Float64() < share {
				c.Demand[b] = rng.Float64() * largest
			}
		}
		p.Carriers = append(p.Carriers, c)
	}
	return p
}

func solved(t *testing.T, p *Problem, most int) (greedy, best []Plan) {
	t.Helper()
	greedy, best, err := Solve(t.Context(), p, most, false, rand.New(rand.NewPCG(1, 1)))
	if err != nil {
		t.Fatal(err)
	}
	for _, plan := range slices.Concat(greedy, best) {
		verify(t, p, plan)
	}
	return greedy, best
}

func verify(t *testing.T, p *Problem, plan Plan) {
	t.Helper()
	for b, at := range plan.ServedAt {
		covered := slices.ContainsFunc(plan.Sites, func(site int) bool { return p.near(site, b) })
		if covered != slices.Contains(plan.Sites, at) || !p.near(at, b) || !covered && at != b {
			t.Fatalf("block %d is served at %d, with the sites %v", b, at, plan.Sites)
		}
	}
	for k, c := range p.Carriers {
		owed, length, total := make([]float64, len(c.Demand)), 0.0, 0.0
		for b, demand := range c.Demand {
			owed[plan.ServedAt[b]], total = owed[plan.ServedAt[b]]+demand, total+demand
		}
		for _, truck := range plan.Trucks[k] {
			load := 0.0
			for _, drop := range truck {
				load, owed[drop.At] = load+drop.Amount, owed[drop.At]-drop.Amount
			}
			length += p.Scale * math.Sqrt(float64(1+len(truck)))
			if load > p.Payload+1e-6 {
				t.Fatalf("a truck carries %g", load)
			}
		}
		delivered := slices.Max(owed) <= 1e-6 && slices.Min(owed) >= -1e-6
		fewest := int(math.Ceil(total/p.Payload - 1e-9))
		if !delivered || math.Abs(length-plan.Distances[k]) > 1e-9 || len(plan.Trucks[k]) != fewest {
			t.Fatalf("%d trucks for %g leave %v owed, over %g km stated as %g",
				len(plan.Trucks[k]), total, owed, length, plan.Distances[k])
		}
	}
}

func TestEqualsExhaustiveSearch(t *testing.T) {
	for seed := range *grids {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		p := drawn(rng, 3, 5, 2, 0.3, []float64{3, 5, 8}[seed%3])
		p.Carriers[1].Cost = 2
		if seed%4 == 0 {
			p.Forbidden, p.Fixed = []int{6, 7}, []int{4}
		}
		if slices.ContainsFunc(p.Carriers, func(c Carrier) bool {
			trucks, _ := (&loader{payload: 6}).fleet(newSolver(p, rng).alone(&c))
			return trucks > 4
		}) {
			continue // too many for the reference
		}
		_, best := solved(t, p, 2)
		for i, plan := range best {
			if want := exhaust(p, len(p.Fixed)+i); math.Abs(plan.Cost-want) > 1e-6 {
				t.Errorf("seed %d, %d centres: %g, and the best is %g", seed, len(p.Fixed)+i, plan.Cost, want)
			}
		}
	}
}

func (s *solver) alone(c *Carrier) []Drop {
	s.assign(layout{})
	return s.stopsOf(c)
}

// The instances are drawn as in the study's Table 6. Run with -v -grids 200 for the mean gain over 50.
func TestNeverWorseThanTheGreedyRule(t *testing.T) {
	var gains [6]float64
	n := *grids / 4
	for seed := range n {
		greedy, best := solved(t, drawn(rand.New(rand.NewPCG(uint64(seed), 3)), 10, 10, 3, 0.1, 3), 5)
		for i := range best {
			gains[i] += 100 * (1 - best[i].Cost/greedy[i].Cost) / float64(n)
			if best[i].Cost > greedy[i].Cost+1e-9 || i > 0 && best[i].Cost > best[i-1].Cost+1e-9 {
				t.Errorf("seed %d, %d centres: %g against the rule's %g", seed, i, best[i].Cost, greedy[i].Cost)
			}
		}
	}
	if t.Logf("mean gain in %% over %d instances, for 0 to 5 centres: %.2f", n, gains); gains[5] <= 0 {
		t.Error("the search gains nothing")
	}
}

func TestLargeLoadsAreSplitCorrectly(t *testing.T) {
	for seed := range uint64(5) {
		solved(t, drawn(rand.New(rand.NewPCG(seed, 4)), 6, 6, 1, 0.9, float64(2+4*seed)), 2)
	}
}

func TestTheRuleGoesWhereMostStopsLieAround(t *testing.T) {
	carrier := Carrier{Cost: 1, Demand: []float64{1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1}}
	p := &Problem{Rows: 3, Columns: 5, Radius: 1, Scale: 1, Payload: 100, Carriers: []Carrier{carrier}}
	greedy, _ := solved(t, p, 1)
	if !slices.Equal(greedy[1].Sites, []int{8}) || math.Abs(greedy[1].Cost-math.Sqrt(3)) > 1e-9 {
		t.Errorf("got %v at %g", greedy[1].Sites, greedy[1].Cost)
	}
}
