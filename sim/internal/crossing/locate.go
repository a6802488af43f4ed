package crossing

import (
	"cmp"
	"math"
	"slices"
)

const (
	clearRise = 3.5 // standard errors, from which the rise between two probes gives a slope
	sharpRise = 10  // and from which that slope is not rough
	kinkRatio = 3   // between the slopes on the two sides, from which they are not those of one line
)

// A location is what is known of a stretch's zero.
type location struct {
	Crossing
	sloped bool    // the slope is known
	kinked bool    // but on one side only, or it differs much between the sides
	noise  float64 // the half of the interval that more days would shrink
}

// locate finds the interval of a stretch. Without a slope, it is the whole stretch.
func (s *Search) locate(st stretch) location {
	at := location{Crossing: Crossing{
		Low: s.settings.Low, High: s.settings.High, Below: signOf(st.left), Above: signOf(st.right),
		Nearest: st.nearest(),
	}}
	if st.left != nil {
		at.Low = st.left.Value
	}
	if st.right != nil {
		at.High = st.right.Value
	}
	at.Value = at.Nearest.Value
	if signOf(at.Nearest) != 0 {
		at.Value = (at.Low + at.High) / 2
	}
	if at.Below != at.Above {
		s.extrapolate(&at, math.Copysign(1, at.Above-at.Below))
	}
	for _, p := range st.inside {
		if p.tied() {
			at.Low = min(at.Low, p.Value)
			at.High = max(at.High, p.Value)
		}
	}
	width := at.High - at.Low
	at.Precise = width <= 2*s.settings.Precision || s.settings.Whole && width <= 1
	return at
}

// nearest returns the probe whose difference is most surely near to zero.
func (st stretch) nearest() *Probe {
	candidates := st.doubtful()
	if st.crosses() {
		candidates = st.all()
	}
	return slices.MinFunc(candidates, func(a, b *Probe) int { return cmp.Compare(a.bound(), b.bound()) })
}

// extrapolate narrows a location to where the interval at its nearest probe meets zero. The direction is 1 if the
// difference rises, and -1 if it falls. It takes the gentler of the slopes on the two sides, so that a curve or a
// jump widens the interval, and it always keeps the probe inside.
func (s *Search) extrapolate(at *location, direction float64) {
	p := at.Nearest
	probes := s.usable()
	i := slices.Index(probes, p)
	before := slices.Clone(probes[:i])
	slices.Reverse(before)
	var slopes, gentle []float64
	for _, side := range [][]*Probe{before, probes[i+1:]} {
		if len(side) == 0 {
			continue
		}
		slope, least := slopeTo(p, side, direction)
		if slope == 0 {
			return
		}
		slopes = append(slopes, slope)
		gentle = append(gentle, least)
	}
	e := estimate(p.Differences)
	_, high := e.Interval(forInterval)
	half := high - e.Value
	height := direction * e.Value
	least := slices.Min(gentle)

	at.sloped = true
	at.kinked = len(slopes) == 1 || slices.Max(slopes) > kinkRatio*slices.Min(slopes)
	at.noise = half / least
	from := max(at.Low, p.Value-max(height+half, 0)/least)
	to := min(at.High, p.Value+max(half-height, 0)/least)
	// A kinked curve is trusted only over a short way. And while a few days tell the sign, a probe is cheap, so
	// the slope serves only to aim the next.
	trusted := !at.kinked || to-from <= 2*s.settings.Precision
	if signOf(p) != 0 {
		trusted = !at.kinked && p.Steps > scanSteps
	}
	if trusted {
		at.Low = from
		at.High = to
	}
	mean := (slopes[0] + slopes[len(slopes)-1]) / 2
	at.Value = min(max(p.Value-height/mean, at.Low), at.High)
}

// slopeTo returns the slope from p to the first of the others that clearly differs from it, and the same less one
// standard error. Both are 0 if none does. If that slope is rough, it takes the next probe's where that is less so.
func slopeTo(p *Probe, others []*Probe, direction float64) (slope, least float64) {
	for _, q := range others {
		rise := p.riseTo(q)
		run := q.Value - p.Value
		estimated := direction * rise.Value / run
		spread := rise.Error / math.Abs(run)
		switch {
		case slope > 0 && spread/estimated < 1-least/slope && estimated > 0:
			return estimated, estimated - spread
		case slope > 0:
			return slope, least
		case estimated > sharpRise*spread:
			return estimated, estimated - spread
		case estimated > clearRise*spread:
			slope = estimated
			least = estimated - spread
		}
	}
	return slope, least
}
