package planner

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// Routes already keep out of zones, and find no way into one that is always closed. What is left is this:
//
//   - A charge lengthens the legs that lead into its zone, by the distance that would cost as much.
//   - A zone that is closed for some hours bars its places. Each door in it gets a second place, which is not barred,
//     and which the order can use only within the zone's open stretch.

// A stretch is the time in which a type of vehicle may be at a place.
type stretch struct{ opens, closes float64 }

var always = stretch{0, math.Inf(1)}

func stretchOf(zones []*scenario.Zone) stretch {
	s := always
	for _, z := range zones {
		s = stretch{max(s.opens, z.Opens), min(s.closes, z.Closes)}
	}
	return s
}

func (m *model) vehicleOf(g Group) *scenario.Vehicle {
	return m.scenario.Strategy.Fleets[g.Fleet].Vehicle
}

// addSecondDoors gives a second place to each task whose door some vehicle may use only in some hours.
// It returns them by task.
func (m *model) addSecondDoors() map[int]int {
	s := m.scenario
	if len(s.Travel.Zones()) == 0 {
		return nil
	}
	doors := map[int]int{}
	for i, t := range m.tasks {
		if slices.ContainsFunc(m.groups, func(g Group) bool {
			return s.Strategy.Fleets[g.Fleet].Door && stretchOf(s.Travel.ZonesAt(m.vehicleOf(g), t.Place)) != always
		}) {
			doors[i] = len(m.places)
			m.places = append(m.places, t.Place)
		}
	}
	return doors
}

// applyZones changes the tables of a type of vehicle. The places from firstDoor on are the second ones.
func (m *model) applyZones(v *scenario.Vehicle, tables optimize.Travel, firstDoor int) {
	travel := m.scenario.Travel
	if len(travel.Zones()) == 0 {
		return
	}
	// Only a leg with an end in a zone, or cut off by one from the first place, can enter one.
	mayEnter := make([]bool, len(m.places))
	stretches := make([]stretch, len(m.places))
	for i, p := range m.places {
		zones := travel.ZonesAt(v, p)
		stretches[i] = stretchOf(zones)
		zones = slices.Concat(zones, travel.ZonesEntered(v, m.places[0], p), travel.ZonesEntered(v, p, m.places[0]))
		mayEnter[i] = slices.ContainsFunc(zones, func(z *scenario.Zone) bool { return !z.Closed() })
	}
	barred := func(i int) bool { return stretches[i] != always && i < firstDoor }
	for i, from := range stretches {
		for j, to := range stretches {
			// Between two zones of different hours, the vehicle would have to wait in the first for the second.
			if i != j && (barred(i) || barred(j) || from != to && from != always && to != always) {
				tables.Distances[i][j], tables.Durations[i][j] = noWay, noWay
			} else if mayEnter[i] || mayEnter[j] {
				for _, z := range travel.ZonesEntered(v, m.places[i], m.places[j]) {
					tables.Distances[i][j] += m.chargeAsKm(v, z)
				}
			}
		}
	}
}

// chargeAsKm returns the distance that costs v as much as an entry. It counts against the range in a plan, so all
// zones together may take only a share of that.
func (m *model) chargeAsKm(v *scenario.Vehicle, z *scenario.Zone) float64 {
	const mostOfRange, mostKm = 0.25, 10_000
	s := m.scenario
	if z.Closed() || !z.InForce(s.Calendar.Start, s.Calendar.End) {
		return 0
	}
	return min(z.Charge/kmCost(s, v), mostOfRange*v.Range/float64(len(s.Travel.Zones())), mostKm)
}

// openSecondDoor lets a task be served at its second place. If every fleet has the same hours there, they become
// the order's window. Otherwise each fleet with hours gets a site, which makes the search slower.
func (m *model) openSecondDoor(task, place int) {
	o := &m.problem.Orders[task]
	t := &m.tasks[task]
	var fleets []int
	var windows []stretch
	for i, g := range m.groups {
		if m.scenario.Strategy.Fleets[g.Fleet].Door && !slices.Contains(fleets, g.Fleet) {
			fleets = append(fleets, g.Fleet)
			windows = append(windows, m.windowInZone(t, place, i))
		}
	}
	alike := !slices.ContainsFunc(windows, func(w stretch) bool { return w != windows[0] })
	for k, w := range windows {
		earliest, latest := max(o.Earliest, w.opens), min(o.Latest.Value(), w.closes)
		switch {
		case w == always || latest < earliest:
		case alike:
			o.Place = place
			o.Earliest = earliest
			o.Latest = m.deadline(latest, earliest, t.LastDay)
		default:
			site := m.site(Stop{Kind: Door, Site: task}, 0, fleets[k], func() optimize.Site {
				own := func(g Group) bool { return g.Fleet == fleets[k] }
				return optimize.Site{Place: place, Fleets: m.fleetsWhere(own)}
			})
			o.Options = append(o.Options, optimize.Option{
				Site: site, Service: t.Service, Earliest: earliest, Latest: m.deadline(latest, earliest, t.LastDay),
			})
		}
	}
}

// windowInZone returns when a fleet of the problem may start to serve a task, so that whichever legs lead to it
// and away, they lie within the open stretch.
func (m *model) windowInZone(t *Task, place, fleet int) stretch {
	v := m.vehicleOf(m.groups[fleet])
	open := stretchOf(m.scenario.Travel.ZonesAt(v, t.Place))
	if open == always {
		return always
	}
	var in, out float64
	seconds := m.problem.Travel[m.problem.Fleets[fleet].Travel].Durations
	for other := range seconds {
		if leg := seconds[other][place]; leg < noWay {
			in = max(in, leg)
		}
		if leg := seconds[place][other]; leg < noWay {
			out = max(out, leg)
		}
	}
	slowest := 1.0
	for _, speed := range m.scenario.Traffic.Speeds {
		slowest = max(slowest, v.Feels(1/speed.Factor))
	}
	midnight := m.midnight(t.FirstDay)
	window := stretch{closes: midnight + open.closes - slowest*out - v.StopTime - t.Service - v.Break.Lasts}
	if open.opens > m.scenario.Calendar.Start || midnight > 0 {
		window.opens = midnight + open.opens + slowest*in
	}
	return window
}
