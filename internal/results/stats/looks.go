package stats

import "math"

// A run that stops by what it sees looks at its units first when it has FirstLook, and then each time that they
// have grown by lookGrowth or more.
const (
	FirstLook  = 3
	lookGrowth = 1.5
)

// halfSpent is the number of looks that use half of the chance of error.
const halfSpent = 5

// NextLook returns the number of units at the look after that at n. The last look is at most, and takes the place
// of one that would come too soon before it.
func NextLook(n, most int) int {
	next := max(math.Ceil(float64(n)*lookGrowth), FirstLook)
	if next*lookGrowth > float64(most) {
		return most
	}
	return int(next)
}

// lookShare returns the share of the chance of error that a look at n units may use. It is what falls between
// n/lookGrowth and n on a curve that runs from 1 to 0, so the shares of all looks add up to 1 at most, however many
// there are. This is the error spending of Lan and DeMets, with Bonferroni's bound between the looks.
func lookShare(n float64) float64 {
	look := math.Log(max(n, FirstLook)/FirstLook) / math.Log(lookGrowth)
	return halfSpent/(halfSpent+look) - halfSpent/(halfSpent+look+1)
}
