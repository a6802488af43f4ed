package modeltest

import (
	"testing"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

func TestThePlainProblemsUseNoFeatureButSeveralTrips(t *testing.T) {
	for _, in := range []*model.Input{Rectangle(), Line(5)} {
		if got := model.New(in).Has; got != (model.Features{SeveralTrips: true}) {
			t.Errorf("got %+v", got)
		}
	}
}
