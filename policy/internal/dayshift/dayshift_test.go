package dayshift

import (
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/planning/plannertest"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func TestAnOrderMovesToTheDayThatPassesIt(t *testing.T) {
	east, west := plannertest.At("east", 10), plannertest.At("west", -10)
	east.LastDay, west.LastDay = 2, 2
	tomorrow := planner.On(plannertest.At("tomorrow", 12).Order, 2, 8*plannertest.Hour)
	tasks := []planner.Task{east, west, plannertest.At("today", -12), tomorrow}
	p := fixture.Must(Search(t.Context(), plannertest.Morning(t), tasks, planner.Budget{Steps: 2000}))(t)
	if days := p.Days(); days["east"] != 2 || days["west"] != 1 || math.Abs(p.Cost-48) > 1e-6 {
		t.Errorf("%v at %g", days, p.Cost)
	}
}

func TestAWeightMovesTowardsItsMeanScore(t *testing.T) {
	rules := []rule{{weight: 1, score: 30, uses: 2}, {weight: 2}}
	reweigh(rules)
	if math.Abs(rules[0].weight-(0.8+0.2*15)) > 1e-9 || rules[0].uses != 0 || rules[1].weight != 2 {
		t.Errorf("%+v", rules)
	}
}
