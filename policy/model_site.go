package policy

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// A siteKey tells apart the sites of a problem. A point is one site a day, and a launch stop one a fleet.
type siteKey struct {
	kind       StopKind
	site       int
	place      placeKey
	day, fleet int
}

// site returns the problem's index of a site, which make describes if it is new.
func (m *model) site(key siteKey, at Stop, describe func() optimize.Site) int {
	i, known := m.siteOf[key]
	if !known {
		i, m.siteOf[key] = len(m.sites), len(m.sites)
		m.sites, m.problem.Sites = append(m.sites, at), append(m.problem.Sites, describe())
	}
	return i
}

// keyFor returns the key of the site at which a crew would make a stop.
func keyFor(st Stop, c crew) siteKey {
	switch st.Kind {
	case Point:
		return siteKey{kind: Point, site: st.Site, day: c.day}
	case Launch:
		return siteKey{kind: Launch, place: keyOf(st.Place), fleet: c.fleet}
	default:
		return siteKey{kind: st.Kind, site: st.Site}
	}
}

func (m *model) crewsWhere(keep func(crew) bool) []int {
	fleets := []int{}
	for i, c := range m.crews {
		if keep(c) {
			fleets = append(fleets, i)
		}
	}
	return fleets
}

func (m *model) options(t *task) (options []optimize.Option) {
	for i := range m.Strategy.Points {
		p := &m.Strategy.Points[i]
		if !t.Willing || m.Travel.Distance(t.Place, p.Place) > p.Reach {
			continue
		}
		cost := m.Compensation(&t.Order.Order, p)
		if v := m.Collection.Vehicle; v != nil {
			cost += m.CustomerKm(&t.Order.Order, p) * v.Emissions.Cost(m.Prices.Emissions)
		}
		for day := t.first; day <= t.last; day++ {
			options = append(options, optimize.Option{
				Site: m.pointSite(i, day), Cost: cost, Space: m.Collection.Space(&t.Order.Order), Service: p.ServiceTime, Latest: latest(t.Latest, m.Calendar.End, 0),
			})
		}
	}
	for i := range m.Strategy.Fleets {
		for _, stop := range m.LaunchStops(&m.Strategy.Fleets[i], t.Place) {
			if option, possible := m.launchOption(t, i, stop); possible {
				options = append(options, option)
			}
		}
	}
	return options
}

func (m *model) pointSite(i, day int) int {
	at := Stop{Kind: Point, Site: i}
	return m.site(keyFor(at, crew{day: day}), at, func() optimize.Site {
		p := &m.Strategy.Points[i]
		room := p.Capacity
		if day == m.obs.Day {
			room -= float64(m.obs.Held[i])
		}
		return optimize.Site{
			Place: m.place(p.Place), Capacity: optimize.AtMost(room), Setup: p.SetupTime, Fleets: m.crewsWhere(func(c crew) bool { return c.day == day }),
			Earliest: m.opening(p.Opens), Latest: latest(p.Closes, m.Calendar.End, p.Opens),
		}
	})
}

func (m *model) opening(opens float64) float64 {
	if opens <= m.Calendar.Start {
		return 0
	}
	return opens
}

// launchOption describes the round trips that take t from a stop to its door. Each is as long as
// a full one, so the engine can only be quicker.
func (m *model) launchOption(t *task, fleet int, stop scenario.Place) (optimize.Option, bool) {
	f := &m.Strategy.Fleets[fleet]
	v, size := f.Carrier, float64(t.Parcels)
	for _, item := range t.Items {
		size += float64(item.Volume)
	}
	out, back := m.Travel.Sortie(v, stop, t.Place)
	sorties := max(math.Ceil(size/v.Capacity), 1)
	lead := v.LoadTime*min(size, v.Capacity) + out/v.Speed*3600
	paid := lead + v.StopTime + t.Service + back/v.Speed*3600
	cycle := paid + v.Refuelling(out+back)
	// The window moves back from the door to the stop: its end by all that can come before the last arrival.
	earliest := max(t.Earliest-out/v.Speed*3600, 0)
	deadline := t.Latest - f.Vehicle.StopTime - (math.Ceil(sorties/float64(f.Carried))-1)*cycle - lead
	if deadline < earliest {
		return optimize.Option{}, false
	}
	at := Stop{Kind: Launch, Place: stop}
	site := m.site(keyFor(at, crew{fleet: fleet}), at, func() optimize.Site {
		return optimize.Site{Place: m.place(stop), Carriers: f.Carried, Fleets: m.crewsWhere(func(c crew) bool { return c.fleet == fleet })}
	})
	return optimize.Option{
		Site: site, Sorties: int(sorties), Service: cycle, Earliest: m.opening(earliest), Latest: latest(deadline, m.Calendar.End, earliest),
		Cost: sorties * ((out+back)*kmCost(m.Scenario, v) + paid/3600*v.CostPerHour),
	}, true
}

func (m *model) pickups(t *task) (pickups []optimize.Pickup) {
	for _, item := range t.Items {
		pickup := optimize.Pickup{Size: item.Volume}
		for i, v := range m.Vendors {
			if at := (Stop{Kind: Pickup, Site: i}); slices.Contains(v.Products, item.Product) {
				pickup.Sites = append(pickup.Sites, m.site(keyFor(at, crew{}), at, func() optimize.Site {
					return optimize.Site{Place: m.place(v.Place), Setup: v.LoadTime, Earliest: m.opening(v.Opens), Latest: latest(v.Closes, m.Calendar.End, v.Opens)}
				}))
			}
		}
		pickups = append(pickups, pickup)
	}
	return pickups
}
