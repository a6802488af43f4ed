package design

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/planning/planner"
	"github.com/lastmile/lastmile/scenario"
)

// candidates are the optional sites of a strategy. A choice says for each whether it opens: first the
// facilities, then the points.
type candidates struct {
	scenario           *scenario.Scenario
	facilities, points []int
}

func candidatesOf(s *scenario.Scenario) candidates {
	c := candidates{scenario: s}
	for i, f := range s.Strategy.Facilities {
		if f.Optional {
			c.facilities = append(c.facilities, i)
		}
	}
	for i, p := range s.Strategy.Points {
		if p.Optional {
			c.points = append(c.points, i)
		}
	}
	return c
}

func (c candidates) count() int { return len(c.facilities) + len(c.points) }

func isOpen(f scenario.Facility) bool { return f.Reach != planner.Closed }

// strategy returns the strategy under a choice, numbered as before. A hub whose every supplier is
// closed is closed too.
func (c candidates) strategy(open []bool) scenario.Strategy {
	s := c.scenario.Strategy
	s.Facilities = slices.Clone(s.Facilities)
	s.Points = slices.Clone(s.Points)
	for k, opens := range open {
		switch {
		case opens:
		case k < len(c.facilities):
			s.Facilities[c.facilities[k]].Reach = planner.Closed
		default:
			s.Points[c.points[k-len(c.facilities)]].Reach = planner.Closed
		}
	}
	for i := range s.Facilities { // suppliers come before those that they supply
		f := &s.Facilities[i]
		nearest := math.Inf(1)
		for _, k := range f.Candidates {
			distance := c.scenario.Travel.Distance(s.Facilities[k].Place, f.Place)
			if isOpen(s.Facilities[k]) && distance < nearest {
				f.Supplier = k
				nearest = distance
			}
		}
		if f.Supplier >= 0 && !isOpen(s.Facilities[f.Supplier]) {
			f.Reach = planner.Closed
		}
	}
	return s
}

// admits rules out a choice that closes every base, or that cuts off a facility which it does not close.
func (c candidates) admits(open []bool) bool {
	s := c.strategy(open)
	for i, f := range s.Facilities {
		k := slices.Index(c.facilities, i)
		if !isOpen(f) && (k < 0 || open[k]) {
			return false
		}
	}
	return slices.ContainsFunc(s.Fleets, func(f scenario.Fleet) bool {
		return !f.Feeder && isOpen(s.Facilities[f.Facility])
	})
}

// withoutIdle closes the sites that no plan uses. Their cost can be too small to show through the search's noise.
func (c candidates) withoutIdle(open []bool, plans []planner.Plan) []bool {
	s := c.scenario.With(c.strategy(open)).Strategy
	usedFacilities := make([]bool, len(s.Facilities))
	usedPoints := make([]bool, len(s.Points))
	for _, p := range plans {
		for route, trip := range p.Trips {
			for _, i := range s.Chain(s.Fleets[route.Fleet].Facility) {
				usedFacilities[i] = true
			}
			for _, stop := range trip.Stops {
				if stop.Kind == planner.Point {
					usedPoints[stop.Site] = true
				}
			}
		}
	}
	var used []bool
	for _, i := range c.facilities {
		used = append(used, usedFacilities[i])
	}
	for _, i := range c.points {
		used = append(used, usedPoints[i])
	}
	for k := range open {
		if open[k] && !used[k] {
			open[k] = false
			open[k] = !c.admits(open)
		}
	}
	return open
}

// pruned returns the strategy without what a choice closes, and without the suppliers that no hub chose.
func (c candidates) pruned(open []bool) scenario.Strategy {
	whole := c.strategy(open)
	s := whole
	s.Facilities, s.Fleets, s.Points = nil, nil, nil
	renumbered := map[int]int{-1: -1}
	for i, f := range whole.Facilities {
		if isOpen(f) && (f.Optional || works(&whole, i) || !c.maySupply(i)) {
			f.Supplier = renumbered[f.Supplier]
			f.Candidates = nil
			f.Optional = false
			renumbered[i] = len(s.Facilities)
			s.Facilities = append(s.Facilities, f)
		}
	}
	for _, f := range whole.Fleets {
		if !f.Feeder && isOpen(whole.Facilities[f.Facility]) {
			f.Facility = renumbered[f.Facility]
			s.Fleets = append(s.Fleets, f)
		}
	}
	for _, p := range whole.Points {
		if p.Reach != planner.Closed {
			p.Optional = false
			s.Points = append(s.Points, p)
		}
	}
	return s
}

// works reports whether facility i has delivery vehicles, or supplies an open hub.
func works(s *scenario.Strategy, i int) bool {
	return slices.ContainsFunc(s.Fleets, func(f scenario.Fleet) bool { return f.Facility == i && !f.Feeder }) ||
		slices.ContainsFunc(s.Facilities, func(hub scenario.Facility) bool { return hub.Supplier == i && isOpen(hub) })
}

// maySupply reports whether facility i is among several from which a hub may be supplied.
func (c candidates) maySupply(i int) bool {
	return slices.ContainsFunc(c.scenario.Strategy.Facilities, func(hub scenario.Facility) bool {
		return slices.Contains(hub.Candidates, i)
	})
}
