package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/results/record"
)

// logOf writes five days of orders. Those placed from noon on the fourth come from the seed later.
func logOf(seed, later uint64) string {
	var b strings.Builder
	b.WriteString("day,id,x,y,parcels,placed,latest\n")
	for day := 1; day <= 5; day++ {
		for h := 7; h < 15; h++ {
			rng := rand.New(rand.NewPCG(seed, uint64(day*24+h)))
			if day*24+h >= 4*24+12 {
				rng = rand.New(rand.NewPCG(later, uint64(day*24+h)))
			}
			for i := range 1 + rng.IntN(4) {
				fmt.Fprintf(&b, "%d,%d-%d-%d,%.2f,%.2f,%d,%02d:%02d,%02d:59\n", day, day, h, i,
					rng.Float64()*12-3, rng.Float64()*6-2, 1+rng.IntN(3), h, 1+rng.IntN(58), min(h+3, 16))
			}
		}
	}
	return b.String()
}

// committedByNoon lists the trips committed by noon on the first day, with their orders.
func committedByNoon(u *record.Unit) []string {
	var log []string
	for _, trip := range u.Trips {
		if trip.Day > 1 || trip.Commit > 12*hour {
			continue
		}
		log = append(log, fmt.Sprint(trip))
		for _, stop := range u.Stops {
			if stop.When == trip.When && stop.Vehicle == trip.Vehicle && stop.Trip == trip.Trip {
				log = append(log, fmt.Sprint(stop.Order, stop.Start))
			}
		}
	}
	return log
}

func TestNoPeeking(t *testing.T) {
	t.Parallel()
	for _, kind := range policies {
		var logs [2][]string
		for k := range logs {
			replayed := strings.Replace(world, "history_days = 4", "history_days = 3\nfile = \"orders.csv\"", 1)
			logs[k] = committedByNoon(played(t, cellOf(t, replayed, logOf(1, uint64(2+k)),
				"orders.max_delay_days=1", "orders.delay_share=0.3", "calendar.slot=1h",
				"strategy.s.fleet.2.pool=0", "policy.lookahead.futures=3", fmt.Sprintf("sweep.policy=[%q]", kind))))
		}
		// Hindsight shows that the test can tell.
		if same := slices.Equal(logs[0], logs[1]); len(logs[0]) == 0 || same != (kind != "hindsight") {
			t.Errorf("%s: %d and %d commitments by noon; the same: %v", kind, len(logs[0]), len(logs[1]), same)
		}
	}
}
