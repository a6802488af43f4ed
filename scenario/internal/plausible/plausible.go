// Package plausible notices input that is valid but cannot be right, such as metres read as kilometres.
package plausible

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastmile/lastmile/scenario/internal/geo"
)

// A Checker judges the places and speeds of one scenario.
type Checker struct {
	Space      *geo.Space
	Facilities map[string]geo.Place // by name
	Notice     func(format string, args ...any)
}

// facilityPlaces returns them in the order of the facilities' names.
func (c *Checker) facilityPlaces() (places []geo.Place) {
	for _, name := range slices.Sorted(maps.Keys(c.Facilities)) {
		places = append(places, c.Facilities[name])
	}
	return places
}

// rounded writes a figure to three significant digits, and never with an exponent.
func rounded(v float64) string {
	if v >= 100 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.*f", min(max(2-int(math.Floor(math.Log10(max(v, 1e-6)))), 0), 6), v)
}

// quantile sorts the values, and returns the one that a share q of them lie below.
func quantile(values []float64, q float64) float64 {
	slices.Sort(values)
	return values[int(math.Round(q*float64(len(values)-1)))]
}
