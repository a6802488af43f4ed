package orderlog

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/scenario/internal/geo"
)

func TestEveryRowIsAccountedFor(t *testing.T) {
	const text = "id,x,y,day,parcels\na,1,1,1,2\na,1,1,1,3\nb,50,1,1,1\nc,oops,1,1,1\nd,2,2,3,1\n"
	options := Options{Area: Everywhere(), Cutoff: math.NaN(), End: 72000, Repeated: "merge", SkipBad: true}
	options.Area.Radius = 10
	log := fixture.Must(Read("f", []byte(text), &geo.Space{KmPerUnit: 1}, options))(t)
	if log.Rows != 5 || log.Merged != 1 || log.Outside != 1 || log.Skipped != 1 {
		t.Errorf("got %+v, want 5 rows with one each merged, outside and skipped", log)
	}
	if len(log.Days) != 3 || log.Days[0][0].Parcels != 5 || len(log.Days[1]) != 0 || log.Days[2][0].ID != "d" {
		t.Errorf("got the days %v", log.Days)
	}
}

func TestTheCutoffPassesAnOrderToTheNextDay(t *testing.T) {
	const text = "x,y,placed\n1,1,2024-03-01 09:00\n1,1,2024-03-01 19:00\n"
	options := Options{Area: Everywhere(), Cutoff: 18 * 3600, End: 72000}
	log := fixture.Must(Read("f", []byte(text), &geo.Space{KmPerUnit: 1}, options))(t)
	if DateOf(log.First) != "2024-03-01" || len(log.Days) != 2 || log.Days[1][0].Placed != -5*3600 {
		t.Errorf("got %v from %s", log.Days, DateOf(log.First))
	}
}
