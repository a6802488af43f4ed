package consensus

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/planning/plannertest"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// A trip must go west now. It passes one order, and every future has a later trip that passes the other.
func question(t *testing.T) *Question {
	urgent := plannertest.At("urgent", -20)
	urgent.Latest = 8.5 * plannertest.Hour
	q := &Question{
		State:  plannertest.Morning(t),
		Known:  []planner.Task{urgent, plannertest.At("west", -15), plannertest.At("east", 20)},
		Budget: planner.Budget{Steps: 5000},
	}
	for k := range 5 {
		later := plannertest.At(fmt.Sprint(k), float64(21+k))
		later.Release = 10 * plannertest.Hour
		q.Futures = append(q.Futures, []planner.Task{later})
	}
	return q
}

func TestBothMethodsFollowFuturesThatAgree(t *testing.T) {
	ballot := Ballot{Rounds: 2, DispatchAt: 0.5, PostponeAt: 0.8}
	for method, answer := range map[string]Answer{
		"vote":  fixture.Must(Vote(t.Context(), question(t), ballot))(t),
		"hedge": fixture.Must(Hedge(t.Context(), question(t)))(t),
	} {
		if !slices.Equal(answer.Goes, []bool{true, true, false}) {
			t.Errorf("%s: %v", method, answer.Goes)
		}
	}
}

func TestAnOrderWithNoRoomIsNotSent(t *testing.T) {
	p := &panel{Question: question(t)}
	if sent := p.sent(planner.Plan{}); slices.Max(sent) > 0 {
		t.Error(sent)
	}
}
