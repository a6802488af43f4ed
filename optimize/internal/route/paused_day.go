package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/pause"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// The table of remembered routes grows with the search, so that a short one does not pay for it.
const (
	firstRemembered = 1 << 7
	maxRemembered   = 1 << 17 // 6 MB
)

// A pauser places the pauses of one route at a time. A search meets most routes many times, so it remembers them.
type pauser struct {
	route      []int32 // as in a Route
	planner    pause.Planner
	remembered []rememberedDay
	searches   int     // for pauses, so far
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
	if size := len(p.remembered); p.searches >= size && size < maxRemembered {
		p.remembered = make([]rememberedDay, max(4*size, firstRemembered))
	}
	key := random.Mix(uint64(f.Index) + 1)
	for _, v := range p.route {
		key = (key ^ key>>29 ^ uint64(uint32(v))) * 0x9e3779b97f4a7c15
	}
	key = random.Mix(key) | 1
	known := &p.remembered[(key>>32)*uint64(len(p.remembered))>>32]
	if known.key != key || !known.found && known.day.cost < limit {
		known.key = key
		p.searches++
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
