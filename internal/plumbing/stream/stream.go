// Package stream derives independent random streams from a seed, so that what one part of a run
// draws never depends on what another part does, or on when.
package stream

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/rand/v2"
)

// Seed derives the seed for a purpose at the given indexes, such as a replication and a day.
func Seed(seed uint64, purpose string, indexes ...int) uint64 {
	key := binary.LittleEndian.AppendUint64(nil, seed)
	key = append(append(key, purpose...), 0)
	for _, i := range indexes {
		key = binary.LittleEndian.AppendUint64(key, uint64(i))
	}
	sum := sha256.Sum256(key)
	return binary.LittleEndian.Uint64(sum[:])
}

// New returns the generator for [Seed] of the same arguments.
func New(seed uint64, purpose string, indexes ...int) *rand.Rand {
	return rand.New(rand.NewPCG(Seed(seed, purpose, indexes...), seed))
}

// Uniform returns one number in [0, 1) for a purpose.
func Uniform(seed uint64, purpose string) float64 {
	return float64(Seed(seed, purpose)>>11) / (1 << 53)
}

// Lognormal draws a factor of mean 1 with the given coefficient of variation.
func Lognormal(rng *rand.Rand, cv float64) float64 {
	variance := math.Log1p(cv * cv)
	return math.Exp(math.Sqrt(variance)*rng.NormFloat64() - variance/2)
}
