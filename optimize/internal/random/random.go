// Package random is the search's generator, wyrand. The search draws dozens of numbers a microsecond,
// and unlike math/rand's methods these inline.
package random

import (
	"math"
	"math/bits"
)

// A Source is a stream of random numbers.
type Source struct{ state uint64 }

// New returns the stream of a seed.
func New(seed uint64) *Source { return &Source{Mix(seed)} }

// Mix scrambles the bits of x.
func Mix(x uint64) uint64 {
	r := Source{x}
	return r.next()
}

func (r *Source) next() uint64 {
	r.state += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(r.state, r.state^0xe7037ed1a0b428db)
	return hi ^ lo
}

// Below returns an integer in [0, n).
func (r *Source) Below(n int) int { return int((r.next() >> 32) * uint64(n) >> 32) }

// Fraction returns a number in [0, 1).
func (r *Source) Fraction() float64 { return float64(int64(r.next()>>11)) / (1 << 53) }

// Chance returns true with probability p.
func (r *Source) Chance(p float64) bool { return r.Fraction() < p }

// Exponential returns one of 4,096 evenly spaced quantiles of the exponential distribution with mean 1.
// A logarithm would take as long as placing an order.
func (r *Source) Exponential() float64 { return float64(exponentials[r.next()>>52]) }

var exponentials = func() (quantiles [1 << 12]float32) {
	for i := range quantiles {
		quantiles[i] = float32(-math.Log((float64(i) + 0.5) / float64(len(quantiles))))
	}
	return quantiles
}()

// Bits returns 64 random bits.
func (r *Source) Bits() uint64 { return r.next() }

// Shuffle puts the list in a random order.
func (r *Source) Shuffle(list []int32) {
	for i := len(list) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		list[i], list[j] = list[j], list[i]
	}
}
