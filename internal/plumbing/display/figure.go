// Package display writes numbers and tables for people to read.
package display

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// None stands for a figure that does not apply.
const None = "–"

// Figure writes a number to about four significant digits, and NaN as a dash.
func Figure(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return None
	case size >= 1000:
		return fmt.Sprintf("%.0f", x)
	case size >= 100:
		return fmt.Sprintf("%.1f", x)
	case size >= 10:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.3f", x)
}

// Money writes an amount and its currency, which may be empty.
func Money(x float64, currency string) string { return strings.TrimSpace(Figure(x) + " " + currency) }

// Percent writes a share to a tenth of a per cent.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return None
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// Share writes a share in per cent, with the fewest decimals that give two significant digits and keep
// it apart from 100%.
func Share(share float64) string {
	percent := 100 * share
	decimals := 0
	if gap := min(percent, 100-percent); gap > 0 && gap < 10 {
		decimals = 1 - int(math.Floor(math.Log10(gap)))
		if percent > 50 {
			decimals--
		}
	}
	text := strconv.FormatFloat(percent, 'f', decimals, 64)
	if decimals > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text + "%"
}

// PercentDown writes a share to a hundredth of a per cent, rounded down so that it never seems to reach a
// mark that it misses.
func PercentDown(share float64) string { return fmt.Sprintf("%.2f%%", math.Floor(1e4*share+1e-9)/100) }

// Interval writes the two ends of an interval, or a dash if there is none.
func Interval(low, high float64) string {
	if math.IsNaN(low) {
		return None
	}
	return Figure(low) + " to " + Figure(high)
}
