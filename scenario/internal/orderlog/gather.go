package orderlog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// A gatherer sorts orders into days, and deals with repeated ids.
type gatherer struct {
	log      *Log
	repeated string
	sums     bool // merged rows add up their parcels, weights and volumes
	orders   []order.Order
	perDay   map[int]int
	seen     map[string]firstRow
}

type firstRow struct{ line, at int32 }

func (g *gatherer) add(t *table.Table, o order.Order) error {
	first, repeated := g.seen[o.ID]
	switch {
	case o.ID == "" || g.repeated == "keep":
	case !repeated:
		g.seen[o.ID] = firstRow{int32(t.Line), int32(len(g.orders))}
	case g.repeated == "refuse":
		return t.Errorf(`the id %q is also on line %d; set orders.repeated_ids to "merge" if they are one order, `+
			`or to "keep" if they are two`, o.ID, first.line)
	default:
		kept := &g.orders[first.at]
		sameGoods := o
		sameGoods.Parcels, sameGoods.PickupParcels = kept.Parcels, kept.PickupParcels
		sameGoods.WeightKg, sameGoods.VolumeL = kept.WeightKg, kept.VolumeL
		if compareOrders(*kept, sameGoods) != 0 || kept.Day != o.Day {
			return t.Errorf(`the id %q is also on line %d, with another place or time, so they cannot be merged; `+
				`correct one, or set orders.repeated_ids = "keep"`, o.ID, first.line)
		}
		g.log.Merged++
		if g.sums {
			kept.Parcels += o.Parcels
			kept.PickupParcels += o.PickupParcels
			kept.WeightKg += o.WeightKg
			kept.VolumeL += o.VolumeL
		}
		kept.Items = append(kept.Items, o.Items...)
		return nil
	}
	g.orders = append(g.orders, o)
	g.perDay[o.Day]++
	g.log.Patient = g.log.Patient || o.MaxDelay > 0
	return nil
}

// split deals the orders into days. It does so in place, since they are most of the memory in use.
func (g *gatherer) split(first, last int) [][]order.Order {
	days, rest := make([][]order.Order, last-first+1), g.orders
	for i := range days {
		n := g.perDay[first+i]
		days[i], rest = rest[:0:n], rest[n:]
	}
	for i := range days {
		for len(days[i]) < cap(days[i]) {
			o := &days[i][:cap(days[i])][len(days[i])]
			home := &days[o.Day-first]
			*home = (*home)[:len(*home)+1]
			place := &(*home)[len(*home)-1]
			*o, *place = *place, *o
		}
	}
	return days
}

// compareOrders orders a day by time of placing, and then so that the order of rows never matters.
func compareOrders(a, b order.Order) int {
	if a.Placed != b.Placed {
		return cmp.Compare(a.Placed, b.Placed)
	}
	return cmp.Or(cmp.Compare(len(a.ID), len(b.ID)), strings.Compare(a.ID, b.ID),
		cmp.Compare(a.Place.X, b.Place.X), cmp.Compare(a.Place.Y, b.Place.Y),
		cmp.Compare(a.Place.Index, b.Place.Index),
		cmp.Compare(a.Parcels, b.Parcels), cmp.Compare(a.Earliest, b.Earliest), cmp.Compare(a.Latest, b.Latest),
		cmp.Compare(a.Service, b.Service), cmp.Compare(a.MaxDelay, b.MaxDelay),
		cmp.Compare(a.PickupParcels, b.PickupParcels), cmp.Compare(a.WeightKg, b.WeightKg),
		cmp.Compare(a.VolumeL, b.VolumeL))
}

func (g *gatherer) finish() error {
	log := g.log
	if len(g.orders) == 0 {
		detail := ""
		if len(log.Skips) > 0 {
			detail = "; the first bad one is " + log.Skips[0].Error()
		}
		return input.Errorf(log.File, 0, "no order is left of %d rows: %d lie outside orders.area and %d are bad%s",
			log.Rows, log.Outside, log.Skipped, detail)
	}
	first, last := limits.Days, 0
	for day := range g.perDay {
		first, last = min(first, day), max(last, day)
	}
	log.First = first
	if !log.Dated {
		first = min(first, 1)
	}
	if log.Dated && last-first >= maxLogDays {
		return input.Errorf(log.File, 0, "the dates run from %s to %s, past the limit of %d days; "+
			"look for a mistyped year", DateOf(first), DateOf(last), maxLogDays)
	}
	log.Days = g.split(first, last)
	repeats := map[string]int{}
	for i, orders := range log.Days {
		slices.SortFunc(orders, compareOrders)
		for j := range orders {
			o := &orders[j]
			if o.ID == "" {
				o.ID = fmt.Sprintf("%d-%d", i+1, j+1)
			} else if g.repeated == "keep" {
				repeats[o.ID]++
				if repeats[o.ID] > 1 {
					o.ID = fmt.Sprintf("%s#%d", o.ID, repeats[o.ID])
				}
			}
		}
	}
	return nil
}
