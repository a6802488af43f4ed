package record

import (
	"math"
	"testing"
)

func TestPlacesAreProjectedInStepsOfTenMetres(t *testing.T) {
	var plane Plane
	for _, c := range []struct {
		place Place
		want  [2]int
	}{
		{PlaceAt(1.234, -2, "", false), [2]int{123, -200}},
		{PlaceAt(math.NaN(), math.NaN(), "a location", false), [2]int{}},
		{PlaceAt(10, 60, "", true), [2]int{}},
		{PlaceAt(11, 61, "", true), [2]int{5560, 11120}}, // at 60° a degree east is half a degree north
	} {
		if got := plane.At(c.place); got != c.want {
			t.Errorf("%v is at %v, want %v", c.place, got, c.want)
		}
	}
}
