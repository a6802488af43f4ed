// Package spacefill draws values from ranges, so that few draws cover all their combinations evenly.
package spacefill

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/samplemv"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// A Range is even, or triangular if it has a mode. Low is less than High.
type Range struct {
	Low, High float64
	Mode      float64 // NaN if there is none
	Whole     bool    // it has only whole numbers
}

// Centre returns the mode, or else the middle.
func (r Range) Centre() float64 {
	centre := r.Mode
	if math.IsNaN(centre) {
		centre = (r.Low + r.High) / 2
	}
	if r.Whole {
		return math.Round(centre)
	}
	return centre
}

// quantile returns the value below which the share u of the range lies.
func (r Range) quantile(u float64) float64 {
	low, high := r.Low, r.High
	if r.Whole { // each end gets all that rounds to it
		low -= 0.5
		high += 0.5
	}
	x := low + u*(high-low)
	if !math.IsNaN(r.Mode) {
		x = distuv.NewTriangle(low, high, r.Mode, nil).Quantile(u)
	}
	if r.Whole {
		x = math.Round(x)
	}
	return min(max(x, r.Low), r.High)
}

// Draw returns a value of each range for each draw, from Halton's sequence with its digits scrambled by the seed.
// More draws begin with the same ones.
func Draw(ranges []Range, draws int, seed uint64) [][]float64 {
	cube := mat.NewDense(draws, len(ranges), nil)
	samplemv.Halton{
		Kind: samplemv.Owen, Q: distmv.NewUnitUniform(len(ranges), nil), Src: stream.New(seed, "uncertain"),
	}.Sample(cube)
	values := make([][]float64, draws)
	for d := range values {
		for i, r := range ranges {
			values[d] = append(values[d], r.quantile(cube.At(d, i)))
		}
	}
	return values
}
