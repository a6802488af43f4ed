package display

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Figure(1234.56), "1235"},
		{Figure(-0.01234), "-0.012"},
		{Money(12.346, ""), "12.35"},
		{Interval(math.NaN(), math.NaN()), None},
		{Share(1), "100%"},
		{Share(0.9996), "99.96%"},
		{Share(0.996), "99.6%"},
		{Share(0.95), "95%"},
		{Share(0.833), "83%"},
		{Share(0.0512), "5.1%"},
		{Share(0.01), "1%"},
		{Share(0.00000012), "0.000012%"},
		{PercentDown(0.98999), "98.99%"},
		{PercentDown(0.57), "57.00%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestAGridIsAlignedAndCannotSteerTheTerminal(t *testing.T) {
	g := Grid{Header: []string{"cell", "days"}}
	g.Add("\x1b[2Jvan", "4")
	if got, want := Printable(g.Text()), "cell     days\n?[2Jvan  4\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
