package engine

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/policy"
)

// A reviser commits its trips at eight, revises them at nine, and sends what waits from then on.
type reviser struct {
	trips  scripted
	revise func(obs *policy.Observation) []policy.Revision
}

func (r reviser) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	if obs.Now == eight {
		return r.trips, nil
	}
	return obs.Route(ctx, obs.Orders)
}

func (r reviser) Replan(ctx context.Context, obs *policy.Observation) ([]policy.Revision, error) {
	if r.revise == nil {
		return obs.Mend(ctx)
	}
	if obs.Now != 9*hour {
		return nil, nil
	}
	return r.revise(obs), nil
}

func always(revisions ...policy.Revision) func(*policy.Observation) []policy.Revision {
	return func(*policy.Observation) []policy.Revision { return revisions }
}

// deliveries lists the orders as they were served, each with its vehicle and trip.
func deliveries(e *engine) string {
	var log []string
	for _, stop := range e.rows.Stops {
		log = append(log, fmt.Sprintf("%s%d.%d", stop.Order, stop.Vehicle, stop.Trip))
	}
	return strings.Join(log, " ")
}

const fourOrders = "id,x,y\na,20,0\nb,21,0\nc,22,0\nd,1,0\n"

// At nine the first trip is on its way to a, and the second has not loaded.
var twoTrips = scripted{doors(0, 45, "a", "b", "c"), doors(0, 150, "d")}

func TestATripUnderWayIsReorderedOrCutAndALaterOneRecalled(t *testing.T) {
	for want, revisions := range map[string][]policy.Revision{
		"a1.1 b1.1 c1.1 d1.2": nil,
		"a1.1 c1.1 b1.1 d1.2": {{Stops: doors(0, 0, "c", "b").Stops}},
		"a1.1 c1.1 d1.2 b1.3": {{Stops: doors(0, 0, "c").Stops}},
	} {
		e := fixture.Must(playWith(t, cellOf(t, town, fourOrders), reviser{twoTrips, always(revisions...)}))(t)
		if got := deliveries(e); got != want || e.rows.Days[0].Served != 4 || e.rows.Facilities[0].Parcels != 4 {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	e := fixture.Must(playWith(t, cellOf(t, town, fourOrders), reviser{twoTrips, always(policy.Revision{Trip: 1})}))(t)
	expect(t, "when the recalled order is committed again", e.rows.Trips[1].Commit, 9*hour)
	expect(t, "the trips", float64(e.rows.Days[0].Trips), 2)
}

func TestIllegalRevisionsAreRefused(t *testing.T) {
	for _, revisions := range [][]policy.Revision{
		{{Fleet: 1}},
		{{Trip: 2}},
		{{Stops: doors(0, 0, "a").Stops}},
		{{Stops: doors(0, 0, "b", "b").Stops}},
		{{Stops: doors(0, 0, "d").Stops}},
		{{Trip: 1, Stops: doors(0, 0, "d").Stops}},
		{{Trip: 1}, {Trip: 1}},
	} {
		_, err := playWith(t, cellOf(t, town, fourOrders), reviser{twoTrips, always(revisions...)})
		if err == nil || !strings.Contains(err.Error(), `broke the rule "revision" on day 1 at 09:00`) {
			t.Errorf("%v: got %v", revisions, err)
		}
	}
}

// However slow the day is, a van that is on its first leg at nine looks the same.
func TestAnObservationDoesNotTellWhenAVehicleWillArrive(t *testing.T) {
	var seen []string
	for _, factor := range []string{"1", "0.5", "0.2"} {
		watch := func(obs *policy.Observation) []policy.Revision {
			v := obs.Fleets[0].Used[0]
			expect(t, "where it is heading", v.Heading.X, 20)
			expect(t, "its expected return", (obs.Fleets[0].Trips[0].Return-eight)/minute, 45+3+44+6)
			seen = append(seen, fmt.Sprint(obs.Fleets))
			return nil
		}
		c := cellOf(t, town, fourOrders, `disruption=[{kind="slowdown",day=1,factor=`+factor+`}]`)
		fixture.Must(playWith(t, c, reviser{twoTrips, watch}))(t)
	}
	if len(seen) != 3 || seen[0] != seen[1] || seen[0] != seen[2] {
		t.Errorf("%v", seen)
	}
}

// The van was to reach a at 08:34, and is still on its way at nine.
func TestMendingADelayedDay(t *testing.T) {
	const slow = `disruption=[{kind="slowdown",day=1,factor=0.52}]`
	for _, c := range []struct {
		orders, want string
		trips        scripted
	}{
		{"b,38,0,,0\nc,31,0,09:15,0\n", "a1.1 c1.1 b1.1", scripted{doors(0, 1, "a", "b", "c")}},
		{"b,38,0,09:00,1\n", "a1.1", scripted{doors(0, 2, "a", "b")}},
		{"b,1,0,09:55,0\n", "a1.1 b2.1", scripted{doors(0, 3, "a"), doors(0, 100, "b")}},
		{"b,1,0,,0\n", "a1.1 b1.2", scripted{doors(0, 3, "a"), doors(0, 100, "b")}},
	} {
		cell := cellOf(t, town, "id,x,y,latest,max_delay_days\na,30,0,,0\n"+c.orders, slow, "vehicle.van.rental_cost=9")
		cell.Calendar.Open = true // so that there is a tomorrow
		e := fixture.Must(playWith(t, cell, reviser{trips: c.trips}))(t)
		if got := deliveries(e); got != c.want || e.rows.Days[0].LateOrders > 0 {
			t.Errorf("got %s with %d late, want %s", got, e.rows.Days[0].LateOrders, c.want)
		}
	}
}
