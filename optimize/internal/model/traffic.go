package model

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Speeds are the periods of the day on one class of road. The last never ends. Times are in ticks, unrounded.
// The nil Speeds have a factor of 1 at all times.
type Speeds []Period

// A Period is a time of day with one factor on the speed. It begins where the one before ends.
type Period struct {
	Until  float64
	Factor float64
	Slow   float64 // 1 / Factor
}

// PeriodAt returns the index of the period that holds a time. The Speeds must not be nil.
func (s Speeds) PeriodAt(now float64) int {
	p := 0
	for now >= s[p].Until {
		p++
	}
	return p
}

// Arrival returns when a leg that begins now ends, if it takes drive at a factor of 1 (Ichoua et al. 2003).
func (s Speeds) Arrival(now, drive float64) float64 {
	for i := range s {
		p := &s[i]
		if now >= p.Until {
			continue
		}
		if end := now + drive*p.Slow; end <= p.Until {
			return end
		}
		drive -= (p.Until - now) * p.Factor
		now = p.Until
	}
	return now + drive
}

// Departure is the inverse of Arrival.
func (s Speeds) Departure(arrival, drive float64) float64 {
	if s == nil {
		return arrival - drive
	}
	for p := s.PeriodAt(arrival); ; p-- {
		begin := arrival - drive*s[p].Slow
		if p == 0 || begin >= s[p-1].Until {
			return begin
		}
		drive -= (arrival - s[p-1].Until) * s[p].Factor
		arrival = s[p-1].Until
	}
}

// A Margin holds, for each source of chance, the square of the share by which it may lengthen a time.
type Margin struct{ Day, Leg, Stop float64 }

// Traffic is how a fleet's times vary.
type Traffic struct {
	Speeds []Speeds // by class of road; one serves all
	Margin Margin   // before the end of a window, and before the fleet's end

	// New fills in the rest.
	LeastSlow  float64 // the least factor on a driving time
	LastChange float64 // of any speed
}

// HasMargins reports whether the fleet's plans leave room for chance.
func (t *Traffic) HasMargins() bool { return t.Margin != Margin{} }

func (t *Traffic) equals(u *Traffic) bool {
	return t.Margin == u.Margin && slices.EqualFunc(t.Speeds, u.Speeds, slices.Equal)
}

func (t *Traffic) measure() {
	t.LeastSlow = 1
	for _, speeds := range t.Speeds {
		for _, p := range speeds {
			t.LeastSlow = min(t.LeastSlow, p.Slow)
			if !math.IsInf(p.Until, 1) {
				t.LastChange = max(t.LastChange, p.Until)
			}
		}
	}
}

// SpeedsOn returns the speeds on the leg from spot a to spot b.
func (f *Fleet) SpeedsOn(a, b int32) Speeds {
	speeds := f.Traffic.Speeds
	switch {
	case len(speeds) == 0:
		return nil
	case len(speeds) == 1 || f.Network.Classes == nil:
		return speeds[0]
	}
	return speeds[f.Network.Classes[int(a)*f.Network.Spots+int(b)]]
}

// findTraffic adds the features of speeds and margins, to those of the rest of the model.
func (m *Model) findTraffic(has *Features) {
	for _, f := range m.Fleets {
		binds := has.Windows || has.Clocks || f.Close.Late < span.Never
		has.Varies = has.Varies || len(f.Traffic.Speeds) > 0 || f.Traffic.HasMargins() && binds
		has.Clocks = has.Clocks || len(f.Traffic.Speeds) > 1 && f.Network.Classes != nil
	}
	has.Time = has.Time || has.Varies
}
