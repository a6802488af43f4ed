package engine

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/event"
	"github.com/lastmile/lastmile/sim/internal/ledger"
	"github.com/lastmile/lastmile/sim/internal/luck"
)

// A day is the engine's state from one midnight to the next.
type day struct {
	engine   *engine
	scenario *scenario.Scenario // prepared for this day's places
	number   int
	events   event.Queue
	ledger   *ledger.Ledger

	luck       *luck.Day
	breakdowns []scenario.Disruption // that have yet to strike

	known       map[string]*order
	chargers    []charger
	fleets      []fleet
	numbered    int      // vehicles so far, with their carriers
	commitments int      // trips so far
	tomorrow    []*order // whose attempts failed, and are to be made again

	through   []int // parcels, by facility
	supplied  []int // those of them that came there for the first time
	held      []int // compartments, by point
	atPoints  []int // parcels handed over, by point
	atVendors []int // parcels collected, by vendor
}

// Of events at one time, orders arrive before the decision falls, and vehicles move after it.
const (
	arrival = iota
	decision
	movement
)

// playDay runs one day: orders arrive, the policy decides, and the trips that it commits are driven.
func (e *engine) playDay(ctx context.Context, number int, placed []scenario.Order) error {
	d, err := e.openDay(ctx, number, placed)
	if err != nil {
		return err
	}
	for _, o := range placed {
		d.expect(o)
	}
	times := append(d.scenario.Calendar.Decisions(), math.Inf(1))
	for k, now := range times[:len(times)-1] {
		d.events.At(now, decision, func() error { return d.decide(ctx, k, times[k+1]) })
	}
	if err := d.events.Run(); err != nil {
		return err
	}
	d.close()
	return nil
}

func (e *engine) openDay(ctx context.Context, number int, placed []scenario.Order) (*day, error) {
	s, err := e.scenario.Prepare(ctx, e.placesOf(placed))
	if err != nil {
		return nil, Outage{err}
	}
	today := &luck.Day{}
	if !e.atMeans {
		today = luck.Of(e.cell, e.replication, number)
	}
	s = withClosures(s, today.Disruptions)
	d := &day{
		engine: e, scenario: s, number: number, luck: today,
		supplied:  make([]int, len(s.Strategy.Facilities)),
		known:     map[string]*order{},
		through:   make([]int, len(s.Strategy.Facilities)),
		held:      make([]int, len(s.Strategy.Points)),
		atPoints:  make([]int, len(s.Strategy.Points)),
		chargers:  make([]charger, len(s.Strategy.Chargers)),
		atVendors: make([]int, len(s.Vendors)),
	}
	d.ledger = ledger.New(s, d.when(), placed)
	e.today = d.ledger
	for _, x := range today.Disruptions {
		if x.Kind == scenario.Breakdown {
			d.breakdowns = append(d.breakdowns, x)
		}
	}
	for _, o := range e.waiting {
		o.AtHub = 0
		d.known[o.ID] = o
	}
	e.stays = slices.DeleteFunc(e.stays, func(st stay) bool { return st.lastDay < number })
	for _, st := range e.stays {
		d.held[st.point] += st.space
	}
	for i, f := range s.Strategy.Fleets {
		d.fleets = append(d.fleets, fleet{limit: float64(f.Owned(number)) + e.cell.Hirable(e.replication, number, i)})
	}
	return d, nil
}

// placesOf lists where a day's vehicles may stop, if travel needs to know.
func (e *engine) placesOf(placed []scenario.Order) []scenario.Place {
	s := e.scenario
	if s.Travel.Metric != "osrm" {
		return nil
	}
	var places []scenario.Place
	add := func(door scenario.Place) {
		places = append(places, door)
		for i := range s.Strategy.Fleets {
			places = append(places, s.LaunchStops(&s.Strategy.Fleets[i], door)...)
		}
	}
	for _, o := range e.waiting {
		add(o.Place)
	}
	for _, o := range placed {
		add(o.Place)
	}
	return places
}

// expect schedules the moment at which an order becomes known. Hindsight knows it from the start.
func (d *day) expect(placed scenario.Order) {
	e := d.engine
	o := &order{Order: asWaiting(d.scenario.Calendar, placed), row: d.orderRow(placed)}
	e.orders = append(e.orders, o)
	if e.atStart && o.Parcels == 0 {
		o.Placed = min(o.Placed, d.scenario.Calendar.Start) // what it collects is ready too
	}
	at := o.Placed
	if e.foresees {
		at = 0
	}
	d.events.At(at, arrival, func() error {
		e.known++
		o.serial = e.known
		e.waiting = append(e.waiting, o)
		d.known[o.ID] = o
		return nil
	})
}

// decide asks the policy at the k-th decision, and commits its trips if they keep the rules.
func (d *day) decide(ctx context.Context, k int, next float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := d.replan(ctx, k, next); err != nil {
		return err
	}
	e := d.engine
	trips, err := e.policy.Decide(ctx, d.observe(k, next))
	if err != nil {
		return fmt.Errorf("the policy %s failed %s: %w", e.policyName, d.clock(), err)
	}
	for i, t := range trips {
		it, fault := d.check(t)
		if fault != nil {
			return fmt.Errorf("the policy %s broke the rule %q %s, with its trip %d: %s",
				e.policyName, fault.Rule, d.clock(), i+1, fault.Detail)
		}
		d.commit(t, it)
	}
	e.waiting = slices.DeleteFunc(e.waiting, func(o *order) bool { return o.committed })
	return nil
}

// close gives up on the orders that are overdue, and completes the day's rows.
func (d *day) close() {
	e := d.engine
	e.waiting = slices.DeleteFunc(e.waiting, func(o *order) bool {
		if o.Due > d.number {
			d.ledger.Defer(&o.Order.Order)
			return false
		}
		d.giveUp(o, d.whyUnserved(o))
		return true
	})
	d.retryTomorrow()
	d.closeNetwork()
	row := d.ledger.Close()
	row.Disruption = kindsOf(d.luck.Disruptions)
	e.rows.Days = append(e.rows.Days, row)
	for i, f := range d.fleets {
		e.used[i] = append(e.used[i], len(f.used))
	}
}

func (d *day) when() record.When {
	return record.When{Replication: d.engine.replication, Day: d.number}
}

func (d *day) clock() string {
	return fmt.Sprintf("on day %d at %s", d.number, input.FormatClock(d.events.Now()))
}
