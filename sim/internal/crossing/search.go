// Package crossing finds where a noisy difference in cost is zero.
//
// A scan plays a few days at evenly spaced values. Between two values whose signs are sure and opposite, the search
// then moves towards the zero and plays ever more days there. The interval is that of the difference at the value
// nearest to it, divided by the slope. Where there is little noise, or a jump, it comes down to bisection.
package crossing

import (
	"cmp"
	"math"
	"slices"
)

const (
	scanValues = 9
	scanSteps  = 6
)

// Settings say where to search, and how hard.
type Settings struct {
	Low, High float64
	Whole     bool    // only whole numbers can be played
	Precision float64 // half the width of an interval that is narrow enough
	Most      int     // steps at one value
}

// A Search asks for probes in rounds. It has no randomness of its own.
type Search struct {
	Probes []*Probe // by value

	settings Settings
	changed  bool
}

// New returns a search whose probes are those of the scan.
func New(settings Settings) *Search {
	s := &Search{settings: settings}
	for i := range scanValues {
		s.ask(settings.Low+(settings.High-settings.Low)*float64(i)/(scanValues-1), scanSteps)
	}
	return s
}

// Advance adds probes, or steps to those that are there, and reports whether it did. Every probe must have its
// differences.
func (s *Search) Advance() bool {
	s.changed = false
	for _, st := range s.stretches() {
		if st.crosses() {
			s.narrow(st)
		} else {
			s.clarify(st)
		}
	}
	return s.changed
}

// A Crossing is a place where the difference is zero, or may be.
type Crossing struct {
	Value, Low, High float64
	Below, Above     float64 // the sign of the difference on each side; 0 if it is not known
	Precise          bool
	Nearest          *Probe // the one on which the interval rests
}

// Crossings returns what a search has found. If there are none, sign is that of the difference over the whole range,
// and 0 if no probe has a difference.
func (s *Search) Crossings() (all []Crossing, sign float64) {
	for _, st := range s.stretches() {
		all = append(all, s.locate(st).Crossing)
	}
	for _, p := range s.usable() {
		sign = cmp.Or(sign, p.sign(forSign))
	}
	return all, sign
}

// ask makes sure of a probe with so many steps, at a round value near x. It reports whether that is new.
func (s *Search) ask(x float64, steps int) bool {
	x = s.rounded(x)
	i, found := slices.BinarySearchFunc(s.Probes, x, func(p *Probe, x float64) int { return cmp.Compare(p.Value, x) })
	if !found {
		s.Probes = slices.Insert(s.Probes, i, &Probe{Value: x})
	}
	steps = min(steps, s.settings.Most)
	if steps <= s.Probes[i].Steps {
		return false
	}
	s.Probes[i].Steps = steps
	s.changed = true
	return true
}

// rounded keeps the digits that the precision needs, so that the values read well and later searches meet them again.
func (s *Search) rounded(x float64) float64 {
	if x <= s.settings.Low || x >= s.settings.High {
		return min(max(x, s.settings.Low), s.settings.High)
	}
	digits := math.Ceil(-math.Log10(s.settings.Precision / 3))
	if s.settings.Whole {
		digits = min(digits, 0)
	}
	if scale := math.Pow(10, math.Abs(digits)); digits > 0 {
		x = math.Round(x*scale) / scale
	} else {
		x = math.Round(x/scale) * scale
	}
	return min(max(x, s.settings.Low), s.settings.High)
}

// usable leaves out the probes at which a strategy has no cost per parcel, and those that are not played yet.
func (s *Search) usable() []*Probe {
	return slices.DeleteFunc(slices.Clone(s.Probes), func(p *Probe) bool {
		return len(p.Differences) == 0 || math.IsNaN(p.mean())
	})
}
