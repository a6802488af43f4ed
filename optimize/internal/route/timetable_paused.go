package route

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/pause"
)

// pausedVehicle returns a vehicle that drives the pauser's route in the given rounds, for the rules that know nothing
// of pauses. To them a gap with pauses is a slow leg, and a trip lasts until the vehicle may load again.
func (s *State) pausedVehicle(f *model.Fleet, rounds []pause.Round) *Vehicle {
	p := &s.pauser
	v := &p.vehicle
	v.Fleet = f
	v.Turns = v.Turns[:0]
	rest := p.route
	for k := range rounds {
		if k == len(p.trips) {
			p.trips = append(p.trips, &Trip{})
		}
		t, end := p.trips[k], slices.Index(rest, EndOfTrip)
		s.walker.walk(t, f, rest[:end])
		rest = rest[end+1:]
		s.slowDown(t, &rounds[k])
		t.Summary.Release = max(t.Summary.Release, rounds[k].NotBefore)
		t.Summary.Distance = 0 // so that it needs no further refuelling
		if k+1 < len(rounds) {
			t.Summary.Driving.Duration += rounds[k+1].Turnaround
		}
		v.Turns = append(v.Turns, Turn{Trip: t})
	}
	v.timeDay()
	return v
}

// slowDown makes each of t's gaps take as long as the legs and pauses that the round has in it.
func (s *State) slowDown(t *Trip, round *pause.Round) {
	var gap int64
	for i := range round.Legs {
		leg := &round.Legs[i]
		gap += leg.Time
		switch {
		case leg.Stop == pause.AtPause:
			gap += leg.Then.Duration
			continue
		case s.Model.Has.Clocks:
			t.Clocks[leg.Stop-1].Drive = gap
		default:
			t.Summary.Driving.Duration += gap - t.timeOfGap(leg.Stop-1)
		}
		gap = 0
	}
	if s.Model.Has.Clocks {
		s.walker.joinClocks(t, 1, t.Size())
	}
}

// pausedTimetable is Timetable for a vehicle that may pause.
func (s *State) pausedTimetable(v *Vehicle) []Loading {
	f, planner := v.Fleet, &s.pauser.planner
	s.pauser.route = v.AppendRoute(s.pauser.route[:0])
	if v.Bill.pauses.need.count > 0 {
		day, found := s.findPauses(f, math.Inf(1))
		if checked {
			s.checkPauses(v, day, found)
		}
	} else {
		s.describeRoute(f, nil)
	}
	rounds := planner.Rounds()
	loadings := s.steadyTimetable(s.pausedVehicle(f, rounds))
	for k := range loadings {
		if l := &loadings[k]; k > 0 || f.OnDuty() {
			l.Latest = min(l.Latest, l.Start+max(rounds[k].Slack, 0))
		}
	}
	return withPauses(loadings, planner.Plan.Pauses)
}

// withPauses gives each loading the pauses of its trip.
func withPauses(loadings []Loading, pauses []pause.Pause) []Loading {
	for _, p := range pauses {
		loadings[p.Trip].Pauses = append(loadings[p.Trip].Pauses, p)
	}
	return loadings
}
