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
}

// A pausedDay is the day of a route with its best pauses.
type pausedDay struct {
	cost             float64 // the pay, the urgent costs, the detours and the energy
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
	key := uint64(f.Index)
	for _, v := range p.route {
		key = (key ^ key>>29 + uint64(uint32(v))) * 0x9e3779b97f4a7c15
	}
	key = random.Mix(key) | 1
	known := &p.remembered[(key>>32)*uint64(len(p.remembered))>>32]
	if known.key != key || !known.found && known.day.cost < limit {
		known.key = key
		known.day, known.found = s.findPauses(f, limit)
		if !known.found {
			known.day.cost = limit
		}
	}
	return known.day, known.found && known.day.cost < limit
}

// findPauses leaves the best pauses of the pauser's route in its planner, unless they cost limit or more.
// Urgent costs follow from the pauses, and play no part in choosing them.
func (s *State) findPauses(f *model.Fleet, limit float64) (pausedDay, bool) {
	planner := &s.pauser.planner
	reward := s.describeRoute(f)
	judge := func() judgement {
		v := s.pausedVehicle(f, planner.Rounds())
		return s.judgeRoute(f, v.Bill.day, s.summariesOf(v))
	}
	var accept func() bool
	if f.SortieShift < span.Never {
		accept = func() bool { return judge().overSortieShift == 0 }
	}
	if !planner.Find(limit-reward, accept) {
		return pausedDay{}, false
	}
	day := pausedDay{planner.Plan.Cost, planner.Plan.Day.Duration, planner.Plan.Day.Finish()}
	if s.Model.Cutoff > 0 && !f.Patient {
		day.cost += judge().urgent
	}
	return day, true
}

// describeRoute gives the planner the pauser's route. It returns the sum of the route's negative urgent costs.
func (s *State) describeRoute(f *model.Fleet) (reward float64) {
	m, w, planner := s.Model, &s.walker, &s.pauser.planner
	planner.Begin(f)
	for rest := s.pauser.route; len(rest) > 0; rest = rest[1:] {
		sum := Summary{Deadline: span.Never}
		here := stopAt(m, f.Facility)
		st := planner.AddStop(here.Spot, span.Taking(0))
		for ; rest[0] != EndOfTrip; rest = rest[1:] {
			n, next := &m.Nodes[rest[0]], stopAt(m, rest[0])
			opens := w.opens(here, next)
			st.Joined = !opens
			setLeg(st, f, next.Spot)
			st = planner.AddStop(next.Spot, w.stopSpan(next.Node, f, opens))
			st.Hold = w.charging(next.Node)
			if n.Pickup == model.NoPickup {
				sum.add(n, m.Terms(n.Owner, f.Facility))
			}
			here = next
		}
		setLeg(st, f, f.Facility)
		planner.EndTrip(sum.loading(f))
		reward += min(sum.Urgent, 0)
	}
	return reward
}

func stopAt(m *model.Model, v int32) network.Stop {
	return network.Stop{Node: v, Spot: m.Nodes[v].Spot}
}

// setLeg sets the leg from a stop to a spot.
func setLeg(st *pause.Stop, f *model.Fleet, to int32) {
	if to == st.Spot {
		st.Hold = 0
		return
	}
	st.Leg = f.Network.Distance(st.Spot, to)
	st.Drive = f.Drive(st.Spot, to, st.Leg)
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
		gap += s.pauser.planner.Time(leg)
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
		s.describeRoute(f)
	}
	rounds := planner.Rounds()
	loadings := s.steadyTimetable(s.pausedVehicle(f, rounds))
	for k := range loadings {
		if l := &loadings[k]; k > 0 || f.OnDuty() {
			l.Latest = min(l.Latest, l.Start+max(rounds[k].Slack, 0))
		}
	}
	for _, p := range planner.Plan.Pauses {
		loadings[p.Trip].Pauses = append(loadings[p.Trip].Pauses, p)
	}
	return loadings
}
