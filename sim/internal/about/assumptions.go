package about

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

func assumptions(sweep *scenario.Sweep) (facts []store.Fact) {
	add := func(topic string, sentences ...string) {
		sentences = slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
		if len(sentences) > 0 {
			facts = append(facts, store.Fact{Topic: topic, Text: strings.Join(sentences, " ")})
		}
	}
	c := sweep.Cells[0]
	calendar := c.Calendar
	add("Working day", fmt.Sprintf("%s to %s, with a decision every %g minutes.",
		clock(calendar.Start), clock(calendar.End), calendar.Slot/60))
	add("Orders", when(c.Replayed(), "They are replayed from a log."), when(!c.Replayed(), "They are drawn at random."),
		"Every strategy and policy meets the same days.")
	add("Travel", travelInWords(c.Travel))
	add("Traffic", trafficInWords(c.Traffic)...)
	door := c.Doorstep
	add("At the door", when(door.TimeCV > 0, "The time at a stop varies by %.3g%%.", 100*door.TimeCV),
		when(door.AbsentShare > 0, "Nobody is in at %.3g%% of the attempts.", 100*door.AbsentShare))
	for _, z := range c.Travel.Zones() {
		add("Zone "+z.Name, zoneInWords(z, c.Prices.Currency))
	}
	add("Service", fmt.Sprintf("A choice must serve %.4g%% of the parcels to be ranked.", 100*c.Service.Served),
		when(c.OnTime > 0, "Plans leave room to be on time for %.4g%% of the orders.", 100*c.OnTime))
	add("Emissions", pricesInWords(c.Prices))
	var axes []string
	for _, axis := range c.Axes {
		axes = append(axes, axis.Key)
	}
	add("Varied", when(axes != nil, "The cells differ in %s. These tables have the first values.", list(axes)),
		when(c.Draw.Number > 0, "Some inputs are uncertain, and these tables have their first draw."))
	return facts
}

// clock writes a time of day, with no seconds if they are 0.
func clock(seconds float64) string { return strings.TrimSuffix(input.FormatClock(seconds), ":00") }

// when returns a sentence if it applies.
func when(applies bool, format string, args ...any) string {
	if !applies {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func travelInWords(t *scenario.Travel) string {
	detour := when(t.Detour != 1, ", times %g for detours", t.Detour)
	switch t.Metric {
	case "roads":
		return "Each vehicle takes the quickest streets open to it on an OpenStreetMap extract, up to its own speed."
	case "osrm":
		return "Distances and times are by road, from an OSRM server."
	case "matrix":
		return "Distances" + when(t.HasDurations(), " and times") + " are from a given table."
	case "manhattan":
		return "Distances are along a square grid" + detour + "."
	}
	return "Distances are straight lines" + detour + "."
}

func trafficInWords(t scenario.Traffic) []string {
	var speeds []string
	for _, speed := range t.Speeds {
		speeds = append(speeds, fmt.Sprintf("%.3g%% from %s", 100*speed.Factor, clock(speed.From)))
	}
	return []string{
		when(speeds == nil && t.DayCV+t.LegCV == 0, "There is none: driving times never vary."),
		when(speeds != nil, "Speeds are %s.", list(speeds)),
		when(t.DayCV+t.LegCV > 0, "Driving times vary by %.3g%% from day to day, and %.3g%% from leg to leg.",
			100*t.DayCV, 100*t.LegCV),
	}
}

func zoneInWords(z *scenario.Zone, currency string) string {
	const day = 86400
	hours := when(z.Until-z.From < day, " from %s to %s",
		clock(z.From), clock(float64(int(z.Until)%day)))
	if z.Closed() {
		return fmt.Sprintf("It is closed to %s%s.", list(z.Vehicles), hours)
	}
	charge := strings.TrimSpace(fmt.Sprintf("%g %s", z.Charge, currency))
	return fmt.Sprintf("Each entry by %s costs %s%s.", list(z.Vehicles), charge, hours)
}

func pricesInWords(p scenario.Prices) string {
	var priced []string
	for i, price := range []float64{p.Emissions.CO2, p.Emissions.CO, p.Emissions.NOx, p.Emissions.PM} {
		if price > 0 {
			priced = append(priced, fmt.Sprintf("%s at %g", []string{"CO2", "CO", "NOx", "PM"}[i], price))
		}
	}
	if priced == nil {
		return "They are counted, and have no price."
	}
	return strings.TrimSpace("The cost includes "+list(priced)+" "+p.Currency) + " a kg."
}
