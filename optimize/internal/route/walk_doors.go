package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// walkDoors is the fast case of walk, where every stop is at a door of its own and only delivers.
func (w *walker) walkDoors(t *Trip, f *model.Fleet, list []int32) {
	m := w.model
	stops := slices.Grow(t.Stops[:0], len(list)+2)[:len(list)+2]
	t.Stops = stops
	var distance float64
	here := f.Facility
	for i, c := range list {
		stops[i] = network.Stop{Node: here, Spot: here, Leg: f.Network.Distance(here, c)}
		distance += stops[i].Leg
		here = c
	}
	back := f.Network.Distance(here, f.Facility)
	stops[len(list)] = network.Stop{Node: here, Spot: here, Leg: back}
	stops[len(list)+1] = network.Stop{Node: f.Facility, Spot: f.Facility}

	t.Summary = Summary{Distance: distance + back, Deadline: span.Never}
	sum := &t.Summary
	var load, service int64
	for _, c := range list {
		load += m.Nodes[c].Size
		service += m.Nodes[c].Service.Duration
	}
	if m.Has.Loadings {
		for _, c := range list {
			sum.add(&m.Nodes[c], m.Terms(c, f.Facility))
		}
	} else if m.Has.Sources {
		var fees float64
		for _, c := range list {
			fees += m.Terms(c, f.Facility).Cost
		}
		sum.Fees = fees
	}
	sum.Load = load
	switch {
	case m.Has.Clocks:
		w.clockDoors(t)
	case m.Has.Time:
		duration := service + int64(len(list))*f.StopTime
		for i := 0; i <= len(list) && len(list) > 0; i++ {
			duration += f.Drive(stops[i].Spot, stops[i+1].Spot, stops[i].Leg)
		}
		sum.Driving = span.Taking(duration)
	}
}

// clockDoors is the fast case of time, for walkDoors in a model with clocks.
func (w *walker) clockDoors(t *Trip) {
	f, stops := t.Fleet, t.Stops
	last := len(stops) - 1
	clocks := slices.Grow(t.Clocks[:0], last+1)[:last+1]
	t.Clocks = clocks
	clocks[0] = Clock{Forward: leaving(f), Drive: f.Drive(stops[0].Spot, stops[1].Spot, stops[0].Leg)}
	for i := 1; i < last; i++ {
		clock := &clocks[i]
		clock.own = w.model.DoorStop(stops[i].Node, f)
		clock.Drive = f.Drive(stops[i].Spot, stops[i+1].Spot, stops[i].Leg)
	}
	clocks[last] = Clock{Backward: f.Close}
	w.joinClocks(t, 1, last-1)
}
