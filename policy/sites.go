package policy

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/locate"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// ChooseSites returns s with only the optional facilities and points that are worth opening, and
// one supplier for each hub. It routes the given days with hindsight. Where a fleet has no count,
// each vehicle that is used costs what owning it would.
func ChooseSites(ctx context.Context, s *scenario.Scenario, days [][]scenario.Order, seed uint64) (*scenario.Scenario, error) {
	c := &siteChoice{Scenario: s, days: days, seed: seed}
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
	sites := len(c.facilities) + len(c.points)
	if sites == 0 {
		return s.With(c.pruned(nil)), nil
	}
	trials := min(20+5*sites, 1<<min(sites, 20))
	best, err := locate.Search(locate.Problem[[]plan]{
		Sites: sites, Trials: trials, Admits: c.admits,
		Route: func(open []bool, from []plan, share float64) ([]plan, float64, error) {
			return c.route(ctx, open, from, share*float64(trials+4)*siteSteps)
		},
	}, stream.New(seed, "sites"))
	if err != nil {
		return nil, err
	}
	return s.With(c.pruned(c.withoutIdle(best.Open, best.Routes))), nil
}

// withoutIdle closes the sites that no plan uses. Their cost can be too small to show through the search's noise.
func (c *siteChoice) withoutIdle(open []bool, plans []plan) []bool {
	s := c.With(c.strategy(open)).Strategy
	facilities, points := map[int]bool{}, map[int]bool{}
	for _, p := range plans {
		for r, t := range p.tours {
			for _, i := range s.Chain(s.Fleets[r.fleet].Facility) {
				facilities[i] = true
			}
			for _, st := range t.stops {
				points[st.Site] = points[st.Site] || st.Kind == Point
			}
		}
	}
	for k := range open {
		if was := open[k]; k < len(c.facilities) && !facilities[c.facilities[k]] || k >= len(c.facilities) && !points[c.points[k-len(c.facilities)]] {
			if open[k] = false; !c.admits(open) {
				open[k] = was
			}
		}
	}
	return open
}

type siteChoice struct {
	*scenario.Scenario
	days               [][]scenario.Order
	seed               uint64
	facilities, points []int // the optional ones
	solves             int
}

// strategy returns the strategy under a choice, numbered as before. What is closed has no reach,
// and so has a hub whose every supplier is closed.
func (c *siteChoice) strategy(open []bool) scenario.Strategy {
	s := c.Strategy
	s.Facilities, s.Points = slices.Clone(s.Facilities), slices.Clone(s.Points)
	for k, isOpen := range open {
		if k < len(c.facilities) && !isOpen {
			s.Facilities[c.facilities[k]].Reach = closed
		} else if !isOpen {
			s.Points[c.points[k-len(c.facilities)]].Reach = closed
		}
	}
	for i := range s.Facilities { // suppliers come before those that they supply
		f := &s.Facilities[i]
		nearest := math.Inf(1)
		for _, k := range f.Candidates {
			if d := c.Travel.Distance(s.Facilities[k].Place, f.Place); s.Facilities[k].Reach != closed && d < nearest {
				f.Supplier, nearest = k, d
			}
		}
		if f.Supplier >= 0 && s.Facilities[f.Supplier].Reach == closed {
			f.Reach = closed
		}
	}
	return s
}

const closed = -1

// admits rules out a choice that closes every base, or a site that is not optional.
func (c *siteChoice) admits(open []bool) bool {
	s := c.strategy(open)
	for i, f := range s.Facilities {
		if k := slices.Index(c.facilities, i); f.Reach == closed && (k < 0 || open[k]) {
			return false
		}
	}
	return slices.ContainsFunc(s.Fleets, func(f scenario.Fleet) bool { return !f.Feeder && s.Facilities[f.Facility].Reach != closed })
}

// pruned returns the strategy without what a choice closes.
func (c *siteChoice) pruned(open []bool) scenario.Strategy {
	s := c.strategy(open)
	all, renumbered := s.Facilities, map[int]int{-1: -1}
	s.Facilities = nil
	for i, f := range all {
		serves := f.Optional || slices.ContainsFunc(s.Fleets, func(g scenario.Fleet) bool { return g.Facility == i && !g.Feeder }) ||
			slices.ContainsFunc(all, func(g scenario.Facility) bool { return g.Supplier == i && g.Reach != closed })
		if f.Reach != closed && serves || f.Reach != closed && !c.isCandidate(i) {
			f.Supplier, f.Candidates, f.Optional = renumbered[f.Supplier], nil, false
			renumbered[i], s.Facilities = len(s.Facilities), append(s.Facilities, f)
		}
	}
	s.Fleets = slices.DeleteFunc(slices.Clone(s.Fleets), func(f scenario.Fleet) bool { return f.Feeder || all[f.Facility].Reach == closed })
	for i := range s.Fleets {
		s.Fleets[i].Facility = renumbered[s.Fleets[i].Facility]
	}
	s.Points = slices.DeleteFunc(s.Points, func(p scenario.Point) bool { return p.Reach == closed })
	for i := range s.Points {
		s.Points[i].Optional = false
	}
	return s
}

func (c *siteChoice) isCandidate(i int) bool {
	return slices.ContainsFunc(c.Strategy.Facilities, func(f scenario.Facility) bool { return slices.Contains(f.Candidates, i) })
}

// route returns the mean cost of the days under a choice, at the given steps per order.
func (c *siteChoice) route(ctx context.Context, open []bool, from []plan, steps float64) (plans []plan, cost float64, err error) {
	s := c.With(c.strategy(open))
	for _, f := range s.Strategy.Facilities {
		if f.Reach != closed {
			cost += f.FixedCost
		}
	}
	for _, p := range s.Strategy.Points {
		if p.Reach != closed {
			cost += p.FixedCost
		}
	}
	obs := &Observation{Scenario: s, Day: 1, Now: s.Calendar.Start, Next: math.Inf(1), Through: make([]int, len(s.Strategy.Facilities)), Held: make([]int, len(s.Strategy.Points))}
	for i := range s.Strategy.Fleets {
		f := &s.Strategy.Fleets[i]
		if f.Counts == nil {
			*f = f.HiredAtCost()
		}
		state, owning := expectedFleet(f, 1), 0.0
		if owning, _ = f.DayCosts(); s.Strategy.Facilities[f.Facility].Reach == closed {
			state.Limit, f.Counts = 0, []int{0}
		}
		obs.Fleets, cost = append(obs.Fleets, state), cost+owning*float64(f.Owned(1))
	}
	from = append(from, make([]plan, len(c.days))...)
	for d, orders := range c.days {
		c.solves++
		obs.Seed = stream.Seed(c.seed, "sites", c.solves)
		m, err := newModel(ctx, obs, imagined(obs, orders, 1, d))
		if err != nil {
			return nil, 0, err
		}
		p, err := m.solve(ctx, from[d], budget{steps: steps * s.Search.Effort * float64(len(orders))})
		if err != nil {
			return nil, 0, err
		}
		// Serving an order always comes before saving.
		plans, cost = append(plans, p), cost+(p.cost-m.bypassCost(p)+unservedPrice*float64(p.unserved))/float64(len(c.days))
	}
	return plans, cost, nil
}

const unservedPrice = 1e9

// bypassCost returns the part of a plan's cost that only keeps orders at their nearest hubs.
func (m *model) bypassCost(p plan) (cost float64) {
	if !m.Strategy.Nearest {
		return 0
	}
	bases := m.bases()
	for r, t := range p.tours {
		for _, st := range t.stops {
			o := &m.tasks[m.taskOf[st.Order]]
			if hub := m.nearest(o.Place, bases, false); st.Kind != Pickup && hub >= 0 && hub != m.Strategy.Fleets[r.fleet].Facility {
				cost += m.costly * float64(o.Parcels)
			}
		}
	}
	return cost
}
