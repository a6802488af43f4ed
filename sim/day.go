package sim

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/event"
)

// An engine plays a run of days under one policy. It is the referee: every figure comes from
// the trips that it has checked and driven.
type engine struct {
	scenario    *scenario.Scenario
	policy      policy.Policy
	name        string // the policy's
	seed        uint64
	replication int
	chance      chance

	foresees, atStart bool       // for hindsight
	closed            func(*day) // if set, it sees each day at its end

	waiting []*order // known, and on no delivery trip
	stays   []stay
	orders  []*order // all so far
	out     record.Unit
}

// chance is the draws that no policy sees in advance.
type chance struct {
	hirable func(day, fleet int) float64
	nights  func(*scenario.Order) int
}

type order struct {
	policy.Order
	committed bool
	row       record.Order
}

// A stay is an order in a point's compartments, until the end of its last day.
type stay struct{ point, space, lastDay int }

// A day is the engine's state from one midnight to the next.
type day struct {
	*engine
	*scenario.Scenario // prepared for this day's places
	ledger
	events event.Queue
	number int

	known    map[string]*order
	fleets   []fleet
	through  []int // parcels, by facility
	held     []int // compartments, by point
	vehicles int   // numbered so far
}

type fleet struct {
	limit float64
	used  []*vehicle
}

type vehicle struct {
	policy.Vehicle
	number   int
	rented   bool
	sorties  []int   // made so far, by each carrier; their numbers follow the vehicle's
	paidUpTo float64 // by the events so far
}

// Of events at one time, orders arrive before the decision falls.
const (
	arrival = iota
	decision
	movement
)

// play runs one day: orders arrive, the policy decides, and the trips that it commits are driven.
func (e *engine) play(ctx context.Context, number int, placed []scenario.Order) error {
	d, err := e.open(ctx, number, placed)
	if err != nil {
		return err
	}
	for _, o := range e.orders[len(e.orders)-len(placed):] {
		at := o.Placed
		if e.foresees {
			at = 0
		}
		d.events.At(at, arrival, func() error {
			e.waiting, d.known[o.ID] = append(e.waiting, o), o
			return nil
		})
	}
	times := append(d.Calendar.Decisions(), math.Inf(1))
	for k, now := range times[:len(times)-1] {
		d.events.At(now, decision, func() error { return d.decide(ctx, k, times[k+1]) })
	}
	if err := d.events.Run(); err != nil {
		return err
	}
	d.close()
	return nil
}

func (d *day) decide(ctx context.Context, k int, next float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	trips, err := d.policy.Decide(ctx, d.observe(k, next))
	if err != nil {
		return fmt.Errorf("the policy %s failed %s: %w", d.name, d.clock(), err)
	}
	for i, t := range trips {
		it, fault := d.check(t)
		if fault != nil {
			return fmt.Errorf("the policy %s broke the rule %q %s, with its trip %d: %s", d.name, fault.rule, d.clock(), i+1, fault.detail)
		}
		d.commit(it)
	}
	d.waiting = slices.DeleteFunc(d.waiting, func(o *order) bool { return o.committed })
	return nil
}

// observe copies what the operator knows, so that a policy cannot change the engine's own state.
func (d *day) observe(k int, next float64) *policy.Observation {
	obs := &policy.Observation{
		Scenario: d.Scenario, Seed: stream.Seed(d.seed, "decision", d.replication, d.number, k), Day: d.number, Now: d.events.Now(), Next: next,
		Through: slices.Clone(d.through), Held: slices.Clone(d.held),
	}
	for _, o := range d.waiting {
		seen := o.Order
		seen.Items = slices.Clone(o.Items)
		obs.Orders = append(obs.Orders, seen)
	}
	for _, f := range d.fleets {
		state := policy.FleetState{Limit: f.limit}
		for _, v := range f.used {
			state.Used = append(state.Used, v.Vehicle)
		}
		obs.Fleets = append(obs.Fleets, state)
	}
	return obs
}

func (e *engine) open(ctx context.Context, number int, placed []scenario.Order) (*day, error) {
	s := e.scenario
	d := &day{
		engine: e, number: number, known: map[string]*order{},
		through: make([]int, len(s.Strategy.Facilities)), held: make([]int, len(s.Strategy.Points)),
	}
	d.row = record.Day{When: record.When{Replication: e.replication, Day: number}, Orders: len(placed)}
	d.prices, d.atSites = s.Prices.Emissions, map[string]int{}
	for _, o := range e.waiting {
		o.AtHub, d.known[o.ID] = 0, o
	}
	for _, o := range placed {
		e.orders, d.row.Parcels = append(e.orders, d.newOrder(o)), d.row.Parcels+o.Parcels
	}
	e.stays = slices.DeleteFunc(e.stays, func(st stay) bool { return st.lastDay < number })
	for _, st := range e.stays {
		d.held[st.point] += st.space
	}
	for i, f := range s.Strategy.Fleets {
		d.fleets = append(d.fleets, fleet{limit: float64(f.Owned(number)) + e.chance.hirable(number, i)})
	}
	var err error
	if d.Scenario, err = s.Prepare(ctx, placesOf(s, slices.Concat(e.waiting, e.orders[len(e.orders)-len(placed):]))); err != nil {
		return nil, outage{err}
	}
	return d, nil
}

// placesOf lists where a day's vehicles may stop, if travel needs to know.
func placesOf(s *scenario.Scenario, orders []*order) (places []scenario.Place) {
	if s.Travel.Metric != "osrm" {
		return nil
	}
	for _, o := range orders {
		places = append(places, o.Place)
		for i := range s.Strategy.Fleets {
			places = append(places, s.LaunchStops(&s.Strategy.Fleets[i], o.Place)...)
		}
	}
	return places
}

// waitingOrder returns o as a policy sees it. The last day of a closed calendar leaves nothing over.
func waitingOrder(c scenario.Calendar, o scenario.Order) policy.Order {
	last := c.Days
	if c.Open {
		last++
	}
	return policy.Order{Order: o, Due: min(o.Day+o.MaxDelay, last), Hub: -1}
}

// close gives up on the orders that are overdue, and completes the day's rows.
func (d *day) close() {
	d.waiting = slices.DeleteFunc(d.waiting, func(o *order) bool {
		if o.Due > d.number {
			d.row.Deferred += o.Parcels
			d.row.Delay += d.Prices.Delay
			return false
		}
		o.row.Outcome, o.row.Reason = "unserved", d.whyUnserved(o)
		d.row.Unserved += o.Parcels
		d.row.Excess += d.Prices.Excess * float64(o.Parcels)
		return true
	})
	d.chargeNetwork()
	d.out.Days = append(d.out.Days, d.totalled())
	if d.closed != nil {
		d.closed(d)
	}
}
