package sketch

import "math"

const (
	lanes     = 8  // gaps in a block: one vector of float32
	maxBlocks = 64 // so that a set of blocks is a uint64
	maxTrips  = 32

	ample = 1e20  // a limit that does not bind
	dead  = -1e30 // the leg of a lane that holds no gap, whose detour is thus never the least
)

// A board holds the gaps that one step may fill, in any order. A lane is numbered block*lanes + its place there.
// The assembly reads it by the offsets of its fields.
type board struct {
	blocks  [maxBlocks]block
	clocks  [maxBlocks]clock // only under windows
	tariffs [maxTrips]tariff // for the order that is being placed
	owner   [maxBlocks]uint8 // each block's trip
	count   int              // of the blocks in use
}

// A block is some gaps of one trip. Their ends are spots, plus the fleet's offset in the tables.
type block struct {
	from, to [lanes]int32
	leg      [lanes]float32
	after    [lanes]int32 // the node at the gap's start
}

// A clock holds the times of a block's gaps.
type clock struct {
	gone, reach [lanes]float32 // the work from the trip's departure until each end of the gap, without waiting
	leave       [lanes]float32 // the earliest that the windows before it let the vehicle enter the gap
	due         [lanes]float32 // the latest that the windows after it let the vehicle reach its end
}

// A tariff is what a trip asks for one order: a base, a rate for the detour, and a steep rate beyond an allowance.
type tariff struct {
	base, rate       float32
	allowance, steep float32

	// Under windows, lateness is charged from where it exceeds what the base has paid for.
	depart, pace, stay, late float32

	// Where waiting counts, the vehicle waits for as long as its earliest departure that avoids a wait lies after
	// its latest. These are those two, without the order. Waiting costs pay, and uses up the allowance.
	earliest, latest float32
	pay, perPace     float32
}

// A query describes the order that is being placed.
type query struct {
	in, out         []float32 // lengths to and from it, by a block's ends
	timeIn, timeOut []float32 // nil if time is the pace times the length
	limit           float32   // a trip whose base is no lower is skipped

	waits                 bool // they count
	windows               bool
	opens, closes, weight float32
}

// A rank is a price with its lane in the low bits. Non-negative floats sort as their bits do.
// A negative price, which only rounding or a non-metric matrix can give, wins over all others.
type rank int32

const (
	laneMask = maxBlocks*lanes - 1
	noRank   = rank(0x7f800000) // +Inf
)

func (r rank) lane() int      { return int(r & laneMask) }
func (r rank) price() float32 { return math.Float32frombits(uint32(r &^ laneMask)) }

// cheapestPortably returns the rank of the board's cheapest gap. The assembly gives the same, bit for bit.
// The conversions keep the compiler from fusing a product into a sum.
func (b *board) cheapestPortably(q *query) rank {
	best := noRank
	for k := range b.count {
		gaps, t := &b.blocks[k], &b.tariffs[b.owner[k]]
		if t.base >= q.limit {
			continue
		}
		for i := range lanes {
			there, onward := q.in[gaps.from[i]], q.out[gaps.to[i]]
			detour := there + onward - gaps.leg[i]
			price := t.base + float32(t.rate*detour)
			if q.windows {
				if q.timeIn != nil {
					there, onward = q.timeIn[gaps.from[i]], q.timeOut[gaps.to[i]]
				}
				there, onward = float32(t.pace*there), float32(t.pace*onward)
				times := &b.clocks[k]
				arrive := max(times.leave[i], t.depart+times.gone[i]) + there
				start := max(arrive, q.opens)
				late := max(arrive-q.closes, start+t.stay+onward-times.due[i])
				price += float32(q.weight * max(late-t.late, 0))
				if q.waits {
					reach := times.gone[i] + there
					next := reach + t.stay + onward
					earliest := max(start-reach, t.earliest-(next-times.reach[i]))
					wait := max(earliest-min(times.due[i]-next, q.closes-reach, t.latest), 0)
					price += float32(t.pay * wait)
					detour += float32(t.perPace * wait)
				}
			}
			price += float32(t.steep * max(detour-t.allowance, 0))
			best = min(best, rank(math.Float32bits(price))&^laneMask|rank(k*lanes+i))
		}
	}
	return best
}

// A ripple is what a new stop does to the times of its trip's other gaps.
type ripple struct {
	blocks uint64  // of that trip
	at     float32 // the gone of the gap that it went into
	delay  float32 // the work that it adds
	leave  float32 // the earliest that it is left, less the work until then
	due    float32 // the latest that it may be reached, less the work until then
}

// spreadPortably brings the clocks up to date after an insertion. The assembly does the same, bit for bit.
func (b *board) spreadPortably(r *ripple) {
	for k := range b.count {
		if r.blocks>>k&1 == 0 {
			continue
		}
		times := &b.clocks[k]
		for i := range lanes {
			if times.gone[i] > r.at {
				times.gone[i] += r.delay
				times.reach[i] += r.delay
				times.leave[i] = max(times.leave[i], r.leave+times.gone[i])
			} else {
				times.due[i] = min(times.due[i], r.due+times.reach[i])
			}
		}
	}
}
