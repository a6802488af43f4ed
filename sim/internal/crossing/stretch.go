package crossing

import (
	"math"
	"slices"
)

// A stretch is a part of the range in which the difference may be zero.
type stretch struct {
	left, right *Probe   // whose signs are sure; nil where the range ends first
	inside      []*Probe // the probes between them, whose signs are not
}

func signOf(p *Probe) float64 {
	if p == nil {
		return 0
	}
	return p.sign(forSign)
}

func (st stretch) crosses() bool { return signOf(st.left)*signOf(st.right) < 0 }

// all lists the probes of a stretch that crosses, with both its ends.
func (st stretch) all() []*Probe {
	return slices.Concat([]*Probe{st.left}, st.inside, []*Probe{st.right})
}

// doubtful lists the probes inside that do not even lean to the side of the sure ones.
func (st stretch) doubtful() []*Probe {
	side := signOf(st.left) + signOf(st.right)
	return slices.DeleteFunc(slices.Clone(st.inside), func(p *Probe) bool { return p.sign(forLeaning)*side > 0 })
}

func (s *Search) stretches() (all []stretch) {
	var st stretch
	closeAt := func(right *Probe) {
		st.right = right
		if st.crosses() || len(st.doubtful()) > 0 {
			all = append(all, st)
		}
		st = stretch{left: right}
	}
	for _, p := range s.usable() {
		if signOf(p) == 0 {
			st.inside = append(st.inside, p)
		} else {
			closeAt(p)
		}
	}
	closeAt(nil)
	return all
}

// clarify doubles the days of a stretch that is not known to cross. The ends of the range go first, since a sure
// sign there may make a crossing of it, and then its other probes need no more.
func (s *Search) clarify(st stretch) {
	if at := s.locate(st); at.Precise && at.Nearest.Steps >= mostGrowth*scanSteps {
		return // the zero is too near to an end of the range, or the curve too near to zero, to tell
	}
	doubtful := slices.DeleteFunc(st.doubtful(), (*Probe).tied)
	ends := slices.DeleteFunc(slices.Clone(doubtful), func(p *Probe) bool {
		return p.Value != s.settings.Low && p.Value != s.settings.High || p.Steps >= s.settings.Most
	})
	for _, p := range ends {
		s.ask(p.Value, 2*p.Steps)
	}
	if len(ends) == 0 {
		s.deepen(doubtful)
	}
}

// deepen doubles the days of the probes that have played least. They may be many, so each gets only a part of the
// most days, unless those are few.
func (s *Search) deepen(probes []*Probe) {
	steps := max(s.settings.Most/mostGrowth, 8*scanSteps)
	for _, p := range probes {
		steps = min(steps, 2*p.Steps)
	}
	for _, p := range probes {
		s.ask(p.Value, steps)
	}
}

const (
	mostGrowth  = 4    // of the steps in one round, since the zero may yet prove to lie elsewhere
	leastGrowth = 1.25 // so that the rounds are few
	spareSteps  = 1.1  // over those that seem needed
)

// narrow asks for the next probe of a stretch that crosses.
func (s *Search) narrow(st stretch) {
	at := s.locate(st)
	best := at.Nearest
	sure := signOf(best) != 0
	if at.Precise || !sure && best.Steps >= s.settings.Most {
		return
	}
	middle := (st.left.Value + st.right.Value) / 2
	lost := !at.sloped || sure && at.kinked // so there is no aiming
	switch {
	case best.tied():
		return
	case lost && len(st.inside) == 0:
		s.ask(middle, min(st.left.Steps, st.right.Steps))
		return
	case lost: // the curve is flat beside the noise, and all of it needs more days
		s.deepen(st.all())
		return
	}
	precision := s.settings.Precision
	steps := float64(best.Steps)
	excess := at.noise / precision
	needed := steps * min(excess*excess*spareSteps, mostGrowth)
	// A move throws the days played away, so it must bring the probe a good deal closer.
	if sure || math.Abs(at.Value-best.Value) > max(0.8*precision, at.noise/2) {
		x := min(max(at.Value, min(st.left.Value+precision, middle)), max(st.right.Value-precision, middle))
		if round := s.rounded(x); round == st.left.Value || round == st.right.Value {
			x = middle
		}
		if s.ask(x, int(math.Ceil(max(needed, steps)))) {
			return
		}
	}
	s.ask(best.Value, int(math.Ceil(max(needed, steps*leastGrowth))))
}
