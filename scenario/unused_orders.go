package scenario

import (
	"slices"

	"github.com/lastmile/lastmile/scenario/internal/order"
)

// Reasons that several keys share.
const (
	allAtStart   = "every order is there at the start; give demand.dynamic_share"
	nothingWaits = "no order may wait a day; give orders.max_delay_days"
)

func (k *keyCheck) checkDemand() {
	c := k.cell
	if c.demand == nil {
		return
	}
	t := k.top.Table("demand")
	if k.varied { // a file may keep [demand] for the runs that leave orders.file out
		k.needs(c.history == nil, "orders.file has both the days and the history", t.Field(""))
	}
	dynamic := c.demand.model.DynamicShare > 0
	k.needs(dynamic, allAtStart, t.Field("cutoff"), t.Field("arrivals"))
	for _, w := range t.Field("windows").List() {
		// A cut-off at the start asks for nothing that needs later orders.
		if cutoff := w.Table().Field("cutoff"); cutoff.Clock(0) > c.Calendar.Start {
			k.needs(dynamic, allAtStart, cutoff)
		}
	}
	k.needs(c.demand.model.WeightKg+c.demand.model.VolumeL > 0, "there is no weight_kg or volume_l", t.Field("size_cv"))
	spreadNeeded := t.Field("zones").Present()
	for _, cluster := range t.Field("clusters").List() {
		spread := cluster.Table().Field("spread")
		spreadNeeded = spreadNeeded || !spread.Present()
		if written(spread) {
			k.needs(c.Travel.Metric != "matrix", "a matrix knows only its own locations", spread)
		}
	}
	k.needs(spreadNeeded, "every cluster has a spread of its own", t.Field("spread"))
}

// checkWaiting judges the keys about orders that are left for another day.
func (k *keyCheck) checkWaiting() {
	c := k.cell
	orders, calendar := k.top.Table("orders"), k.top.Table("calendar")
	k.needs(c.habits.waits, nothingWaits, orders.Field("delay_cost"))
	k.needs(c.habits.delayDays > 0, "there is no wait to agree to; give orders.max_delay_days",
		orders.Field("delay_share"))
	if c.Calendar.Open {
		k.needs(c.habits.waits, nothingWaits, calendar.Field("horizon"))
	}
	k.needs(c.Calendar.Open, `only an open horizon has a stand-in day; set calendar.horizon = "open"`,
		calendar.Field("stand_in"))
}

func (k *keyCheck) checkPremium() {
	const noneDrawn = "no premium order is drawn; give premium.share"
	drawn := k.cell.habits.catalogue.Share > 0
	premium := k.top.Table("premium")
	k.needs(drawn, noneDrawn, premium.Field("product_weights"), premium.Field("quantity_weights"))
	hasItems := func(o order.Order) bool { return len(o.Items) > 0 }
	ordered := drawn || len(k.cell.Vendors) > 0 && slices.ContainsFunc(k.cell.replay, func(day []order.Order) bool {
		return slices.ContainsFunc(day, hasItems)
	})
	k.needs(ordered, "no order has a premium product; give premium.share, or a products column",
		k.top.Field("vendor"), k.top.Field("product"))
	if ordered {
		for _, product := range parts(k.top.Field("product")) {
			k.needs(drawn, noneDrawn, product.Table().Field("weight"))
		}
	}
}
