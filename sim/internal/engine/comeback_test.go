package engine

import (
	"fmt"
	"testing"

	"github.com/lastmile/lastmile/internal/results/record"
)

// stopLog lists the day and the kind of each stop.
func stopLog(u *record.Unit) string {
	log := ""
	for _, stop := range u.Stops {
		log += fmt.Sprintf("%d:%s ", stop.Day, stop.Kind)
	}
	return log
}

func TestAbsentCustomers(t *testing.T) {
	const orders = "day,id,x,y,parcels\n1,a,6,8,4\n3,far,99,0,1\n"
	locker := []string{"doorstep.when_absent=point", "strategy.vans.points=all", "collection.willing_share=0"}
	for _, c := range []struct {
		sets          []string
		stops, ending string
		firstDayKm    float64
	}{
		{[]string{"doorstep.when_absent=give-up"}, "1:absent ", "unserved absent", 20},
		{nil, "1:absent 2:absent ", "unserved absent", 20},
		{[]string{"doorstep.max_attempts=9"}, "1:absent 2:absent 3:absent ", "unserved absent", 20},
		{append(locker, "point={near={x=6,y=0},farther={x=-3,y=0}}"), "1:absent 1:point ", "at-point ", 24},
		{append(locker, "point={full={x=6,y=7,capacity=0},other={x=3,y=4}}"), "1:absent 1:point ", "at-point ", 20},
		{append(locker, `point.shut={x=6,y=0,closes="08:00"}`), "1:absent ", "unserved absent", 20},
	} {
		u := inTown(t, orders, append(c.sets, "doorstep.absent_share=1")...)
		if o := u.Orders[0]; stopLog(u) != c.stops || o.Outcome+" "+o.Reason != c.ending {
			t.Errorf("%v: %s, %+v", c.sets, stopLog(u), o)
		}
		expect(t, fmt.Sprint(c.sets), u.Days[0].Km, c.firstDayKm)
	}
}

func TestASecondAttemptHasItsOwnLuckAndNoSecondSupply(t *testing.T) {
	orders := "day,id,x,y\n2,last,99,0\n"
	for i := range 400 {
		orders += fmt.Sprintf("1,o%d,1,0\n", i)
	}
	u := inTown(t, orders, supplied, "doorstep.absent_share=0.5", "search.effort=0",
		"vehicle.van={capacity=999,speed=60}", "vehicle.van.stop_time=0s", "vehicle.van.load_time=0s")
	first, second := u.Days[0], u.Days[1]
	if first.FailedAttempts < 170 || first.FailedAttempts > 230 || first.Deferred != first.FailedAttempts ||
		second.Served < 75 || second.Served > 125 || second.Supply != 0 {
		t.Errorf("%+v, then %+v", first, second)
	}
}

func TestABreakdownsParcelsAreFetchedAndSentAgain(t *testing.T) {
	// The van leaves a at 08:17. The recovery takes 10 minutes each way, 2 to stop and 3 to load.
	u := inTown(t, "id,x,y,parcels,latest\na,10,0,2,08:20\nb,20,0,3,\n", "vehicle.van.rental_cost=30",
		`disruption=[{kind="breakdown",day=1,at="08:00"}]`)
	var log []string
	for _, trip := range u.Trips {
		log = append(log, fmt.Sprintf("%s %g km, back at %.0f", trip.Role, trip.Km, (trip.Return-eight)/minute))
	}
	want := "[delivery 10 km, back at 42 recovery 20 km, back at 42 delivery 40 km, back at 105]"
	if fmt.Sprint(log) != want || u.Days[0].Served != 5 {
		t.Errorf("%v", log)
	}
	undisturbed := 49 + 40*0.7
	expect(t, "the extra cost", u.Days[0].ExtraCost, 30+(42+25+45)+70*0.7-undisturbed)
}

func TestAClosedFacilityLosesWhatCannotWait(t *testing.T) {
	const orders = "day,id,x,y,parcels,max_delay_days\n1,due,6,8,1,0\n1,patient,6,8,2,1\n2,next,6,8,4,0\n"
	u := inTown(t, orders, `disruption=[{kind="facility-closed",facility="depot",day=1}]`)
	if u.Orders[0].Reason != "facility-closed" || u.Orders[1].DeliveryDay != 2 {
		t.Errorf("%+v", u.Orders)
	}
	first, second := u.Days[0], u.Days[1]
	got := fmt.Sprint(first.Disruption, " ", first.ExtraUnserved, first.ExtraDeferred, second.ExtraLate)
	if got != "facility-closed 1 2 2" || second.Disruption != "" {
		t.Error(got)
	}
	expect(t, "a stop and two parcels' loading on the second day", second.ExtraCost, 4)
}
