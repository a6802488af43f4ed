// Package stats estimates costs per parcel from independent units, such as days.
package stats

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Sample holds each unit's cost and parcels.
type Sample struct{ Cost, Parcels []float64 }

// An Estimate is a value and its standard error, which is NaN if the units are too few to tell it.
type Estimate struct {
	Value, Error float64
	Units        int
	Empty        int // of the units: those with no cost and no parcels, which say nothing about the value

	// Sequential makes its intervals hold at all the looks of [NextLook] together, and so wherever a run stops.
	Sequential bool

	pooledFreedom float64 // of an error that also covers the draws; otherwise 0
}

// minServing is the fewest units with parcels that give an interval.
const minServing = 2

// maxMore is the number of further units from which a difference counts as never settled.
const maxMore = 1_000_000_000

// rounding is the share of a cost below which a difference comes from the order of the sums.
const rounding = 1e-12

func (s Sample) emptyAt(unit int) bool { return s.Cost[unit] == 0 && s.Parcels[unit] == 0 }

// serving counts the units with parcels.
func (s Sample) serving() int {
	return floats.Count(func(parcels float64) bool { return parcels > 0 }, s.Parcels)
}

// linearised returns all cost over all parcels, and each unit's first-order share in its error.
func (s Sample) linearised() (ratio float64, shares []float64) {
	parcels := floats.Sum(s.Parcels)
	ratio = floats.Sum(s.Cost) / parcels
	for i, cost := range s.Cost {
		shares = append(shares, (cost-ratio*s.Parcels[i])/parcels)
	}
	return ratio, shares
}

// estimate finds the error of a value from each unit's share in it. The shares sum to zero.
func estimate(value float64, shares []float64, samples ...Sample) Estimate {
	e := Estimate{Value: value, Error: math.NaN(), Units: len(shares)}
	if math.IsInf(value, 0) {
		e.Value = math.NaN()
	}
	for unit := range shares {
		if !slices.ContainsFunc(samples, func(s Sample) bool { return !s.emptyAt(unit) }) {
			e.Empty++
		}
	}
	if !slices.ContainsFunc(samples, func(s Sample) bool { return s.serving() < minServing }) {
		n := float64(e.Units - e.Empty)
		e.Error = math.Sqrt(floats.Dot(shares, shares) * n / (n - 1))
	}
	return e
}

// Ratio estimates the cost per parcel by the delta method.
func Ratio(s Sample) Estimate {
	ratio, shares := s.linearised()
	return estimate(ratio, shares, s)
}

// Difference estimates a's cost per parcel less b's. The samples hold the same units in the same order.
func Difference(a, b Sample) Estimate {
	x, shares := a.linearised()
	y, others := b.linearised()
	floats.Sub(shares, others)
	if math.Abs(x-y) < rounding*x {
		y = x
	}
	return estimate(x-y, shares, a, b)
}

// Pairs returns the number of intervals that must hold together when cells are ranked. Only those
// against the cheapest are shown, but the same data pick the cheapest, so it could be any pair.
func Pairs(cells int) int { return cells * (cells - 1) / 2 }

func students(freedom float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: freedom} }

func (e Estimate) freedom() float64 { return cmp.Or(e.pooledFreedom, float64(e.Units-e.Empty-1)) }

// tail returns the chance that each of so many intervals may lie wholly above the truth.
func (e Estimate) tail(intervals int) float64 {
	if e.Sequential {
		return 0.025 / float64(intervals) * lookShare(float64(e.Units))
	}
	return 0.025 / float64(intervals)
}

// Interval returns one of so many intervals that hold together at 95%, or NaN if there is none. It
// follows Bonferroni's rule, which unlike Tukey's lets each pair have its own variance.
func (e Estimate) Interval(intervals int) (low, high float64) {
	if math.IsNaN(e.Error) {
		return math.NaN(), math.NaN()
	}
	half := students(e.freedom()).Quantile(1-e.tail(intervals)) * e.Error
	return e.Value - half, e.Value + half
}

// MoreUnits returns how many more units would leave zero out of the interval four times in five,
// were the true value the one seen. It is 0 if zero is out already, and NaN if there is no telling,
// as when the error covers draws or looks too.
func (e Estimate) MoreUnits(intervals int) float64 {
	low, high := e.Interval(intervals)
	if low > 0 || high < 0 {
		return 0
	}
	if math.IsNaN(low) || e.Value == 0 || e.Sequential || e.pooledFreedom > 0 {
		return math.NaN()
	}
	have := float64(e.Units - e.Empty)
	power := distuv.UnitNormal.Quantile(0.8)
	settles := func(more int) bool {
		n := have + float64(more)
		reach := math.Abs(e.Value)/(e.Error*math.Sqrt(have/n)) - power
		return more > 0 && reach > 0 && students(n-1).Survival(reach) <= e.tail(intervals)
	}
	more := sort.Search(maxMore, settles)
	if more == maxMore {
		return math.NaN()
	}
	return math.Ceil(float64(more) * float64(e.Units) / have) // empty units will come as often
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
