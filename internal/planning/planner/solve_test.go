package planner_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/internal/planning/plannertest"
	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

const hour = plannertest.Hour

func solve(t *testing.T, s *planner.State, tasks ...planner.Task) planner.Plan {
	t.Helper()
	return fixture.Must(s.Solve(t.Context(), tasks, planner.Plan{}, planner.Budget{Steps: 500}))(t)
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-3 }

func TestLaterTripsSlideWithTheFirst(t *testing.T) {
	s := plannertest.Morning(t, "vehicle.van.capacity=1", "vehicle.van.cost_per_hour=60")
	trips := solve(t, s, plannertest.At("a", 10), plannertest.At("b", -10)).Routes[0].Trips
	// Two trips of 20 minutes end at noon.
	if !near(trips[0].LatestLoad, 12*hour-2400) || !near(trips[1].LatestLoad, 12*hour-1200) {
		t.Errorf("%+v", trips)
	}
}

func TestATaskGivesWayAndItsPrizeIsNoCost(t *testing.T) {
	s := plannertest.Morning(t, "vehicle.van.capacity=1", "vehicle.van.max_trips=1", "strategy.vans.fleet.1.pool=0")
	cheap := plannertest.At("cheap", 1)
	cheap.GivesWay = true
	p := solve(t, s, cheap, plannertest.At("due", 30))
	if p.Days()["due"] != 1 || p.Unserved != 1 || !near(p.Cost, 60) {
		t.Errorf("%+v", p)
	}
}

func TestADatedWindowHoldsAcrossDays(t *testing.T) {
	// The flexible order could share tomorrow's trip, but only while its deadline is late enough.
	tomorrow := planner.On(plannertest.At("tomorrow", 20).Order, 2, 10*hour)
	for deadline, want := range map[float64]int{24 + 11: 2, 24 + 9: 1} {
		flexible := plannertest.At("flexible", 20)
		flexible.LastDay = 2
		flexible.Dated = true
		flexible.Latest = deadline * hour
		p := solve(t, plannertest.Morning(t, "vehicle.van.max_trips=1"), flexible, tomorrow)
		if p.Days()["flexible"] != want || p.Unserved > 0 {
			t.Errorf("with a deadline at %g: %+v", deadline, p)
		}
	}
}

var hub = []string{
	`facility.hub={x=30,y=0,supplied_from="depot",supplied_by="van",handling_time="10m"}`,
	"strategy.vans.supply=routed", "strategy.vans.fleet.1.at=hub",
}

func TestAFeederIsPartOfThePlan(t *testing.T) {
	s := plannertest.Morning(t, hub...)
	p := solve(t, s, plannertest.At("a", 35), plannertest.At("b", 36))
	if !near(p.Cost, 60+12) {
		t.Errorf("the cost is %g", p.Cost)
	}
	if waiting, _ := s.Commit(p, s.CannotWait); len(waiting) > 0 {
		t.Errorf("committed too soon: %+v", waiting)
	}
	deliveries := func(trip *planner.Trip) bool { return trip.Stops[0].Kind == planner.Door }
	trips, _ := s.Commit(p, deliveries)
	if len(trips) != 2 || trips[0].Stops[0].Kind != planner.Feed || !near(trips[1].Load-trips[0].Load, 40*60) {
		t.Errorf("a delivery should go 40 minutes after its feeder: %+v", trips)
	}
}

func TestAHubIsNoSourceForWhatItsFeederCannotBring(t *testing.T) {
	late := plannertest.At("late", 31)
	late.Release = 11.1 * hour // it could be delivered by noon, but the feeder would not be back
	p := solve(t, plannertest.Morning(t, hub...), late, plannertest.At("a", 31))
	if p.Unserved != 1 || p.Days()["a"] != 1 {
		t.Errorf("%+v", p)
	}
}

func BenchmarkInsertingAThousandTasks(b *testing.B) {
	s := plannertest.Morning(b, "vehicle.van.capacity=100")
	var tasks []planner.Task
	for i := range 1000 {
		tasks = append(tasks, plannertest.At(fmt.Sprint(i), float64(i%97)/10))
	}
	for b.Loop() {
		fixture.Must(s.Solve(b.Context(), tasks, planner.Plan{}, planner.Budget{}))(b)
	}
}
