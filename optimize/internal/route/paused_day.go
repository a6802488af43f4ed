package route

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/pause"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// maxRemembered is the most routes whose pauses are remembered: 5 MB.
const maxRemembered = 1 << 17

// A pauser places the pauses of one route at a time. A search meets most routes many times, so it remembers them.
type pauser struct {
	route      []int32 // as in a Route
	planner    pause.Planner
	remembered []rememberedDay
	vehicle    Vehicle // the route with its pauses; see pausedVehicle
	trips      []*Trip

	// These serve where times vary.
	summaries []Summary // by trip, without distance or driving
	deadlines []int64   // of the stops, parallel to route
	gaps      []frozenGap
	fleet     model.Fleet // with the limits that the planner is given
	varied    variedDay
}

// A pausedDay is the day of a route with its best pauses.
type pausedDay struct {
	cost             float64 // the pay, the urgent costs, the detours and the energy
	risk             float64 // the part of cost that is the price of missing margins
	duration, finish int64
}

type rememberedDay struct {
	key   uint64
	day   pausedDay
	found bool // else there is no day that costs less than day.cost
}

// pausedDay returns the day of the pauser's route with a vehicle of f, and whether one costs less than limit.
func (s *State) pausedDay(f *model.Fleet, limit float64) (pausedDay, bool) {
	p := &s.pauser
	if p.remembered == nil {
		nodes := len(s.Model.Nodes)
		p.remembered = make([]rememberedDay, min(16*nodes*nodes, maxRemembered))
	}
	key := random.Mix(uint64(f.Index) + 1)
	for _, v := range p.route {
		key = (key ^ key>>29 ^ uint64(uint32(v))) * 0x9e3779b97f4a7c15
	}
	key = random.Mix(key) | 1
	known := &p.remembered[(key>>32)*uint64(len(p.remembered))>>32]
	if known.key != key || !known.found && known.day.cost < limit {
		known.key = key
		if s.Model.Has.Varies {
			known.day, known.found = s.findVariedPauses(f)
		} else {
			known.day, known.found = s.findPauses(f, limit)
		}
	}
	return known.day, known.found && known.day.cost < limit
}

// findPauses leaves the best pauses of the pauser's route in its planner, unless they cost limit or more.
// Urgent costs follow from the pauses, and play no part in choosing them.
func (s *State) findPauses(f *model.Fleet, limit float64) (pausedDay, bool) {
	planner := &s.pauser.planner
	reward := s.describeRoute(f, nil)
	judge := func() judgement {
		v := s.pausedVehicle(f, planner.Rounds())
		return s.judgeRoute(f, v.Bill.day, s.summariesOf(v))
	}
	var accept func() bool
	if f.SortieShift < span.Never {
		accept = func() bool { return judge().overSortieShift == 0 }
	}
	if !planner.Find(limit-reward, accept) {
		return pausedDay{cost: limit}, false
	}
	day := pausedDay{cost: planner.Plan.Cost, duration: planner.Plan.Day.Duration, finish: planner.Plan.Day.Finish()}
	if s.Model.Cutoff > 0 && !f.Patient {
		day.cost += judge().urgent
	}
	return day, true
}

// describeRoute gives the planner the pauser's route, with its gaps frozen as given unless that is nil.
// It returns the sum of the route's negative urgent costs.
func (s *State) describeRoute(f *model.Fleet, frozen []frozenGap) (reward float64) {
	m, w, p := s.Model, &s.walker, &s.pauser
	p.planner.Begin(f)
	p.summaries = p.summaries[:0]
	p.deadlines = p.deadlines[:0]
	var st *pause.Stop
	var here network.Stop
	for i, v := range p.route {
		if st == nil {
			p.summaries = append(p.summaries, Summary{Deadline: span.Never})
			here = stopAt(m, f.Facility)
			st = p.planner.AddStop(here.Spot, span.Taking(0))
		}
		sum := &p.summaries[len(p.summaries)-1]
		if frozen != nil {
			st.Slow = frozen[i].slow
		}
		if v == EndOfTrip {
			st.SetLeg(f, f.Facility)
			p.planner.EndTrip(sum.loading(f))
			p.deadlines = append(p.deadlines, span.Never)
			reward += min(sum.Urgent, 0)
			st = nil
			continue
		}
		n, next := &m.Nodes[v], stopAt(m, v)
		opens := w.opens(here, next)
		st.Joined = !opens
		st.SetLeg(f, next.Spot)
		own := w.stopSpan(v, f, opens)
		p.deadlines = append(p.deadlines, own.Late)
		if frozen != nil {
			own.Late = min(own.Late, frozen[i].deadline)
		}
		st = p.planner.AddStop(next.Spot, own)
		st.Hold = w.charging(v)
		if n.Pickup == model.NoPickup {
			sum.add(n, m.Terms(n.Owner, f.Facility))
		}
		here = next
	}
	return reward
}

func stopAt(m *model.Model, v int32) network.Stop {
	return network.Stop{Node: v, Spot: m.Nodes[v].Spot}
}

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
		s.findPauses(f, math.Inf(1))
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
