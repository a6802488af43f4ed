package policy_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// On this road a km takes a minute and costs 1. The orders file's first day is the history.
const road = `
[calendar]
start = "08:00"
end = "12:00"
days = 2
[orders]
file = "orders.csv"
history_days = 1
[vehicle.van]
capacity = 10
speed = 60
cost_per_distance = 1
rental_cost = 5
[facility]
depot = { x = 0, y = 0 }
[strategy.vans]
fleet = [{ at = "depot", vehicle = "van", count = 1 }]
[search]
effort = 0.1
`

const hour = 3600.0

// A desk puts decisions of the first day to one policy.
type desk struct {
	t      *testing.T
	cell   *scenario.Cell
	policy policy.Policy
}

// deskOf makes the policy of a kind. Its past is one day, with the given rows of x, parcels, placed and latest.
func deskOf(t *testing.T, kind string, past []string, sets ...string) *desk {
	t.Helper()
	orders := "day,y,x,parcels,placed,latest\n1,0," + strings.Join(past, "\n1,0,") + "\n3,0,1,1,,\n"
	file := fixture.Files(t, "road.toml", road, "orders.csv", orders)
	c := fixture.Must(scenario.Load(file, append(sets, fmt.Sprintf("sweep.policy=[%q]", kind))...))(t).Cells[0]
	return &desk{t, c, fixture.Must(policy.New(c.Policy, c.Scenario))(t)}
}

var quietPast = []string{"1,1,,"}

// at returns an order of one parcel, x km down the road, that is due today.
func at(id string, x float64) policy.Order {
	o := scenario.Order{ID: id, Place: scenario.Place{X: x}, Parcels: 1, Day: 1, Placed: 8 * hour, Latest: math.Inf(1)}
	return policy.Order{Order: o, Due: 1, Hub: -1}
}

func dueBy(o policy.Order, hours float64) policy.Order {
	o.Latest = hours * hour
	return o
}

func mayWait(o policy.Order) policy.Order {
	o.MaxDelay = 1
	o.Due = 2
	return o
}

// expect asks for the decision at an hour, with no vehicle in use. Each trip is written as its sorted orders.
func (d *desk) expect(hours float64, orders []policy.Order, want ...string) []policy.Trip {
	d.t.Helper()
	s := d.cell.Scenario
	obs := &policy.Observation{
		Scenario: s, Seed: 1, Day: 1, Now: hours * hour, Next: s.Calendar.Seen(hours*hour + 1), Orders: orders,
		Fleets:  []policy.FleetState{{Limit: 1 + d.cell.Hirable(1, 1, 0)}},
		Through: []int{0},
	}
	trips := fixture.Must(d.policy.Decide(d.t.Context(), obs))(d.t)
	var got []string
	for _, trip := range trips {
		var ids []string
		for _, stop := range trip.Stops {
			ids = append(ids, stop.Order)
		}
		got = append(got, strings.Join(slices.Sorted(slices.Values(ids)), "+"))
	}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		d.t.Errorf("%s at %g: got %q, want %q", d.cell.Policy.Name, hours, got, want)
	}
	return trips
}

func TestImmediateSendsAllAtOnce(t *testing.T) {
	d := deskOf(t, "immediate", quietPast, "vehicle.van.capacity=2")
	d.expect(8, []policy.Order{at("a", 10), at("b", -10), mayWait(at("c", 11))}, "a+c", "b")
}

func TestDelayCommitWaitsForTheLastDecision(t *testing.T) {
	d := deskOf(t, "delay-commit", quietPast)
	orders := []policy.Order{at("a", 40)} // 80 minutes there and back, so it must load by 10:40
	d.expect(8, orders)
	d.expect(9, orders)
	d.expect(10, append(orders, at("b", 20)), "a+b")
}

func TestDelayCommitSendsOnlyTheTripThatMustGo(t *testing.T) {
	d := deskOf(t, "delay-commit", quietPast, "vehicle.van.capacity=1")
	d.expect(8, []policy.Order{dueBy(at("urgent", 10), 9), at("patient", -10)}, "urgent")
}

// The past had an order at 10:30, an hour's round trip away. A van that left at 10:00 would miss its like.
func TestDelayCommitLeavesEarlyToBeBackForLaterOrders(t *testing.T) {
	past := []string{"-25,1,10:30,"}
	orders := []policy.Order{at("a", 50)}
	alone := "strategy.vans.fleet.1.pool=0"
	deskOf(t, "delay-commit", past, alone).expect(8, orders)
	deskOf(t, "delay-commit", past, alone).expect(9, orders, "a")
	deskOf(t, "delay-commit", past, alone, "policy.delay-commit.reserve=false").expect(9, orders)
	deskOf(t, "delay-commit", past).expect(9, orders) // another van can be rented
}

// Tomorrow's van is expected to go east.
func TestOrdersWaitForATripThatTomorrowMakesAnyway(t *testing.T) {
	orders := []policy.Order{mayWait(at("east", 20)), mayWait(at("west", -20)), at("due", -21)}
	for _, kind := range []string{"trimmed-mean", "lookahead"} {
		deskOf(t, kind, []string{"21,3,,"}, "calendar.slot=4h").expect(8, orders, "due+west")
	}
	deskOf(t, "trimmed-mean", []string{"21,3,,"}, "calendar.slot=4h", "policy.trimmed-mean.method=thesis").
		expect(8, orders, "due+west")
}

// An order in the west must go now, and one in the east is expected at nine.
func TestLookaheadHoldsWhatALaterTripWillPass(t *testing.T) {
	orders := []policy.Order{dueBy(at("urgent", -20), 8.5), at("west", -19), at("east", 20)}
	for _, method := range []string{"vote", "hedge"} {
		d := deskOf(t, "lookahead", []string{"21,1,08:30,"}, "policy.lookahead.method="+method)
		d.expect(8, orders, "urgent+west")
	}
}

func TestHindsightLoadsOnceItsLastOrderIsPlaced(t *testing.T) {
	later := at("b", 11)
	later.Placed = 10.5 * hour
	orders := []policy.Order{at("a", 10), later}
	for ready, want := range map[string]float64{"when-placed": 10.5 * hour, "at-start": 8 * hour} {
		d := deskOf(t, "hindsight", quietPast, "policy.hindsight.parcels_ready="+ready)
		if foresees, _ := policy.Foresee(d.policy, func() []policy.Order { return orders }); !foresees {
			t.Fatal("it was not handed the future")
		}
		if trips := d.expect(8, orders, "a+b"); trips[0].Load != want {
			t.Errorf("%s: it loads at %g, want %g", ready, trips[0].Load, want)
		}
		d.expect(9, []policy.Order{at("left out in the morning", 5), at("a", 10)}, "a") // a has come back
	}
}

func TestOnlyHindsightIsShownTheFuture(t *testing.T) {
	policy.Foresee(deskOf(t, "lookahead", quietPast).policy, func() []policy.Order {
		t.Error("the future was asked for")
		return nil
	})
}

func TestAPolicyThatLearnsNeedsAPast(t *testing.T) {
	c := deskOf(t, "immediate", quietPast, "orders.history_days=0").cell
	for _, kind := range []string{"trimmed-mean", "lookahead"} {
		c.Policy.Kind = kind
		if _, err := policy.New(c.Policy, c.Scenario); !errors.Is(err, policy.ErrNoPast) {
			t.Errorf("%s: got %v", kind, err)
		}
	}
}
