package optimize

import "slices"

// A pauseSearch tries the pauses of one route: up to two charges on each trip that is beyond the range, of a few
// amounts, and up to two breaks in the day. It splits no visit.
type pauseSearch struct {
	problem *Problem
	fleet   int
	route   trialRoute
	plan    pausing
	best    float64
}

// pausedRouteCost is routeCost for a fleet that may pause. It need not find a cost that is not below limit.
func pausedRouteCost(p *Problem, fleet int, route trialRoute, limit float64) float64 {
	s := &pauseSearch{problem: p, fleet: fleet, route: route, best: limit}
	s.plan = pausing{make([][]Pause, len(route)), make([]bool, len(route))}
	if s.isPromising(driveFromBestStart(p, fleet, route, nil)) {
		s.charge(0)
	}
	return s.best
}

func (s *pauseSearch) isPromising(d *drive) bool { return !d.broken && !d.tooLong && d.cost < s.best }

// gaps lists after how many stops trip k may pause.
func (s *pauseSearch) gaps(k int) (gaps []int) {
	trip := s.route[k]
	for i := range len(trip) + 1 {
		if i == 0 || i == len(trip) || !sameVisit(s.problem, trip[i-1], trip[i]) {
			gaps = append(gaps, i)
		}
	}
	return gaps
}

// charge tries every way to charge on the trips from k on.
func (s *pauseSearch) charge(k int) {
	if k == len(s.route) {
		s.rest(2, 0)
		return
	}
	s.plan.pauses[k] = nil
	if s.lengths(k)[0] <= s.problem.Fleets[s.fleet].Range.Value() {
		s.charge(k + 1)
		return
	}
	var stops []Pause
	for _, gap := range s.gaps(k) {
		for c := range s.problem.Chargers {
			stops = append(stops, Pause{After: gap, Charger: c})
		}
	}
	for _, first := range stops {
		s.plan.pauses[k] = []Pause{first}
		s.fill(k, 0, 0, s.lengths(k))
		for _, second := range stops {
			if second.After >= first.After && second != first {
				s.plan.pauses[k] = []Pause{first, second}
				s.fill(k, 0, 0, s.lengths(k))
			}
		}
	}
}

// lengths returns the distances between the charges of trip k, with the facility at either end.
func (s *pauseSearch) lengths(k int) []float64 {
	p, f, trip := s.problem, &s.problem.Fleets[s.fleet], s.route[k]
	home := p.Facilities[f.Facility].Place
	lengths, here := []float64{0}, home
	move := func(to int) {
		lengths[len(lengths)-1] += p.Travel[f.Travel].Distance(here, to)
		here = to
	}
	for i := range len(trip) + 1 {
		for _, pause := range s.plan.pauses[k] {
			if pause.After == i {
				move(p.Chargers[pause.Charger].Place)
				lengths = append(lengths, 0)
			}
		}
		switch {
		case i == len(trip):
			move(home)
		case trip[i].Site >= 0:
			move(p.Sites[trip[i].Site].Place)
		default:
			move(p.Orders[trip[i].Order].Place)
		}
	}
	return lengths
}

// fill tries some amounts for charge i of trip k and those after it, given the range lacking after the one before.
func (s *pauseSearch) fill(k, i int, lacking float64, lengths []float64) {
	f, pauses := &s.problem.Fleets[s.fleet], s.plan.pauses[k]
	if i == len(pauses) {
		s.charge(k + 1)
		return
	}
	lacking += lengths[i]
	least := max(lacking+lengths[i+1]-f.Range.Value(), 0)
	if lacking > f.Range.Value() || least > lacking {
		return
	}
	amounts := []float64{least}
	if i+1 < len(pauses) || k+1 < len(s.route) {
		amounts = append(amounts, (least+lacking)/2, lacking)
		inBreak := f.BreakLasts * s.problem.Chargers[pauses[i].Charger].Rate / f.RefuelTime
		if inBreak > least && inBreak < lacking {
			amounts = append(amounts, inBreak)
		}
	}
	for _, amount := range amounts {
		pauses[i].Range = amount
		s.fill(k, i+1, lacking-amount, lengths)
	}
}

// rest drives the plan. If a stretch is too long, it tries up to so many more breaks, from trip first on.
func (s *pauseSearch) rest(breaks, first int) {
	d := driveFromBestStart(s.problem, s.fleet, s.route, &s.plan)
	if !s.isPromising(d) {
		return
	}
	if d.feasible() {
		s.best = min(s.best, d.cost+urgentCost(s.problem, s.fleet, s.route, &s.plan))
		return
	}
	for k := first; k < len(s.route) && breaks > 0; k++ {
		if !s.plan.rests[k] && (k > 0 || d.fleet.OnDuty) {
			s.plan.rests[k] = true
			s.rest(breaks-1, k)
			s.plan.rests[k] = false
		}
		pauses := s.plan.pauses[k]
		for i := range len(pauses) + 1 {
			for _, gap := range s.gaps(k) {
				if (i == 0 || pauses[i-1].After <= gap) && (i == len(pauses) || gap <= pauses[i].After) {
					s.plan.pauses[k] = slices.Insert(slices.Clone(pauses), i, Pause{gap, -1, 0, true})
					s.rest(breaks-1, k)
				}
			}
			s.plan.pauses[k] = pauses
			if i < len(pauses) && !pauses[i].Break {
				pauses[i].Break = true
				s.rest(breaks-1, k)
				pauses[i].Break = false
			}
		}
	}
}
