package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lastmile/lastmile/report/internal/sensitivity"
)

// A Doubt is the columns that the summary gains where inputs are uncertain.
type Doubt struct {
	Draws  int     `col:"draws,nullzero"`
	Chance float64 `col:"chance_cheapest"`
	Regret float64 `col:"expected_regret"`
	P05    float64 `col:"cost_per_parcel_p05"`
	P95    float64 `col:"cost_per_parcel_p95"`
}

// A Draw is one value of each of a scenario's uncertain inputs.
type Draw struct {
	Scenario string
	Number   int
	Values   map[string]float64
}

// An Influence is how much one input matters to a comparison.
type Influence struct {
	Cheapest string  `col:"cheapest"`
	RunnerUp string  `col:"runner_up"`
	Input    string  `col:"input"`
	Share    float64 `col:"variance_share"` // of the difference between the two
	Worth    float64 `col:"value_of_knowing"`

	Leader *Cell // the cheapest
}

// Inputs lists the uncertain keys of some draws.
func Inputs(draws []Draw) (keys []string) {
	for _, d := range draws {
		for key := range d.Values {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	slices.Sort(keys)
	return keys
}

// weighDoubt works out all that comes from the draws.
func (t *Table) weighDoubt() {
	none := math.NaN()
	for _, c := range t.Cells {
		c.Doubt = Doubt{0, none, none, none, none}
	}
	t.Influences = nil
	if len(t.Draws) == 0 {
		return
	}
	for _, comparison := range t.Comparisons() {
		cells := slices.Concat(comparison.Ranked, comparison.Unranked)
		o := t.outcomesOf(cells)
		if len(o.draws) == 0 {
			continue
		}
		for i, c := range cells {
			c.Doubt.Draws = len(o.draws)
			c.Doubt.Chance = o.chance(i)
			if costs := slices.DeleteFunc(slices.Clone(o.costs[i]), math.IsNaN); len(costs) > 0 {
				slices.Sort(costs)
				c.Doubt.P05 = stat.Quantile(0.05, stat.Empirical, costs, nil)
				c.Doubt.P95 = stat.Quantile(0.95, stat.Empirical, costs, nil)
			}
		}
		t.weighChoice(comparison.Ranked, o)
	}
}

// weighChoice finds the regret of each ranked cell, and the inputs that the choice among them turns on.
func (t *Table) weighChoice(ranked []*Cell, o outcomes) {
	o = o.among(len(ranked))
	if len(ranked) == 0 || len(o.draws) == 0 {
		return
	}
	// A draw counts by its parcels, as it does in the cost per parcel.
	weights := make([]float64, len(o.draws))
	for _, parcels := range o.parcels {
		floats.Add(weights, parcels)
	}
	floats.Scale(1/stat.Mean(weights, nil), weights)
	regrets := make([][]float64, len(ranked))
	for d, weight := range weights {
		least := math.Inf(1)
		for _, costs := range o.costs {
			least = min(least, costs[d])
		}
		for i, costs := range o.costs {
			regrets[i] = append(regrets[i], weight*(costs[d]-least))
		}
	}
	for i, c := range ranked {
		c.Doubt.Regret = stat.Mean(regrets[i], nil)
	}
	if len(ranked) > 1 {
		t.addInfluences(ranked, o, regrets)
	}
}

func (t *Table) addInfluences(ranked []*Cell, o outcomes, regrets [][]float64) {
	keys := Inputs(o.draws)
	inputs := make([][]float64, len(keys))
	for i, key := range keys {
		for _, d := range o.draws {
			inputs[i] = append(inputs[i], d.Values[key])
		}
	}
	shares := slices.Repeat([]float64{math.NaN()}, len(keys))
	worth := shares
	if model := sensitivity.New(inputs); model != nil {
		shares = model.Shares(floats.SubTo(make([]float64, len(o.draws)), o.costs[1], o.costs[0]))
		worth = model.Worth(regrets)
	}
	var rows []Influence
	for i, key := range keys {
		// No one input can be worth more than knowing them all.
		most := ranked[0].Doubt.Regret
		rows = append(rows, Influence{
			t.Name(ranked[0]), t.Name(ranked[1]), key, shares[i], min(worth[i], most), ranked[0],
		})
	}
	slices.SortStableFunc(rows, func(a, b Influence) int { return cmp.Compare(b.Share, a.Share) })
	t.Influences = append(t.Influences, rows...)
}
