package plausible

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/scenario/internal/demand"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

func TestOnlyWhatCannotBeRightIsNoticed(t *testing.T) {
	square := func(v float64) [][]float64 { return [][]float64{{0, v}, {v, 0}} }
	zonesAt := func(x float64) (zones weighted.List[demand.Zone]) {
		zones.Add(demand.Zone{Centre: geo.Place{X: x}, Spread: 2}, 1)
		return zones
	}
	for i, test := range []struct {
		check func(*Checker)
		want  string
	}{
		{func(c *Checker) { c.Vehicle("van", 30) }, ""},
		{func(c *Checker) { c.Vehicle("van", 0.03) }, "vehicle.van.speed is 0.0300 km/h"},
		{func(c *Checker) { c.Matrices("f", square(5), square(600)) }, ""},
		{func(c *Checker) { c.Matrices("f", square(5), square(10)) }, "1800 km/h"},
		{func(c *Checker) { c.Zones(zonesAt(5)) }, ""},
		{func(c *Checker) { c.Zones(zonesAt(500)) }, "100% of the orders are over 100 km"},
	} {
		got := ""
		test.check(&Checker{
			Space:      &geo.Space{KmPerUnit: 1, Labels: []string{"a", "b"}},
			Facilities: map[string]geo.Place{"depot": {}},
			Notice:     func(format string, args ...any) { got += fmt.Sprintf(format, args...) },
		})
		if !strings.Contains(got, test.want) || test.want == "" && got != "" {
			t.Errorf("case %d: got %q, want %q", i, got, test.want)
		}
	}
}
