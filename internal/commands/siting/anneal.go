package siting

import (
	"math"
	"slices"
)

const (
	blockSteps = 2_400_000 // steps of one search times the blocks, since a step visits them all
	mostSteps  = 6000
	finalists  = 4 // the last best layouts, which get the careful loading
)

// improve anneals a layout with up to most centres. With most = 0 the centres stay, and only the
// blocks choose among them.
func (s *solver) improve(start layout, most int) (layout, Plan) {
	current, cost := start.clone(), s.cost(start)
	records, least := []layout{start.clone()}, cost
	steps := min(max(blockSteps/len(s.covers), 200), mostSteps)
	if most == 0 {
		steps = min(steps, 100*len(start.sites)*(len(start.sites)-1)) / 4
	}
	// One stop fewer is the smallest gain that matters.
	stop := cost / float64(2*len(s.Carriers)*max(len(s.items), 1))
	for step := range steps {
		next := current.clone()
		if !s.move(&next, most) {
			continue
		}
		heat := stop * math.Pow(0.02, float64(step)/float64(steps))
		if c := s.cost(next); c <= cost-heat*math.Log(1-s.rng.Float64()) {
			current, cost = next, c
			if c < least-1e-9 {
				records, least = append(records, next), c
			}
		}
	}
	best, plan := start, Plan{Cost: math.Inf(1)}
	for _, l := range records[max(len(records)-finalists, 0):] {
		if p := s.plan(l); p.Cost < plan.Cost-1e-9 {
			best, plan = l, p
		}
	}
	return best.clone(), plan
}

// move changes a block's choice, or adds, shifts, relocates or closes a centre.
func (s *solver) move(l *layout, most int) bool {
	pick := func(list []int) int { return list[s.rng.IntN(len(list))] }
	draw, free := s.rng.Float64(), len(l.sites)-len(s.Fixed)
	if len(l.sites) > 1 && (most == 0 || draw < 0.2) {
		site := pick(l.sites)
		l.choice[pick(s.covers[site])] = site
		return true
	}
	site := s.rng.IntN(len(s.covers))
	if free == 0 || len(l.sites) < most && draw < 0.6 {
		l.sites = append(l.sites, site)
		return len(l.sites) <= most && s.allowed[site] && slices.Index(l.sites, site) == len(l.sites)-1
	}
	i := len(s.Fixed) + s.rng.IntN(free)
	if draw > 0.98 {
		l.sites = slices.Delete(l.sites, i, i+1)
		return true
	}
	if draw < 0.75 {
		site = pick(s.covers[l.sites[i]])
	}
	taken := slices.Contains(l.sites, site)
	l.sites[i] = site
	return s.allowed[site] && !taken
}
