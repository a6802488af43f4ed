package engine

import (
	"context"

	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/ledger"
)

// chargeLeftOvers ends an open horizon. It plays a stand-in day without and with the orders that
// still wait, and charges the last day the difference.
func (e *engine) chargeLeftOvers(ctx context.Context) error {
	if len(e.waiting) == 0 {
		return nil
	}
	s := *e.scenario
	s.Calendar.Days++
	s.Calendar.Open = false
	s.Search.TimeLimit = 0
	s.Search.Effort = 3 * max(s.Search.Effort, 0.1) // a difference of two searches needs both to be good
	orders := s.StandIn(s.Calendar.Days, s.Calendar.StandIn)
	standIns := len(orders)
	for _, o := range e.waiting {
		left := o.Order.Order
		left.Earliest, left.Latest = left.Window(s.Calendar.Days)
		left.Day = s.Calendar.Days
		left.Placed = s.Calendar.Start
		orders = append(orders, left)
	}
	without, err := e.playExtraDay(ctx, &s, orders[:standIns])
	if err != nil {
		return err
	}
	with, err := e.playExtraDay(ctx, &s, orders)
	if err != nil {
		return err
	}
	last := &e.rows.Days[len(e.rows.Days)-1]
	last.LeftOver = max(with.rows.Days[0].Cost-without.rows.Days[0].Cost, 0)
	e.settleLeftOvers(with.orders[standIns:], with.rows.Days[0].Unserved-without.rows.Days[0].Unserved)
	for _, o := range e.waiting {
		if o.row.Outcome == "left-over" {
			last.Served += o.AllParcels()
		} else {
			last.Unserved += o.AllParcels()
		}
	}
	*last = ledger.WithTotals(*last)
	return nil
}

func (e *engine) playExtraDay(ctx context.Context, s *scenario.Scenario, orders []scenario.Order) (*engine, error) {
	extra, err := newEngine(e.cell, s, scenario.Policy{Name: "immediate", Kind: "immediate"}, e.replication)
	if err != nil {
		return nil, err
	}
	extra.atMeans = true
	return extra, extra.playDay(ctx, s.Calendar.Days, orders)
}

// settleLeftOvers gives each waiting order its outcome, from its fate on the extra day and the parcels
// that they all displaced. Orders that would only take the place of stand-ins have not been served.
func (e *engine) settleLeftOvers(fates []*order, displaced int) {
	for i, o := range e.waiting {
		if fate := fates[i].row; fate.Outcome == "unserved" {
			o.row.Outcome = fate.Outcome
			o.row.Reason = fate.Reason
			displaced -= o.AllParcels()
		}
	}
	for _, o := range e.waiting {
		switch {
		case o.row.Outcome != "":
		case displaced > 0:
			o.row.Outcome = "unserved"
			o.row.Reason = crowdedOut
			displaced -= o.AllParcels()
		default:
			o.row.Outcome = "left-over"
		}
	}
}
