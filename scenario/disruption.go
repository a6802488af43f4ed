package scenario

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

// A Disruption is something that goes wrong, and that no plan expects.
type Disruption struct {
	Kind     string
	Facility string // that closes, or whose vehicle breaks down; "" for any

	Day    int     // on which it begins; 0 if it has a Chance instead
	Chance float64 // of beginning, on each day
	Days   int     // that it lasts

	Factor float64 // on the orders of a surge, or the speeds of a slowdown
	At     float64 // the time from which a breakdown strikes; NaN if that is drawn
}

// The kinds of disruption.
const (
	FacilityClosed = "facility-closed"
	Breakdown      = "breakdown"
	Surge          = "surge"
	Slowdown       = "slowdown"
)

// nameDisruptions labels a value of the axis `disruption` by what it holds, as in "surge day=2 factor=2".
func nameDisruptions(list *config.Node) string {
	var names []string
	for _, x := range list.Items() {
		name := ""
		for _, key := range x.Keys() {
			if key == "kind" {
				name = fmt.Sprint(x.Get(key).Plain()) + name
			} else {
				name += fmt.Sprintf(" %s=%v", key, x.Get(key).Plain())
			}
		}
		names = append(names, name)
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

func (d *decoder) readDisruptions(list config.Field) []Disruption {
	var all []Disruption
	for _, item := range list.List() {
		all = append(all, d.readDisruption(item.Table()))
	}
	return all
}

func (d *decoder) readDisruption(t *config.Table) Disruption {
	day, chance := t.Field("day"), t.Field("chance")
	facility, factor, at := t.Field("facility"), t.Field("factor"), t.Field("at")
	x := Disruption{
		Kind:     t.Field("kind").Need("say what goes wrong").Choice(FacilityClosed, Breakdown, Surge, Slowdown),
		Facility: facility.Name("facility", slices.Sorted(maps.Keys(d.facilities)), ""),
		Day:      day.Whole(1, limits.Days, 0),
		Chance:   chance.Between(0, 1, 0),
		Days:     t.Field("days").Whole(1, limits.DelayDays, 1),
		At:       at.Clock(math.NaN()),
	}
	if day.Present() == chance.Present() {
		t.Field("").Fail("needs either day (on which it begins) or chance (of that, each day), and not both")
	}
	switch x.Kind {
	case FacilityClosed:
		facility.Need("name the facility that closes")
		refuse("does not apply to a closure, which lasts whole days", factor, at)
	case Breakdown:
		refuse("does not apply to a breakdown", factor)
		if x.At > d.calendar.End {
			at.Fail("is after the day's end at %s; move it", input.FormatClock(d.calendar.End))
		}
	case Surge:
		x.Factor = factor.Between(1, 10, 1.5)
		refuse("does not apply to a surge, which is in all orders of its days", facility, at)
	case Slowdown:
		x.Factor = factor.Between(0.01, 1, 0.7)
		refuse("does not apply to a slowdown, which is on all roads for whole days", facility, at)
	}
	return x
}
