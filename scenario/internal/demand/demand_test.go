package demand

import (
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario/internal/geo"
)

func TestDaysFollowTheCycleAndTheZones(t *testing.T) {
	space := &geo.Space{KmPerUnit: 1}
	zones := fixture.Must(ReadZones("f", []byte("x,y,weight\n1,2,5\n9,9,0\n"), space, 0))(t)
	m := Model{Space: space, Zones: zones, PerDay: []float64{3, 5}, Intervals: 1}
	m.Parcels.Add(2, 1)
	m.Arrivals.Add(0, 1)
	for day, want := range map[int]int{0: 5, 1: 3, 2: 5, 3: 3} {
		orders := m.Draw(1, day)
		if len(orders) != want {
			t.Errorf("day %d has %d orders, want %d", day, len(orders), want)
		}
		for _, o := range orders {
			if o.Place != (geo.Place{X: 1, Y: 2}) || o.Parcels != 2 {
				t.Errorf("got %+v, want 2 parcels in the only zone with a weight", o)
			}
		}
	}
}
