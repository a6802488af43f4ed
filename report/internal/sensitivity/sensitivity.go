// Package sensitivity finds how an outcome follows each uncertain input, from the draws that were played anyway.
//
// It fits the outcome as a sum of one polynomial for each input. An input's polynomial estimates the outcome's
// mean if only that input were known, which gives both its first-order share of the variance and the value of
// knowing it. The latter is the regression method of Strong, Oakley and Brennan.
package sensitivity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const (
	mostDegree   = 3
	drawsPerTerm = 3 // below which a polynomial would follow the noise
)

// A Model can fit any outcome of one set of draws.
type Model struct {
	terms  *mat.Dense // a row for each draw; each column has a mean of zero
	owners []int      // the input of each column
	inputs int
}

// New takes each input's value in each draw. It returns nil if the draws are too few to tell the inputs apart.
func New(inputs [][]float64) *Model {
	draws := len(inputs[0])
	degree := min(draws/(drawsPerTerm*len(inputs)), mostDegree)
	m := &Model{inputs: len(inputs)}
	var columns []float64
	for i, values := range inputs {
		distinct := len(slices.Compact(slices.Sorted(slices.Values(values))))
		mean, deviation := stat.MeanStdDev(values, nil)
		for power := 1; power <= min(degree, distinct-1); power++ {
			column := make([]float64, draws)
			for d, x := range values {
				column[d] = math.Pow((x-mean)/deviation, float64(power))
			}
			floats.AddConst(-stat.Mean(column, nil), column)
			columns = append(columns, column...)
			m.owners = append(m.owners, i)
		}
	}
	if columns == nil {
		return nil
	}
	m.terms = mat.DenseCopyOf(mat.NewDense(len(m.owners), draws, columns).T())
	return m
}

// effects returns, for each input and draw, how far that input alone moves the outcome from its mean.
func (m *Model) effects(outcome []float64) [][]float64 {
	centred := slices.Clone(outcome)
	floats.AddConst(-stat.Mean(outcome, nil), centred)
	var weights mat.VecDense
	err := weights.SolveVec(m.terms, mat.NewVecDense(len(centred), centred))
	effects := make([][]float64, m.inputs)
	for i := range effects {
		effects[i] = make([]float64, len(outcome))
	}
	for column, i := range m.owners {
		weight := math.NaN() // two inputs moved as one
		if err == nil {
			weight = weights.AtVec(column)
		}
		floats.AddScaled(effects[i], weight, mat.Col(nil, column, m.terms))
	}
	return effects
}

// Shares returns the share of the outcome's variance that each input explains alone. They are NaN if it does not vary.
func (m *Model) Shares(outcome []float64) (shares []float64) {
	for _, effect := range m.effects(outcome) {
		shares = append(shares, min(stat.Variance(effect, nil)/stat.Variance(outcome, nil), 1))
	}
	return shares
}

// Worth returns what one could expect to save by learning each input before choosing among the options, each of
// which has a cost in each draw.
func (m *Model) Worth(options [][]float64) []float64 {
	lowest := make([][]float64, m.inputs) // the least expected cost in each draw, given the input
	for i := range lowest {
		lowest[i] = slices.Repeat([]float64{math.Inf(1)}, len(options[0]))
	}
	blind := math.Inf(1)
	for _, costs := range options {
		mean := stat.Mean(costs, nil)
		blind = min(blind, mean)
		for i, effect := range m.effects(costs) {
			for d := range effect {
				lowest[i][d] = min(lowest[i][d], mean+effect[d])
			}
		}
	}
	worth := make([]float64, m.inputs)
	for i := range worth {
		worth[i] = max(blind-stat.Mean(lowest[i], nil), 0)
	}
	return worth
}
