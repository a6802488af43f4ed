package infer

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// mostWindows is how many windows [demand] is given. A log with more has them widened until they coincide.
const mostWindows = 40

type span struct{ earliest, latest float64 }

var anyTime = span{0, math.Inf(1)}

// An offer is a window of [demand], with the orders of the log that have it.
type offer struct {
	window span
	orders int
	cutoff float64 // until when it can be picked
	weight float64
}

// fitWindows returns the key demand.windows, or "" if no order has a window.
func (d *draft) fitWindows(orders []scenario.Order) string {
	var offers []*offer
	for _, step := range []float64{1, 900, 1800, hour, 2 * hour, 4 * hour, wholeDay} {
		offers = d.groupWindows(orders, step)
		if len(offers) <= mostWindows {
			break
		}
	}
	if len(offers) == 1 && offers[0].window == anyTime {
		return ""
	}
	weighOffers(offers, orders)
	var b strings.Builder
	b.WriteString("windows = [  # an order picks by weight among those whose cutoff has not passed\n")
	for _, o := range offers {
		b.WriteString("  { ")
		if o.window.earliest > 0 {
			fmt.Fprintf(&b, "earliest = %q, ", input.FormatClock(o.window.earliest))
		}
		if !math.IsInf(o.window.latest, 1) {
			fmt.Fprintf(&b, "latest = %q, ", input.FormatClock(o.window.latest))
		}
		fmt.Fprintf(&b, "cutoff = %q, weight = %.4g },\n", input.FormatClock(o.cutoff), o.weight)
	}
	return b.String() + "]\n"
}

// groupWindows widens each window to multiples of step, and gathers those that are then the same.
func (d *draft) groupWindows(orders []scenario.Order, step float64) []*offer {
	offers := map[span]*offer{}
	for _, o := range orders {
		w := span{math.Floor(o.Earliest/step) * step, math.Ceil(o.Latest/step) * step}
		if o.Dated && o.MaxDelay > 0 {
			w = anyTime // it spans days, which a window of [demand] cannot; fitPatience lets it wait
		}
		if w.earliest <= d.Start {
			w.earliest = 0
		}
		if w.latest >= d.End {
			w.latest = anyTime.latest
		}
		if offers[w] == nil {
			offers[w] = &offer{window: w, cutoff: d.Start}
		}
		offers[w].orders++
		// Arrivals are drawn by the hour, so the offer lasts to the hour's end if that leaves time to deliver.
		hourEnds := min(math.Ceil(o.Placed/hour)*hour, w.latest-hour)
		offers[w].cutoff = max(offers[w].cutoff, math.Ceil(min(o.Placed, w.latest)), hourEnds)
	}
	return slices.SortedFunc(maps.Values(offers), func(a, b *offer) int {
		return cmp.Or(cmp.Compare(a.window.latest, b.window.latest), cmp.Compare(a.window.earliest, b.window.earliest))
	})
}

// weighOffers finds weights under which each window is drawn as often as the log has it. The counts
// themselves would favour late windows, which are all that a late order can pick. So each weight is
// set, again and again, to its window's orders over the chances that the window had to be picked.
func weighOffers(offers []*offer, orders []scenario.Order) {
	byCutoff := slices.SortedStableFunc(slices.Values(offers), func(a, b *offer) int {
		return cmp.Compare(a.cutoff, b.cutoff)
	})
	choosers := make([]float64, len(offers)) // at i, the orders that can pick from byCutoff[i:] only
	for _, o := range orders {
		if i := slices.IndexFunc(byCutoff, func(w *offer) bool { return o.Placed <= w.cutoff }); i >= 0 {
			choosers[i]++
		}
	}
	for _, o := range offers {
		o.weight = float64(o.orders) / float64(len(orders))
	}
	onOffer := make([]float64, len(offers)+1) // at i, the weight of byCutoff[i:]
	for range 200 {
		for i, o := range slices.Backward(byCutoff) {
			onOffer[i] = onOffer[i+1] + o.weight
		}
		exposure := 0.0
		for i, o := range byCutoff {
			exposure += choosers[i] / onOffer[i] * onOffer[0]
			o.weight = float64(o.orders) / max(exposure, 1)
		}
	}
}

// fitPatience returns the keys of [orders] that let drawn orders wait as the log's may, or nil if none may.
func (d *draft) fitPatience() map[string]any {
	var waits []float64
	orders := slices.Concat(d.days...)
	for _, o := range orders {
		if o.MaxDelay > 0 {
			waits = append(waits, float64(o.MaxDelay))
		}
	}
	if len(waits) == 0 {
		return nil
	}
	share := math.Ceil(1000*float64(len(waits))/float64(len(orders))) / 1000
	return map[string]any{"max_delay_days": int(quantile(waits, 0.5)), "delay_share": share}
}
