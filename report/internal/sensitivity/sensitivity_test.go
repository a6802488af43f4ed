package sensitivity

import (
	"math"
	"testing"
)

// grid returns every combination of three inputs, each with so many values evenly over -1 to 1.
func grid(n int) [][]float64 {
	inputs := make([][]float64, 3)
	for d := range n * n * n {
		for i, k := range []int{d % n, d / n % n, d / n / n} {
			inputs[i] = append(inputs[i], float64(2*k+1)/float64(n)-1)
		}
	}
	return inputs
}

func outcome(inputs [][]float64, f func(x, y, z float64) float64) (values []float64) {
	for d := range inputs[0] {
		values = append(values, f(inputs[0][d], inputs[1][d], inputs[2][d]))
	}
	return values
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) < 0.005) {
			t.Errorf("%s are %.4f, want %.4f", what, got, want)
			return
		}
	}
}

func TestSharesMatchArithmetic(t *testing.T) {
	// The variances of x, 3y² and xz are 1/3, 4/5 and 1/9. The last belongs to no input alone.
	inputs := grid(30)
	shares := New(inputs).Shares(outcome(inputs, func(x, y, z float64) float64 { return 7 + x + 3*y*y + x*z }))
	total := 1.0/3 + 4.0/5 + 1.0/9
	near(t, "the shares", shares, 1.0/3/total, 4.0/5/total, 0)
}

func TestWorthMatchesArithmetic(t *testing.T) {
	// The second option costs 0.5 + 2x + 0.4y more. Knowing x, it saves a mean of 0.75 in the 3/8 of the range
	// where x is below -0.25. Knowing y never changes the choice.
	inputs := grid(20)
	first := outcome(inputs, func(_, _, z float64) float64 { return 3 + z })
	second := outcome(inputs, func(x, y, z float64) float64 { return 3.5 + z + 2*x + 0.4*y })
	near(t, "the values", New(inputs).Worth([][]float64{first, second}), 0.75*3/8, 0, 0)
}

func TestFewDrawsAndFewValues(t *testing.T) {
	if New([][]float64{{1, 2, 3, 4}, {4, 1, 3, 2}}) != nil {
		t.Error("four draws tell two inputs apart")
	}
	inputs := [][]float64{{0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1}, {5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5}}
	near(t, "the shares", New(inputs).Shares(inputs[0]), 1, 0)
}
