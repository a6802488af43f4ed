package futures

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/planning/plannertest"
)

var allDay = []string{"demand.dynamic_share=1", "demand.cutoff=12:00", "demand.per_day=200"}

func TestAFutureHoldsOnlyWhatIsStillToComeWithinItsHorizon(t *testing.T) {
	state := plannertest.Morning(t, allDay...)
	state.Now = 9 * plannertest.Hour
	future := Sample(state, 0, Horizon{Today: plannertest.Hour})
	for _, task := range future {
		if task.Release != 10*plannertest.Hour || task.LastDay != 1 {
			t.Errorf("%+v", task)
		}
	}
	if len(future) < 30 || len(future) > 70 {
		t.Errorf("%d of 200 orders come in a quarter of the day", len(future))
	}
}

func TestAnOrderAfterTheLastDecisionIsKeptIfItMayWait(t *testing.T) {
	for delay, kept := range map[string]bool{"0": false, "1": true} {
		state := plannertest.Morning(t, append(allDay, "orders.max_delay_days="+delay)...)
		fromToday := 0
		for _, task := range Sample(state, 0, Horizon{Today: math.Inf(1), Days: 1}) {
			if task.Day == 1 {
				fromToday++
			}
			if task.Day == 1 && task.Placed > 11*plannertest.Hour && (task.FirstDay != 2 || task.LastDay != 2) {
				t.Errorf("%+v", task)
			}
		}
		if (fromToday == 200) != kept {
			t.Errorf("with a delay of %s, %d of today's 200 orders are kept", delay, fromToday)
		}
	}
}

func TestTwoDecisionsShareNoID(t *testing.T) {
	state := plannertest.Morning(t, allDay...)
	seen := map[string]bool{}
	for seed := range uint64(2) {
		state.Seed = seed
		for _, task := range Sample(state, 0, Horizon{Today: math.Inf(1), Days: 2}) {
			if seen[task.ID] {
				t.Fatalf("%q comes twice", task.ID)
			}
			seen[task.ID] = true
		}
	}
}
