package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/record"
)

// manyDays has one order on each of so many days, 30 minutes away and due 39 minutes after it is loaded.
func manyDays(days int) string {
	var log strings.Builder
	log.WriteString("day,id,x,y,latest\n")
	for day := 1; day <= days; day++ {
		fmt.Fprintf(&log, "%d,o%d,30,0,08:40\n", day, day)
	}
	return log.String()
}

func expectSpread(t *testing.T, what string, factors []float64, cv float64) {
	t.Helper()
	mean, deviation := stat.MeanStdDev(factors, nil)
	if standardError := cv / math.Sqrt(float64(len(factors))); math.Abs(mean-1) > 3*standardError {
		t.Errorf("%s has a mean of %g", what, mean)
	}
	if math.Abs(deviation/cv-1) > 0.06 {
		t.Errorf("%s has a spread of %g, want %g", what, deviation, cv)
	}
}

func TestTheNoiseIsAsStated(t *testing.T) {
	t.Parallel()
	const days = 4000
	u := inTown(t, manyDays(days), "search.effort=0", "calendar.slot=4h",
		"traffic={day_cv=0.1,leg_cv=0.25}", "doorstep.time_cv=0.5")
	var out, home, stops []float64
	late := 0.0
	for i, trip := range u.Trips {
		stop := u.Stops[i]
		out = append(out, (stop.Arrive-trip.Depart)/(stop.PlannedArrive-trip.Depart))
		home = append(home, (trip.Return-stop.Leave)/(30*minute))
		stops = append(stops, (stop.Leave-stop.Start)/(2*minute))
		late += float64(u.Days[i].LateOrders)
	}
	squaredCV := (1+0.1*0.1)*(1+0.25*0.25) - 1 // of the product of the two factors
	expectSpread(t, "the leg out", out, math.Sqrt(squaredCV))
	expectSpread(t, "the leg home", home, math.Sqrt(squaredCV))
	expectSpread(t, "the stop", stops, 0.5)
	if shared := stat.Covariance(out, home, nil); math.Abs(shared-0.1*0.1) > 0.004 {
		t.Errorf("a day's two legs have a covariance of %g", shared)
	}
	variance := math.Log1p(squaredCV)
	tail := distuv.LogNormal{Mu: -variance / 2, Sigma: math.Sqrt(variance)}.Survival(39.0 / 30)
	if math.Abs(late/days-tail) > 3*math.Sqrt(tail*(1-tail)/days) {
		t.Errorf("%g of the orders are late, and the lognormal's tail is %g", late/days, tail)
	}
}

func TestEveryCellMeetsTheSameLuck(t *testing.T) {
	const orders = "id,x,y\na,3,4\nb,-5,1\nc,2,-7\nd,6,6\n"
	luckOf := func(sets ...string) map[string]string {
		u := inTown(t, orders, append(sets, "traffic={day_cv=0.1,leg_cv=0.25}",
			`doorstep={time_cv=0.5,absent_share=0.5,when_absent="give-up"}`)...)
		luck := map[string]string{}
		for _, trip := range u.Trips {
			left, here := trip.Depart, trip.Place
			for _, stop := range u.Stops {
				if stop.Vehicle == trip.Vehicle && stop.Trip == trip.Trip {
					leg := (stop.Arrive - left) / math.Hypot(stop.X-here.X, stop.Y-here.Y)
					luck[stop.Order] = fmt.Sprintf("%s %.6f %.6f", stop.Kind, leg, stop.Leave-stop.Start)
					left, here = stop.Leave, stop.Place
				}
			}
		}
		return luck
	}
	oneTrip := luckOf()
	fourVans := luckOf("policy=hindsight", "strategy.vans.fleet.1.count=4", "vehicle.van.capacity=1")
	if len(oneTrip) != 4 || fmt.Sprint(oneTrip) != fmt.Sprint(fourVans) {
		t.Errorf("%v, and %v", oneTrip, fourVans)
	}
}

const halfSpeed = `disruption=[{kind="slowdown",day=1,factor=0.5}]`

func TestALateReturnDelaysTheNextTripAndIsPaidFor(t *testing.T) {
	// As planned: 8 minutes' loading, 20 out, 2, 20 back and 20 to refuel; then 8, 30, 2 and 30.
	c := cellOf(t, town, "id,x,y,parcels,latest\na,20,0,8,08:30\nb,0,30,8,\n", halfSpeed, "vehicle.van.shift=3h",
		"vehicle.van.overtime_per_hour=30", "service.late_cost_per_hour=20")
	e := fixture.Must(playWith(t, c, scripted{doors(0, 0, "a"), doors(0, 70, "b")}))(t)
	second, day := e.rows.Trips[1], e.rows.Days[0]
	expect(t, "the second loading", (second.Load-eight)/minute, 8+40+2+40+20)
	expect(t, "its planned return", (second.PlannedReturn-eight)/minute, 140)
	expect(t, "its return", (second.Return-eight)/minute, 240)
	expect(t, "the lateness", e.rows.Stops[0].Late/minute, 18)
	expect(t, "its cost", day.Lateness, 6)
	expect(t, "the overtime", day.Overtime, 30)
	expect(t, "all", day.Cost, 107+240+100*0.7+6+30)
	if day.LateOrders != 1 || day.LateTrips != 0 {
		t.Errorf("%+v", day)
	}
}

func TestALateFeederDelaysItsVans(t *testing.T) {
	u := inTown(t, oneOrder, supplied, routed, halfSpeed)
	van := u.Trips[slices.IndexFunc(u.Trips, func(trip record.Trip) bool { return trip.Role == "delivery" })]
	expect(t, "2 minutes' loading, 20 to drive and 5 to handle", (van.Load-eight)/minute, 27)
}

func TestABikeFeelsLessOfTheTraffic(t *testing.T) {
	u := inTown(t, oneOrder, halfSpeed, "vehicle.van.traffic_share=0.2")
	expect(t, "ten minutes at a factor of 1.2", (u.Stops[0].Arrive-u.Trips[0].Depart)/minute, 12)
}

func TestSpeedsChangeInTheMiddleOfALeg(t *testing.T) {
	c := cellOf(t, town, oneOrder, `traffic.speeds=[{from="08:10",factor=0.5},{from="08:30",factor=2}]`)
	e := fixture.Must(playWith(t, c, scripted{doors(0, 0, "a")}))(t)
	expect(t, "6 km in 6 minutes, and 4 in 8", (e.rows.Stops[0].Arrive-eight)/minute, 18)
	expect(t, "5 km in 10 minutes, and 5 in 2.5", (e.rows.Trips[0].Return-eight)/minute, 32.5)
}
