package hierarchy

import "slices"

// A Seed is a vertex at which a search starts, with the weight already spent.
type Seed struct{ Vertex, Weight int32 }

// A Step is a vertex that a search has settled.
type Step struct {
	Rank, Weight int32
	// Parent is the index of the step before, and Arc the id of the arc between them.
	// At the start, Parent is -1 and Arc is the index of the seed.
	Parent, Arc int32
}

// A Search climbs the hierarchy. It holds scratch space, so it is not safe for concurrent use.
type Search struct {
	hierarchy *Hierarchy
	best      []Step // by rank
	queue     queue
	touched   []int32
	steps     []Step
}

// NewSearch returns a search over h.
func (h *Hierarchy) NewSearch() *Search {
	return &Search{hierarchy: h, best: slices.Repeat([]Step{{Weight: unreached}}, len(h.Rank))}
}

// Climb returns, by rising rank, the vertices at which a shortest path from the seeds may have its peak, or one to
// them if backward. The result is valid until the next call.
//
// Every arc climbs, so taking the vertices by rank settles each one. A vertex that a higher one reaches more
// lightly is on no shortest path, and is left out ("stall on demand").
func (s *Search) Climb(seeds []Seed, backward bool) []Step {
	onward, opposite := &s.hierarchy.Up, &s.hierarchy.Down
	if backward {
		onward, opposite = opposite, onward
	}
	for i, seed := range seeds {
		s.offer(Step{s.hierarchy.Rank[seed.Vertex], seed.Weight, -1, int32(i)})
	}
	s.steps = s.steps[:0]
	for len(s.queue) > 0 {
		_, rank := s.queue.pop()
		step := s.best[rank]
		if s.stalled(step, opposite) {
			continue
		}
		for i := onward.Start[rank]; i < onward.Start[rank+1]; i++ {
			s.offer(Step{onward.Other[i], step.Weight + onward.Weight[i], int32(len(s.steps)), onward.ID[i]})
		}
		s.steps = append(s.steps, step)
	}
	for _, rank := range s.touched {
		s.best[rank].Weight = unreached
	}
	s.touched = s.touched[:0]
	return s.steps
}

func (s *Search) offer(step Step) {
	known := s.best[step.Rank].Weight
	if known == unreached {
		s.touched = append(s.touched, step.Rank)
		s.queue.push(0, step.Rank)
	}
	if step.Weight < known {
		s.best[step.Rank] = step
	}
}

func (s *Search) stalled(step Step, opposite *Arcs) bool {
	for i := opposite.Start[step.Rank]; i < opposite.Start[step.Rank+1]; i++ {
		if s.best[opposite.Other[i]].Weight < step.Weight-opposite.Weight[i] {
			return true
		}
	}
	return false
}
