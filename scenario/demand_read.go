package scenario

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

func (d *decoder) readDemand(t *config.Table, h habits) *demand {
	if !t.Present() {
		return nil
	}
	out := &demand{
		travel: d.travel, zones: d.readZones(t), variation: t.Field("per_day_cv").Between(0, 2, -1),
		service: t.Field("service_time").Duration(0), habits: h,
		dynamicShare: t.Field("dynamic_share").Between(0, 1, 0), start: d.calendar.Start,
	}
	perDay := t.Field("per_day")
	scale := t.Field("scale").Amount(1)
	for _, item := range perDay.List() {
		out.perDay = append(out.perDay, scale*item.Between(0, maxOrdersPerDay/max(scale, 1), 0))
	}
	if len(out.perDay) == 0 {
		perDay.Fail("is missing or empty; give the mean number of orders a day")
	}
	out.readParcels(t.Field("parcels"), t.Field("parcel_weights"))
	out.readArrivals(t.Field("cutoff"), t.Field("arrivals"), d.calendar)
	for _, item := range t.Field("windows").List() {
		out.windows = append(out.windows, readWindow(item.Table()))
	}
	return out
}

func (d *demand) readParcels(sizes, weights config.Field) {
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
		d.parcels.add(item.Whole(1, maxParcels, 1), weight)
	}
	if !sizes.Present() {
		d.parcels.add(1, 1)
	} else if d.parcels.total() == 0 {
		sizes.Fail("has no size with a weight above 0; give one")
	}
}

func (d *demand) readArrivals(cutoff, profile config.Field, c Calendar) {
	if d.dynamicShare > 0 {
		cutoff.Need("say until when the orders of the dynamic share arrive")
	}
	d.cutoff = cutoff.Clock(c.Start)
	if d.cutoff < c.Start || d.cutoff > c.End {
		cutoff.Fail("is %s, outside the calendar's day of %s to %s; move it",
			input.FormatClock(d.cutoff), input.FormatClock(c.Start), input.FormatClock(c.End))
	}
	d.intervals = max(len(profile.List()), 1)
	d.arrivals = readWeights(profile)
}

func readWindow(t *config.Table) window {
	w := window{
		earliest: t.Field("earliest").Clock(0),
		latest:   t.Field("latest").Clock(unlimited),
		weight:   t.Field("weight").Amount(1),
	}
	w.cutoff = w.earliest
	if !t.Field("earliest").Present() {
		w.cutoff = w.latest
	}
	w.cutoff = t.Field("cutoff").Clock(w.cutoff)
	if w.latest < w.earliest {
		t.Field("latest").Fail(
			`is %s, so the window closes before it opens at %s; past midnight, write a time such as "25:00"`,
			input.FormatClock(w.latest), input.FormatClock(w.earliest))
	}
	return w
}

func (d *decoder) readZones(t *config.Table) (zones weighted[zone]) {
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
		return cached(d, file, key, func(file string, data []byte) (weighted[zone], error) {
			return readZoneTable(file, data, d.travel, spread)
		})
	}
	for _, item := range clusters.List() {
		c := item.Table()
		zones.add(zone{d.readPlace(c), scaled(c.Field("spread"), d.kmPerUnit, spread)}, c.Field("weight").Amount(1))
	}
	if zones.total() == 0 {
		clusters.Fail("has no cluster with a weight above 0; give one")
	}
	return zones
}

func readZoneTable(file string, data []byte, travel *Travel, spread float64) (zones weighted[zone], err error) {
	t, place, err := openPlaces(file, data, travel)
	if err != nil {
		return zones, err
	}
	weights, spreads := table.Column(t.Header, "weight", "population"), table.Column(t.Header, "spread")
	if weights < 0 {
		return zones, t.Errorf("there is no column weight; add one, with 1 in every row for equal zones")
	}
	for t.Next() {
		z := zone{spread: spread}
		if err := t.Overflow(); err != nil {
			return zones, err
		}
		z.centre, err = place.read(t)
		if err != nil {
			return zones, err
		}
		if t.Text(spreads) != "" {
			z.spread, err = t.Number(spreads, 0, maxCoordinate)
			if err != nil {
				return zones, err
			}
			z.spread *= travel.kmPerUnit
		}
		weight, err := t.Number(weights, 0, 1e15)
		if err != nil {
			return zones, err
		}
		zones.add(z, weight)
	}
	if err := t.Err(); err != nil || zones.total() > 0 {
		return zones, err
	}
	return zones, input.Errorf(file, 0, "no zone has a weight above 0; give one")
}
