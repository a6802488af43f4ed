package route

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A planner sets an option's window by this promise: from the moment that the window applies to, sortie k starts
// within k/carriers whole cycles.
func TestSortiesStartNoLaterThanTheWindowAllowsFor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.Int64Range(1, 4).Draw(t, "carriers")
		var c carriers
		c.begin(int(count), &model.Fleet{MaxSorties: 99}) // in rotation, so that it is plain who flies what
		ready := make([]int64, count)
		var flown int64
		for range rapid.IntRange(1, 5).Draw(t, "orders") {
			const closes = 1000
			n := &model.Node{
				Service:  span.Span{Duration: rapid.Int64Range(1, 9).Draw(t, "service"), Late: closes},
				Sorties:  rapid.Int64Range(1, 5).Draw(t, "sorties"),
				Recharge: rapid.Int64Range(0, 20).Draw(t, "recharge"),
			}
			allBack := c.back
			moment := allBack + closes - c.serve(n).Late
			cycle := n.Service.Duration + n.Recharge
			for k := range n.Sorties {
				if start := ready[flown%count]; start > moment+k/count*cycle {
					t.Fatalf("sortie %d starts at %d, and the window applies at %d", k, start, moment)
				}
				ready[flown%count] += cycle
				flown++
			}
		}
	})
}
