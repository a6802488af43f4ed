package planner

import (
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// A siteKey tells apart the sites of a problem.
type siteKey struct {
	kind  StopKind
	site  int
	place placeKey
	day   int
	fleet int
}

// siteKey returns the key of the site at which a fleet would make a stop on a day. A point is one site
// a day, for its compartments, and a launch stop is one a fleet. A vendor's hours need a site a day only
// where the clock runs on.
func (m *model) siteKey(at Stop, day, fleet int) siteKey {
	switch {
	case at.Kind == Launch:
		return siteKey{kind: Launch, place: keyOf(at.Place), fleet: fleet}
	case at.Kind == Door: // in a zone with hours, and numbered by its task
		return siteKey{kind: Door, site: at.Site, fleet: fleet}
	case at.Kind == Point, at.Kind == Pickup && m.dayLength > 0:
		return siteKey{kind: at.Kind, site: at.Site, day: day}
	default:
		return siteKey{kind: at.Kind, site: at.Site}
	}
}

// site returns the problem's index of a site, and calls describe if it is new.
func (m *model) site(at Stop, day, fleet int, describe func() optimize.Site) int {
	key := m.siteKey(at, day, fleet)
	i, known := m.siteOf[key]
	if !known {
		i = len(m.sites)
		m.siteOf[key] = i
		m.sites = append(m.sites, at)
		m.problem.Sites = append(m.problem.Sites, describe())
	}
	return i
}

// options returns the ways to hand t over other than by a vehicle at its door.
func (m *model) options(t *Task) []optimize.Option {
	return append(m.pointOptions(t), m.launchOptions(t)...)
}

func (m *model) pointOptions(t *Task) []optimize.Option {
	var options []optimize.Option
	s := m.scenario
	_, latest := m.window(t)
	for i := range s.Strategy.Points {
		p := &s.Strategy.Points[i]
		if !t.Willing || t.PickupParcels > 0 || s.Travel.Distance(t.Place, p.Place) > p.Reach {
			continue
		}
		cost := s.Compensation(&t.Order, p)
		if v := s.Collection.Vehicle; v != nil {
			cost += s.CustomerKm(&t.Order, p) * s.EmissionCost(v)
		}
		for day := t.FirstDay; day <= t.LastDay; day++ {
			options = append(options, optimize.Option{
				Site:    m.pointSite(i, day),
				Cost:    cost,
				Space:   s.Collection.Space(&t.Order),
				Service: p.ServiceTime,
				Latest:  m.deadline(latest, 0, day),
			})
		}
	}
	return options
}

func (m *model) pointSite(i, day int) int {
	return m.site(Stop{Kind: Point, Site: i}, day, 0, func() optimize.Site {
		p := &m.scenario.Strategy.Points[i]
		room := p.Capacity
		if day == m.state.Day {
			room -= float64(m.state.Held[i])
		}
		site := m.siteWithHours(m.place(p.Place), p.Opens, p.Closes, day)
		site.Capacity = optimize.AtMost(room)
		site.Setup = p.SetupTime
		site.Fleets = m.fleetsWhere(func(g Group) bool { return g.Day == day })
		return site
	})
}

func (m *model) siteWithHours(place int, opens, closes float64, day int) optimize.Site {
	opens += m.midnight(day)
	closes += m.midnight(day)
	return optimize.Site{Place: place, Earliest: m.opening(opens, day), Latest: m.deadline(closes, opens, day)}
}

// pickups returns, for each item of t, the vendors that stock it.
func (m *model) pickups(t *Task) []optimize.Pickup {
	var pickups []optimize.Pickup
	lastDay := t.FirstDay
	if m.dayLength > 0 {
		lastDay = t.LastDay
	}
	for _, item := range t.Items {
		pickup := optimize.Pickup{Size: item.Volume}
		for i, v := range m.scenario.Vendors {
			for day := t.FirstDay; day <= lastDay && slices.Contains(v.Products, item.Product); day++ {
				pickup.Sites = append(pickup.Sites, m.vendorSite(i, day))
			}
		}
		pickups = append(pickups, pickup)
	}
	return pickups
}

func (m *model) vendorSite(i, day int) int {
	return m.site(Stop{Kind: Pickup, Site: i}, day, 0, func() optimize.Site {
		v := &m.scenario.Vendors[i]
		site := m.siteWithHours(m.place(v.Place), v.Opens, v.Closes, day)
		site.Setup = v.LoadTime
		if m.dayLength > 0 {
			site.Fleets = m.fleetsWhere(func(g Group) bool { return g.Day == day })
		}
		return site
	})
}
