package scenario

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/demand"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

func (d *decoder) readDemand(t *config.Table, h habits) *drawnDemand {
	if !t.Present() {
		return nil
	}
	out := &demand.Model{
		Space: d.travel.space(), Zones: d.readZones(t), Variation: t.Field("per_day_cv").Between(0, 2, -1),
		Service:      t.Field("service_time").Duration(0),
		DynamicShare: t.Field("dynamic_share").Between(0, 1, 0), Start: d.calendar.Start,
		PickupShare: t.Field("pickup_share").Between(0, 1, 0),
		WeightKg:    t.Field("weight_kg").Amount(0), VolumeL: t.Field("volume_l").Amount(0),
		SizeCV: t.Field("size_cv").Between(0, maxVariation, 0),
	}
	perDay := t.Field("per_day")
	scale := t.Field("scale").Amount(1)
	for _, item := range perDay.List() {
		out.PerDay = append(out.PerDay, scale*item.Between(0, limits.OrdersPerDay/max(scale, 1), 0))
	}
	if len(out.PerDay) == 0 {
		perDay.Fail("is missing or empty; give the mean number of orders a day")
	}
	readParcels(out, t.Field("parcels"), t.Field("parcel_weights"))
	readArrivals(out, t.Field("cutoff"), t.Field("arrivals"), d.calendar)
	for _, item := range t.Field("windows").List() {
		out.Windows = append(out.Windows, readWindow(item.Table()))
	}
	return &drawnDemand{model: out, habits: h}
}

func readParcels(out *demand.Model, sizes, weights config.Field) {
	items := sizes.List()
	if weights.Present() && len(weights.List()) != len(items) {
		weights.Fail("has %d entries for the %d of demand.parcels; give one for each", len(weights.List()), len(items))
		return
	}
	for i, item := range items {
		weight := 1.0
		if weights.Present() {
			weight = weights.List()[i].Amount(1)
		}
		out.Parcels.Add(item.Whole(1, limits.Parcels, 1), weight)
	}
	if !sizes.Present() {
		out.Parcels.Add(1, 1)
	} else if out.Parcels.Total() == 0 {
		sizes.Fail("has no size with a weight above 0; give one")
	}
}

func readArrivals(out *demand.Model, cutoff, profile config.Field, c Calendar) {
	if out.DynamicShare > 0 {
		cutoff.Need("say until when the orders of the dynamic share arrive")
	}
	out.Cutoff = cutoff.Clock(c.Start)
	if out.Cutoff < c.Start || out.Cutoff > c.End {
		cutoff.Fail("is %s, outside the calendar's day of %s to %s; move it",
			input.FormatClock(out.Cutoff), input.FormatClock(c.Start), input.FormatClock(c.End))
	}
	out.Intervals = max(len(profile.List()), 1)
	out.Arrivals = readWeights(profile)
}

func readWindow(t *config.Table) demand.Window {
	w := demand.Window{
		Earliest: t.Field("earliest").Clock(0),
		Latest:   t.Field("latest").Clock(unlimited),
		Weight:   t.Field("weight").Amount(1),
	}
	w.Cutoff = w.Earliest
	if !t.Field("earliest").Present() {
		w.Cutoff = w.Latest
	}
	w.Cutoff = t.Field("cutoff").Clock(w.Cutoff)
	if w.Latest < w.Earliest {
		t.Field("latest").Fail(
			`is %s, so the window closes before it opens at %s; past midnight, write a time such as "25:00"`,
			input.FormatClock(w.Latest), input.FormatClock(w.Earliest))
	}
	return w
}

func (d *decoder) readZones(t *config.Table) (zones weighted.List[demand.Zone]) {
	file, clusters, common := t.Field("zones"), t.Field("clusters"), t.Field("spread")
	spread := scaled(common, d.kmPerUnit, 0)
	if file.Present() == clusters.Present() {
		t.Field("").Fail("needs either zones (a file of places and weights) " +
			"or clusters (a list of them), and not both")
		return zones
	}
	if d.travel.Metric == "matrix" {
		refuse("cannot scatter orders, since a matrix knows only its own locations", common)
	}
	if file.Present() {
		key := fmt.Sprint("zones ", spread, d.travel.key())
		return cached(d, file, key, func(file string, data []byte) (weighted.List[demand.Zone], error) {
			return demand.ReadZones(file, data, d.travel.space(), spread)
		})
	}
	for _, item := range clusters.List() {
		c := item.Table()
		centre := d.readPlace(c).geo()
		z := demand.Zone{Centre: centre, Spread: scaled(c.Field("spread"), d.kmPerUnit, spread)}
		zones.Add(z, c.Field("weight").Amount(1))
	}
	if zones.Total() == 0 {
		clusters.Fail("has no cluster with a weight above 0; give one")
	}
	return zones
}
