package engine

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A scripted policy commits its trips at the first decision.
type scripted []policy.Trip

func (s scripted) Decide(_ context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	if obs.Now > eight {
		return nil, nil
	}
	return s, nil
}

// playWith plays a cell's first day under the given policy.
func playWith(t *testing.T, c *scenario.Cell, p policy.Policy) (*engine, error) {
	t.Helper()
	e := fixture.Must(newEngine(c, c.Scenario, c.Policy, 1))(t)
	e.policy = p
	e.policyName = "mine"
	return e, e.playDay(t.Context(), 1, c.Orders(1, 1))
}

// doors returns a trip of the first fleet that loads so many minutes after eight.
func doors(vehicle int, minutes float64, ids ...string) policy.Trip {
	trip := policy.Trip{Vehicle: vehicle, Load: eight + minutes*minute}
	for _, id := range ids {
		trip.Stops = append(trip.Stops, policy.Stop{Order: id})
	}
	return trip
}

func via(minutes float64, stops ...policy.Stop) scripted {
	return scripted{{Load: eight + minutes*minute, Stops: stops}}
}

func TestIllegalPlansAreRefused(t *testing.T) {
	const orders = "id,x,y,parcels,placed,latest,products\n" +
		"a,6,8,4,,,\nb,0,5,7,,08:20,\nfar,60,0,1,,,\nlate,1,1,1,09:30,,\nw,1,1,1,,,wine\nc,1,0,1,,,\n"
	common := []string{
		"product.wine.volume=1", "product.fish.volume=1",
		`vendor.v={x=1,y=0,products=["wine"],closes="08:30"}`, `vendor.w={x=1,y=0,products=["fish"]}`,
		"point.p={x=1,y=0,capacity=1,reach=10}", "strategy.vans.points=all",
	}
	hub := []string{
		`facility.hub={x=5,y=5,reach=5,supplied_from="depot",supplied_by="truck"}`, "vehicle.van.rental_cost=1",
		"strategy.vans.assign=nearest", `strategy.vans.fleet=[{at=["depot","hub"],vehicle="van",count=1}]`,
	}
	feed := policy.Trip{Fleet: 1, Load: eight, Stops: []policy.Stop{{Order: "a", Kind: policy.Feed, Site: 1}}}
	atPoint := func(id string) policy.Stop { return policy.Stop{Order: id, Kind: policy.Point} }
	wine := policy.Stop{Order: "w", Kind: policy.Pickup}
	for _, c := range []struct {
		rule  string
		trips scripted
		sets  []string
	}{
		{"fleet", scripted{{Fleet: 3}}, nil},
		{"time", scripted{doors(0, -1, "a")}, nil},
		{"time", scripted{doors(0, math.NaN(), "a")}, nil},
		{"stops", scripted{doors(0, 0)}, nil},
		{"stops", via(0, policy.Stop{Order: "a", Kind: policy.Point, Site: 4}), nil},
		{"known orders", scripted{doors(0, 100, "late")}, nil},
		{"one delivery", scripted{doors(0, 0, "a", "a")}, nil},
		{"one delivery", scripted{doors(0, 0, "a"), doors(0, 100, "a")}, nil},
		{"capacity", scripted{doors(0, 0, "b", "a")}, nil},
		{"range", scripted{doors(0, 0, "far")}, nil},
		{"window", scripted{doors(0, 9, "b")}, nil},
		{"end of day", scripted{doors(0, 215, "a")}, nil},
		{"vehicle", scripted{doors(2, 0, "a")}, nil},
		{"fleet size", scripted{doors(0, 0, "a"), doors(1, 0, "b")}, nil},
		{"busy vehicle", scripted{doors(0, 0, "a"), doors(0, 35, "c")}, nil},
		{"max_trips", scripted{doors(0, 0, "a"), doors(0, 36, "c")}, []string{"vehicle.van.max_trips=1"}},
		{"shift", scripted{doors(0, 0, "a"), doors(0, 56, "c")}, []string{"vehicle.van.shift=1h"}},
		{"reach", scripted{doors(0, 0, "a")}, []string{"facility.depot.reach=9"}},
		{"facility capacity", scripted{doors(0, 0, "a")}, []string{"facility.depot.capacity=3"}},
		{"door", scripted{doors(0, 0, "a")}, []string{"strategy.vans.fleet.1.door=false"}},
		{"collection", via(0, atPoint("far")), nil},
		{"compartments", via(0, atPoint("a"), atPoint("c")), nil},
		{"carrier range", via(0, policy.Stop{Order: "a", Kind: policy.Launch}), nil},
		{"pick-ups", scripted{doors(0, 0, "w")}, nil},
		{"pick-ups", via(0, wine), nil},
		{"stock", via(0, policy.Stop{Order: "w", Kind: policy.Pickup, Site: 1}, policy.Stop{Order: "w"}), nil},
		{"opening hours", via(30, wine, policy.Stop{Order: "w"}), nil},
		{"supply", scripted{doors(0, 0, "a")}, []string{supplied, routed}},
		{"supply", scripted{feed, doors(0, 16, "a")}, []string{supplied, routed}},
		{"assign", scripted{doors(0, 0, "a")}, hub},
	} {
		_, err := playWith(t, cellOf(t, town, orders, slices.Concat(common, c.sets)...), c.trips)
		want := fmt.Sprintf("the policy mine broke the rule %q on day 1 at 08:00", c.rule)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", c.rule, err)
		}
	}
}

// A vandal routes as immediate does, and then overwrites all that it can reach.
type vandal struct{}

func (vandal) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	trips, err := obs.Route(ctx, obs.Orders)
	overwrite(reflect.ValueOf(obs.Scenario.History()))
	overwrite(reflect.ValueOf(obs.Scenario.Sample(1, 0, 1)))
	overwrite(reflect.ValueOf(obs))
	return trips, err
}

// overwrite zeroes every number, text and flag that exported fields lead to.
func overwrite(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		overwrite(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			overwrite(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			overwrite(v.Field(i))
		}
	default:
		if v.CanSet() {
			v.SetZero()
		}
	}
}

func TestAPolicyCannotChangeTheScenario(t *testing.T) {
	const orders = "day,id,x,y,placed,products\n1,h,1,1,,wine\n2,a,6,8,,wine\n2,b,2,1,09:30,\n"
	c := cellOf(t, town, orders, supplied, routed, "orders.history_days=1",
		"product.wine.volume=1", `vendor.v={x=1,y=0,products=["wine"]}`,
		"point.p={x=3,y=4}", "collection.vehicle=van", "strategy.vans.points=all",
		`strategy.vans.fleet=[{at="depot",vehicle="van",count=1,carries="drone",stop_spacing=2,door=true}]`)
	before := c.Digest(1, 1)
	honest, _ := totals(played(t, c))
	e, err := playWith(t, c, vandal{})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "the vandal's cost", e.rows.Days[0].Cost, honest)
	if past := c.History()[0][0]; c.Digest(1, 1) != before || past.ID != "h" || past.Items[0].Product != "wine" {
		t.Error("the scenario has changed")
	}
}
