package engine

import (
	"fmt"
	"testing"
)

func TestWaitingADayToShareATrip(t *testing.T) {
	const orders = "day,id,x,y,parcels\n1,h,6,8,1\n2,a,6,8,4\n3,b,6,8,4\n"
	for _, kind := range []string{"hindsight", "lookahead"} {
		u := inTown(t, orders, "policy="+kind, "orders.max_delay_days=1", "orders.history_days=1",
			"orders.delay_cost=3", "calendar.slot=4h", "search.effort=0.1")
		expect(t, kind+" on day 1", u.Days[0].Cost, 107+3)
		expect(t, kind+" on day 2", u.Days[1].Cost, 107+(8+20+4)+20*0.7)
		if u.Days[0].Deferred != 4 || u.Orders[0].DeliveryDay != 2 {
			t.Errorf("%s: %+v", kind, u.Orders[0])
		}
	}
}

func TestAnOpenHorizonChargesWhatIsLeftOver(t *testing.T) {
	const orders = "day,id,x,y,parcels\n1,h,6,8,3\n2,a,6,8,4\n"
	sets := []string{
		"policy=trimmed-mean", "orders.max_delay_days=1", "orders.history_days=1", "calendar.slot=4h",
		"search.effort=0.1",
	}
	open := inTown(t, orders, append(sets, "calendar.horizon=open")...)
	expect(t, "its loading and its stop on the stand-in's trip", open.Days[0].LeftOver, 4+2)
	closed := inTown(t, orders, sets...)
	if open.Orders[0].Outcome != "left-over" || closed.Orders[0].Outcome != "delivered" {
		t.Errorf("open: %s; closed: %s", open.Orders[0].Outcome, closed.Orders[0].Outcome)
	}
}

func TestAParcelHoldsItsCompartment(t *testing.T) {
	u := inTown(t, "day,id,x,y\n1,a,6,8\n2,b,6,8\n3,c,6,8\n",
		"point.p={x=3,y=4,capacity=1}", "collection.collected_after=[0,1]", "strategy.vans.points=all")
	got := fmt.Sprint(u.Orders[0].Outcome, " ", u.Orders[1].Outcome, " ", u.Orders[2].Outcome)
	if got != "at-point delivered at-point" {
		t.Error(got)
	}
}

var builtIn = []string{"immediate", "delay-commit", "trimmed-mean", "lookahead", "hindsight"}

// datedLog starts with a day of history, for the policies that need one.
const datedLog = "id,x,y,parcels,placed,earliest,latest\npast,5,0,1,2024-12-31 08:00,,\n"

func TestADatedDeadlineIsAbsolute(t *testing.T) {
	// It would be cheapest to take all three on the second afternoon.
	const orders = datedLog +
		"A,5,0,1,2025-01-01 19:30,,2025-01-02 09:00\n" +
		"B,5,1,1,2025-01-01 08:00,,2025-01-01 17:00\n" +
		"C,5,2,1,2025-01-02 08:00,2025-01-02 14:00,2025-01-02 16:00\n"
	for _, kind := range builtIn {
		u := inTown(t, orders, "policy="+kind, "calendar.end=20:00", "orders.max_delay_days=1",
			"orders.history_days=1", "search.effort=0.05")
		for _, o := range u.Orders {
			delivered := float64(o.DeliveryDay)*24 + o.Delivery/hour
			deadline := map[string]float64{"A": 48 + 9, "B": 24 + 17, "C": 48 + 16}[o.Order]
			if o.Outcome != "delivered" || delivered > deadline+1e-6 {
				t.Errorf("%s: %+v", kind, o)
			}
		}
	}
}

func TestAWindowThatSpansDaysLetsTheOrderWait(t *testing.T) {
	const orders = datedLog +
		"monday,1,0,10,2025-01-01 07:00,2025-01-01 08:00,2025-01-01 18:00\n" +
		"tuesday,2,0,10,2025-01-01 07:00,2025-01-01 08:00,2025-01-02 09:00\n" +
		"wednesday,1,1,1,2025-01-03 07:00,,\n"
	for _, kind := range builtIn {
		u := inTown(t, orders, "policy="+kind, "vehicle.van.max_trips=1", "orders.history_days=1", "search.effort=0.05")
		for _, o := range u.Orders {
			want := map[string]int{"monday": 1, "tuesday": 2, "wednesday": 3}[o.Order]
			if o.DeliveryDay != want || want == 2 && o.Delivery > 9*hour+tolerance {
				t.Errorf("%s: %+v", kind, o)
			}
		}
	}
}
