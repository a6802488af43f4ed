package sketch

import (
	"math"
	"math/bits"
)

// A timer works out the clocks of a trip whose gaps are still in their sequence. It goes forward through the
// blocks, turns, and goes backward. Each gap's driving time is its reach less its gone.
type timer struct {
	windows  []window
	offset   int32
	stopTime float32

	work             float32 // since the departure
	earliest, latest float32 // departures, as far as the windows met so far tell
	late             float32
}

func newTimer(k *Sketch, f *fleet) timer {
	stopTime := float32(f.stopTime)
	// The first gap starts at the facility, which is no stop.
	return timer{windows: k.windows, offset: f.offset, stopTime: stopTime, work: -stopTime}
}

// The running extremes below are kept as integers that sort as the floats do. That needs no branch.

func (t *timer) forward(gaps *block, times *clock, vacant uint8) {
	work, earliest := t.work, int32(math.Float32bits(t.earliest))
	for live := ^vacant; live != 0; live &= live - 1 {
		i := bits.TrailingZeros8(live) % lanes
		w := &t.windows[gaps.from[i]-t.offset]
		stay, drive := w.stay+t.stopTime, times.reach[i]-times.gone[i]
		earliest = max(earliest, int32(math.Float32bits(w.opens-work)))
		gone := work + stay
		work += stay + drive
		times.gone[i], times.reach[i], times.leave[i] = gone, work, math.Float32frombits(uint32(earliest))+gone
	}
	t.work, t.earliest = work, math.Float32frombits(uint32(earliest))
}

func (t *timer) turn(returnBy int64) { t.latest = leaning(returnBy) - t.work }

func (t *timer) backward(gaps *block, times *clock, vacant uint8) {
	latest, late := flipNegative(int32(math.Float32bits(t.latest))), int32(math.Float32bits(t.late))
	for live := bits.Reverse8(^vacant); live != 0; live &= live - 1 {
		i := lanes - 1 - bits.TrailingZeros8(live)%lanes
		closes := t.windows[gaps.to[i]-t.offset].closes - times.reach[i]
		latest = min(latest, flipNegative(int32(math.Float32bits(closes))))
		t.latest = math.Float32frombits(uint32(flipNegative(latest)))
		times.due[i] = t.latest + times.reach[i]
		late = max(late, int32(math.Float32bits(times.leave[i]-times.gone[i]-t.latest)))
	}
	t.late = math.Float32frombits(uint32(late))
}

// flipNegative makes the bits of negative floats sort too. It is its own inverse.
func flipNegative(bits int32) int32 { return bits ^ int32(uint32(bits>>31)>>1) }

// retime works out the clocks of a ruined trip, whose sections are on the board one after another.
func (k *Sketch) retime(o *outline, t *trip) {
	b := &k.board
	first := o.sections[0].onBoard
	timer := newTimer(k, &k.fleets[t.fleet])
	for n := first; n < first+len(o.sections); n++ {
		timer.forward(&b.blocks[n], &b.clocks[n], k.vacant[n])
	}
	timer.turn(t.returnBy)
	for n := first + len(o.sections) - 1; n >= first; n-- {
		timer.backward(&b.blocks[n], &b.clocks[n], k.vacant[n])
	}
	t.setTimes(&timer)
}
