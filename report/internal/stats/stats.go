// Package stats estimates costs per parcel from independent units, such as days.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Sample holds each unit's cost and parcels.
type Sample struct{ Cost, Parcels []float64 }

// An Estimate is a value, its standard error, and the units behind it. With fewer than MinUnits,
// the error is NaN.
type Estimate struct {
	Value, Error float64
	Units        int
}

// MinUnits is the fewest units that give an interval.
const MinUnits = 2

// linearised returns all cost over all parcels, and each unit's first-order share in its error.
func (s Sample) linearised() (ratio float64, residuals []float64) {
	ratio = floats.Sum(s.Cost) / floats.Sum(s.Parcels)
	mean := floats.Sum(s.Parcels) / float64(len(s.Parcels))
	for i, cost := range s.Cost {
		residuals = append(residuals, (cost-ratio*s.Parcels[i])/mean)
	}
	return ratio, residuals
}

func estimate(value float64, residuals []float64) Estimate {
	e := Estimate{value, math.NaN(), len(residuals)}
	if math.IsInf(value, 0) {
		e.Value = math.NaN()
	} else if e.Units >= MinUnits {
		e.Error = stat.StdDev(residuals, nil) / math.Sqrt(float64(e.Units))
	}
	return e
}

// Ratio estimates the cost per parcel by the delta method.
func Ratio(s Sample) Estimate { return estimate(s.linearised()) }

// Difference estimates a's cost per parcel less b's. The samples hold the same units in the same order.
func Difference(a, b Sample) Estimate {
	x, residuals := a.linearised()
	y, others := b.linearised()
	floats.Sub(residuals, others)
	return estimate(x-y, residuals)
}

func critical(units float64, comparisons int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: units - 1}.Quantile(1 - 0.025/float64(comparisons))
}

// Interval returns a 95% interval that holds together with those of other comparisons, by
// Bonferroni's rule. It is NaN if there are too few units.
func (e Estimate) Interval(comparisons int) (low, high float64) {
	if e.Units < MinUnits {
		return math.NaN(), math.NaN()
	}
	half := critical(float64(e.Units), comparisons) * e.Error
	return e.Value - half, e.Value + half
}

// MoreUnits returns how many more units would leave zero out of the interval four times in five,
// were the true value the one seen. It is 0 if zero is out already, and NaN if there is no telling.
func (e Estimate) MoreUnits(comparisons int) float64 {
	low, high := e.Interval(comparisons)
	if low > 0 || high < 0 {
		return 0
	}
	if math.IsNaN(low) || e.Value == 0 {
		return math.NaN()
	}
	have, power := float64(e.Units), distuv.UnitNormal.Quantile(0.8)
	for n := have + 1; n < 1e9; n = math.Ceil(n * 1.01) {
		if (critical(n, comparisons)+power)*e.Error*math.Sqrt(have/n) <= math.Abs(e.Value) {
			return n - have
		}
	}
	return math.NaN()
}

// Variation returns the coefficient of variation, or NaN for fewer than two values.
func Variation(values []float64) float64 {
	if len(values) < 2 {
		return math.NaN()
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	return deviation / mean
}

// WorstMean returns the mean of the highest 5% of the values, their number rounded up.
func WorstMean(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return stat.Mean(sorted[len(sorted)-(len(sorted)+19)/20:], nil)
}
