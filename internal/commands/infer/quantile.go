package infer

import (
	"math"
	"slices"
)

// quantile returns the value that a share q of the values lie below. There must be some.
func quantile(values []float64, q float64) float64 {
	return quantileOf(values, q, func(v float64) float64 { return v })
}

func quantileOf[T any](items []T, q float64, of func(T) float64) float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = of(item)
	}
	slices.Sort(values)
	return values[int(math.Round(q*float64(len(values)-1)))]
}
