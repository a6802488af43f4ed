package engine

import (
	"testing"

	"github.com/lastmile/lastmile/internal/planning/design"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func designed(t *testing.T, sets ...string) string {
	t.Helper()
	c := cellOf(t, world, "", sets...)
	return design.Describe(&fixture.Must(Design(t.Context(), c))(t).Apply(c.Scenario).Strategy)
}

func TestTheDesignOpensWhatPaysAndOwnsWhatIsUsed(t *testing.T) {
	got := designed(t, "search.effort=0.2",
		"demand.per_day=30", "demand.dynamic_share=0", "demand.per_day_cv=0", "demand.parcels=2",
		"vehicle.van.max_trips=1", "vehicle.van.capacity=20",
		"facility.near={x=2,y=1,optional=true,fixed_cost=30}",
		"facility.far={x=60,y=0,optional=true,fixed_cost=5}",
		"facility.costly={x=3,y=1,optional=true,fixed_cost=900}",
		"point.useless={x=40,y=40,reach=1,optional=true,fixed_cost=1}",
		"point.useful={x=8,y=3,reach=9,optional=true,fixed_cost=1}", "strategy.s.points=all",
		`strategy.s.fleet=[{at=["far","near","costly"],vehicle="van"}]`)
	if got != "3 van at near; points useful" {
		t.Error(got)
	}
}

// Every order comes after the day's one decision. Without them, the site with the lower rent would win.
func TestTheDesignCountsOrdersThatWaitForTheNextDay(t *testing.T) {
	got := designed(t, "calendar.slot=9h", "orders.max_delay_days=1", "demand.dynamic_share=1",
		"demand.clusters=[{x=40,y=0,spread=1}]", "vehicle.van.capacity=100", "design.days=3",
		"facility.near={x=40,y=0,optional=true,fixed_cost=20}", "facility.far={x=0,y=0,optional=true,fixed_cost=19}",
		`strategy.s.fleet=[{at=["near","far"],vehicle="van",count=1}]`)
	if got != "1 van at near" {
		t.Error(got)
	}
}
