package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
)

// The load rule, for a model with cargo: weight and volume are limited on every leg as size is, and what is collected
// rides from its stop to the facility. A new stop adds its delivery to every leg before it and its collection to
// every leg after it, so the greatest loads on either side of a gap price that gap in constant time.

// peaksAround holds the greatest load of one measure up to a gap, and from that gap on. Both include the gap.
type peaksAround struct{ before, after int64 }

// with returns the peak if a stop in the gap delivers drop and collects take.
func (p peaksAround) with(drop, take int64) int64 { return max(p.before+drop, p.after+take) }

// A peakLoad is the greatest load on a trip, in each measure.
type peakLoad struct {
	size int64
	bulk model.Bulk
}

// overBulk returns by how much a weight and a volume exceed their limits, together.
func overBulk(f *model.Fleet, bulk model.Bulk) int64 {
	return max(bulk[0]-f.MaxBulk[0], 0) + max(bulk[1]-f.MaxBulk[1], 0)
}

// bulkCost returns the penalty added if a vehicle of f took over t, with the given greatest bulk.
func (s *State) bulkCost(t *Trip, f *model.Fleet, bulk model.Bulk) float64 {
	return s.Weights[OverBulk] * float64(overBulk(f, bulk)-overBulk(t.Fleet, t.Summary.Bulk))
}

// chargeBulk sets v's excess of weight and volume.
func (s *State) chargeBulk(v *Vehicle) {
	var excess int64
	for k := range v.Turns {
		excess += overBulk(v.Fleet, v.Turns[k].Trip.Summary.Bulk)
	}
	s.charge(v, OverBulk, excess)
}

// weigh works out the Rise and the Bulk of t's summary. Its peaks are left until they are needed.
func (w *walker) weigh(t *Trip) {
	m, sum := w.model, &t.Summary
	t.peaks = t.peaks[:0]
	stops := t.Stops[1 : len(t.Stops)-1]
	if m.Has.Pickups {
		sum.Rise = w.rise(t)
	} else if m.Has.Collections {
		var change, rise int64
		for _, st := range stops {
			change += m.Cargo[st.Node].Collect - m.Nodes[st.Node].Size
			rise = max(rise, change)
		}
		sum.Rise = rise
	}
	if !m.Has.Bulk {
		return
	}
	// A delivery adds to every leg so far, and so to their peak. The leg after a stop has all that is collected.
	var weight, volume, takenWeight, takenVolume int64
	for _, st := range stops {
		cargo := &m.Cargo[st.Node]
		takenWeight += cargo.Take[0]
		takenVolume += cargo.Take[1]
		weight = max(weight+cargo.Drop[0], takenWeight)
		volume = max(volume+cargo.Drop[1], takenVolume)
	}
	sum.Bulk = model.Bulk{weight, volume}
}

// findPeaks works out t's peaks.
func (w *walker) findPeaks(t *Trip) {
	t.peaks = appendPeaks(t.peaks[:0], w.loadsAboard(t))
	if w.model.Has.Bulk {
		for k := range t.Summary.Bulk {
			t.peaks = appendPeaks(t.peaks, w.bulkAboard(t, k))
		}
	}
}

// appendPeaks appends the peaks around each gap, given the load in each.
func appendPeaks(peaks []peaksAround, aboard []int64) []peaksAround {
	first := len(peaks)
	peaks = slices.Grow(peaks, len(aboard))[:first+len(aboard)]
	added := peaks[first:]
	var before, after int64
	for i, load := range aboard {
		before = max(before, load)
		added[i].before = before
		j := len(aboard) - 1 - i
		after = max(after, aboard[j])
		added[j].after = after
	}
	return peaks
}

// bulkAboard is loadsAboard for measure k of a Bulk.
func (w *walker) bulkAboard(t *Trip, k int) []int64 {
	cargo, stops := w.model.Cargo, t.Stops[1:len(t.Stops)-1]
	var load int64
	for _, st := range stops {
		load += cargo[st.Node].Drop[k]
	}
	aboard := append(w.aboard[:0], load)
	for _, st := range stops {
		load += cargo[st.Node].Take[k] - cargo[st.Node].Drop[k]
		aboard = append(aboard, load)
	}
	w.aboard = aboard
	return aboard
}

// peakBetween returns t's peak load if node v's delivery rode up to gap last, and its collection from gap first on.
// For a stop in one gap, both are that gap. The first and the last of all gaps bound the peak of any such stop.
func (w *walker) peakBetween(v int32, t *Trip, last, first int) (peak peakLoad) {
	if len(t.peaks) == 0 {
		w.findPeaks(t)
	}
	m, gaps := w.model, len(t.Stops)-1
	cargo := &m.Cargo[v]
	peak.size = peaksAround{t.peaks[last].before, t.peaks[first].after}.with(m.Nodes[v].Size, cargo.Collect)
	peak.size = max(peak.size, t.Summary.Peak())
	if m.Has.Bulk {
		for k := range peak.bulk {
			peaks := t.peaks[(k+1)*gaps:]
			around := peaksAround{peaks[last].before, peaks[first].after}
			peak.bulk[k] = max(around.with(cargo.Drop[k], cargo.Take[k]), t.Summary.Bulk[k])
		}
	}
	return peak
}

// peakAtMost returns a bound on t's peak load with a stop at node v, whichever gap it is in.
func peakAtMost(m *model.Model, v int32, t *Trip) peakLoad {
	cargo, sum := &m.Cargo[v], &t.Summary
	peak := peakLoad{size: sum.Peak() + max(m.Nodes[v].Size, cargo.Collect)}
	for k := range peak.bulk {
		peak.bulk[k] = sum.Bulk[k] + max(cargo.Drop[k], cargo.Take[k])
	}
	return peak
}

// fits reports whether a vehicle of f can carry the load.
func (p peakLoad) fits(f *model.Fleet) bool { return p.size <= f.Capacity && overBulk(f, p.bulk) == 0 }

// cargoCost returns the penalty that a peak load adds with order c on t, beyond what TryGap has allowed for.
func (s *State) cargoCost(c int32, t *Trip, f *model.Fleet, peak peakLoad) float64 {
	allowed := overLoad(f, t.Summary.peakWith(s.Model.Nodes[c].Size))
	cost := s.Weights[OverLoad] * float64(overLoad(f, peak.size)-allowed)
	if s.Model.Has.Bulk {
		cost += s.bulkCost(t, f, peak.bulk)
	}
	return cost
}

// weighTrial completes the trial, which is t with node v in gap i.
func (e *Evaluator) weighTrial(v int32, t *Trip, i int) {
	trial := &e.trial
	if e.model.Nodes[v].Pickup != model.NoPickup {
		trial.Bulk = t.Summary.Bulk
		return
	}
	peak := e.walker.peakBetween(v, t, i, i)
	trial.Rise = peak.size - trial.Load
	trial.Bulk = peak.bulk
}

// weighAlone completes the summary of a trip that only stops at node v.
func weighAlone(m *model.Model, v int32, trip *Summary) {
	cargo := &m.Cargo[v]
	trip.Rise = max(cargo.Collect-trip.Load, 0)
	for k := range trip.Bulk {
		trip.Bulk[k] = max(cargo.Drop[k], cargo.Take[k])
	}
}
