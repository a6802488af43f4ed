package itinerary

import (
	"math"
	"slices"
	"testing"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// On this road a km takes a second.
func road() *scenario.Scenario {
	van := &scenario.Vehicle{Capacity: 9, Speed: 3600, Range: 99, Shift: 999, LoadTime: 1, StopTime: 5}
	return &scenario.Scenario{
		Calendar: scenario.Calendar{End: 999},
		Travel:   &scenario.Travel{Metric: "manhattan", Detour: 1},
		Strategy: scenario.Strategy{
			Facilities: []scenario.Facility{{Reach: math.Inf(1)}},
			Fleets:     []scenario.Fleet{{Vehicle: van, Door: true}},
			Points:     []scenario.Point{{Place: scenario.Place{X: 20}, Reach: 99, Closes: 999, ServiceTime: 2}},
		},
	}
}

func order(earliest, latest float64) *policy.Order {
	return &policy.Order{Order: scenario.Order{
		Place: scenario.Place{X: 10}, Parcels: 1, Day: 1, Willing: true, Earliest: earliest, Latest: latest,
	}}
}

func TestADoorWaitsForItsWindowAndAPointIsOneVisit(t *testing.T) {
	trip := policy.Trip{Load: 100, Stops: []policy.Stop{{}, {Kind: policy.Point}, {Kind: policy.Point}}}
	it, fault := New(road(), 1, trip, []*policy.Order{order(120, 999), order(900, 999), order(0, 999)}, nil)
	if fault != nil {
		t.Fatal(fault)
	}
	got := []float64{it.Depart}
	for _, stop := range it.Stops {
		got = append(got, stop.Start, stop.Leave)
	}
	got = append(got, it.Return, it.At.Km, it.At.Waited)
	if want := []float64{103, 120, 125, 135, 142, 142, 144, 164, 40, 7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestADatedWindowDoesNotComeBack(t *testing.T) {
	trip := policy.Trip{Stops: []policy.Stop{{}}}
	o := order(0, 500)
	if _, fault := New(road(), 2, trip, []*policy.Order{o}, nil); fault != nil {
		t.Errorf("a daily window on the next day: %v", fault)
	}
	o.Dated = true
	if _, fault := New(road(), 2, trip, []*policy.Order{o}, nil); fault == nil || fault.Rule != "window" {
		t.Errorf("a dated window on the next day: %v", fault)
	}
}
