package sketch

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/recycle"
)

// A travel is one square of the tables. Where durations are given, a length is the distance and the time in the
// proportion in which the fleet pays for them.
type travel struct {
	network   *network.Network
	timeShare float64 // of the cost of driving, that which is pay

	// With sites, half of what a visit costs is added to the legs on either side.
	lengthPerTick float64
	stopTime      int64
}

// addFleets gives each fleet a square, which it shares with those that travel alike.
func (t *terms) addFleets(m *model.Model) {
	var travels []travel
	offsets := map[travel]int32{}
	for _, f := range m.Fleets {
		kind, rate, pace := travel{network: f.Network}, f.DrivingRate(), f.Pace
		if f.Network.Times != nil {
			pace = meanPace(f.Network)
			rate = f.PerDistance + f.PerTick*pace
			kind.timeShare = f.PerTick * pace / max(rate, math.SmallestNonzeroFloat32)
		}
		if m.Has.Sites && f.PerTick > 0 {
			kind.lengthPerTick, kind.stopTime = f.PerTick/max(rate, 1e-9), f.StopTime
		}
		if _, met := offsets[kind]; !met {
			offsets[kind] = int32(len(travels) * t.spots * t.spots)
			travels = append(travels, kind)
		}
		t.fleets = append(t.fleets, fleet{
			offset: offsets[kind], facility: f.Facility, blended: f.Network.Times != nil || m.Has.Sites,
			rate: float32(max(rate, 1e-9)), pace: float32(pace),
			pay:      float32(f.PerTick),
			stopTime: f.StopTime, loadTime: f.LoadTime,
		})
	}
	t.tabulate(m, travels)
}

// meanPace returns the ticks for each unit of distance, over all legs of a network with given durations.
func meanPace(w *network.Network) float64 {
	var ticks, distance float64
	for a := range int32(w.Spots) {
		_, out := w.Rows(a)
		for b, time := range w.Times[int(a)*w.Spots:][:w.Spots] {
			ticks += float64(time)
			distance += out[b]
		}
	}
	return max(ticks, 1) / max(distance, 1e-9)
}

var tables recycle.Bin[float32]

// Release gives the sketch's table to a later one. The sketch must not be used again.
func (k *Sketch) Release() {
	tables.Put(k.out)
	k.out, k.in = nil, nil
}

func (t *terms) tabulate(m *model.Model, travels []travel) {
	square := t.spots * t.spots
	symmetric, timed := true, false
	for _, kind := range travels {
		symmetric = symmetric && kind.network.Symmetric && kind.network.Times == nil
		timed = timed || kind.network.Times != nil && m.Has.Clocks
	}
	t.out = tables.Take(len(travels) * square)
	if timed {
		t.timeOut = make([]float32, len(t.out))
	}
	for k, kind := range travels {
		w := kind.network
		_, distances := w.Rows(0)
		lengths := t.out[k*square:][:square]
		for i, distance := range distances[:square] {
			lengths[i] = float32(distance)
		}
		if w.Times == nil {
			if timed {
				copy(t.timeOut[k*square:], lengths)
			}
			continue
		}
		perTick := 1 / meanPace(w)
		for i, ticks := range w.Times {
			asDistance := float64(ticks) * perTick
			lengths[i] = float32(distances[i] + kind.timeShare*(asDistance-distances[i]))
			if timed {
				t.timeOut[k*square+i] = float32(asDistance)
			}
		}
	}
	for k, kind := range travels {
		kind.addVisits(m, t.out[k*square:][:square])
	}
	t.in, t.timeIn = t.out, t.timeOut
	if !symmetric {
		t.in, t.timeIn = transposed(t.out, t.spots), transposed(t.timeOut, t.spots)
	}
}

// addVisits adds to a square what it costs to call at each site.
func (kind travel) addVisits(m *model.Model, lengths []float32) {
	spots := kind.network.Spots
	for i := range m.Sites {
		site := int(m.EndOrder) + i
		half := float32(kind.lengthPerTick * float64(m.Sites[i].Setup+kind.stopTime) / 2)
		for other := range spots {
			lengths[site*spots+other] += half
			lengths[other*spots+site] += half
		}
		lengths[site*spots+site] = 0
	}
}

// transposed returns the table with each of its squares turned over.
func transposed(table []float32, side int) []float32 {
	if table == nil {
		return nil
	}
	const tile = 16 // columns at a time, which keeps the writes within few lines of the cache
	turned := make([]float32, len(table))
	for start := 0; start < len(table); start += side * side {
		for left := 0; left < side; left += tile {
			for a := range side {
				for b := left; b < min(left+tile, side); b++ {
					turned[start+b*side+a] = table[start+a*side+b]
				}
			}
		}
	}
	return turned
}

// length returns the length of the leg between two ends of a gap, which both carry the offset.
func (t *terms) length(offset, from, to int32) float32 {
	return t.out[int(from-offset)*t.spots+int(to)]
}

// drive returns the time of that leg, whose length is known.
func (t *terms) drive(f *fleet, from, to int32, length float32) float32 {
	if t.timeOut != nil {
		length = t.timeOut[int(from-f.offset)*t.spots+int(to)]
	}
	return f.pace * length
}
