package infer

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

const (
	hour        = 3600
	wholeDay    = 24 * hour
	nightEnds   = 4 * hour // a deadline before this belongs to the evening before
	shortNotice = 3 * hour // from placing to deadline; hourly decisions would use up much of it
)

// settleHours sets a calendar that takes in the times of placing and the windows. The draft's day
// runs from midnight to midnight so far.
func (d *draft) settleHours() error {
	orders := slices.Concat(d.days...)
	var placed, deadlines, notice []float64
	lastDueToday := 0.0 // the last placing of an order that cannot be passed to the next day
	for _, o := range orders {
		placed = append(placed, math.Mod(math.Mod(o.Placed, wholeDay)+wholeDay, wholeDay))
		if o.Dated && o.Latest < wholeDay+nightEnds {
			lastDueToday = max(lastDueToday, o.Placed)
		}
		if deadline := math.Mod(o.Latest, wholeDay); deadline > 0 { // not a whole day's, nor an infinite one
			deadlines = append(deadlines, math.Mod(deadline+wholeDay-nightEnds, wholeDay)+nightEnds)
		}
		if o.Placed != 0 && !math.IsInf(o.Latest, 1) {
			notice = append(notice, o.Latest-o.Placed)
		}
	}
	if quantile(placed, 0.5) == 0 { // most have no time, so the others must say
		placed = slices.DeleteFunc(placed, func(at float64) bool { return at == 0 })
	}
	floor := func(seconds float64) float64 { return math.Floor(seconds/hour) * hour }
	ceil := func(seconds float64) float64 { return math.Ceil(seconds/hour) * hour }
	urgent := len(notice) > 0 && quantile(notice, 0.25) < shortNotice

	d.Start = 7 * hour
	if len(placed) > 0 {
		d.Start = min(max(floor(quantile(placed, 0.05)), 7*hour), 12*hour)
	}
	d.End = d.Start + 10*hour
	if len(deadlines) > 0 {
		d.Start = min(d.Start, floor(quantile(deadlines, 0.01))-2*hour)
		d.End = max(d.End, ceil(quantile(deadlines, 1))+hour)
	}
	d.End = max(d.End, ceil(quantileOf(orders, 1, opensAt))+2*hour)
	d.Cutoff = d.Start
	if len(placed) == 0 {
		d.End = min(d.End, d.Start+wholeDay)
		d.note("hours: deliveries from %s to %s; no time of ordering is used, so every order is there at the start",
			input.FormatClock(d.Start), input.FormatClock(d.End))
		return d.load()
	}
	d.Cutoff = max(min(ceil(quantile(placed, 0.95)), 21*hour), d.Start+hour)
	d.End = max(d.End, d.Cutoff+4*hour)
	d.Cutoff = max(d.Cutoff, floor(lastDueToday)+hour)
	if urgent {
		// An order that is due within hours cannot be passed to the next day.
		d.Slot = "10m"
		d.Cutoff = max(d.Cutoff, floor(quantile(placed, 1))+hour)
		d.note("slot: many orders are due within %d hours of placing, so decisions are %s apart", shortNotice/hour,
			d.Slot)
	}
	d.End = min(max(d.End, d.Cutoff+hour), d.Start+wholeDay)
	if !d.chosen("cutoff") {
		d.Orders["cutoff"] = input.FormatClock(d.Cutoff)
	} else if cutoff, ok := input.Clock(fmt.Sprint(d.Orders["cutoff"])); ok {
		d.Cutoff = max(ceil(cutoff), d.Start+hour)
		d.End = max(d.End, d.Cutoff+hour)
	}
	d.note("hours: deliveries from %s to %s; an order placed from %s on belongs to the next day",
		input.FormatClock(d.Start), input.FormatClock(d.End), d.Orders["cutoff"])
	err := d.load()
	d.foldLastEvening()
	return err
}

// foldLastEvening drops a last day that has only what the cut-off passed on. It would be a day of
// few orders and full costs. For a fit, they make up for the evening that the first day lacks.
func (d *draft) foldLastEvening() {
	last := len(d.days) - 1
	isOwn := func(o scenario.Order) bool { return o.Placed >= 0 || o.Dated && o.Earliest > 0 }
	if last > 0 && !slices.ContainsFunc(d.days[last], isOwn) {
		d.days[0] = append(d.days[0], d.days[last]...)
		d.days = d.days[:last]
	}
}

// opensAt returns the time of day at which an order's window opens.
func opensAt(o scenario.Order) float64 { return math.Mod(o.Earliest, wholeDay) }
