package siting

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
)

// A loader shares a carrier's stops among the fewest trucks that can hold them, splitting loads
// where it must. A tour's length is the root of one more than its stops, so it pays to give one
// truck many small stops and the others few.
type loader struct {
	payload float64
	rng     *rand.Rand
	known   map[string]float64 // exact lengths, by amounts
	left    []Drop
}

const (
	quickExact = 7  // stops up to which even an estimate is exact
	slowExact  = 14 // and up to which a loading is, within exactNodes
	exactNodes = 300_000
	retries    = 200
)

func tour(stops int) float64 { return math.Sqrt(float64(1 + stops)) }

func byAmount(a, b Drop) int { return cmp.Compare(a.Amount, b.Amount) }

func (l *loader) tiny() float64 { return l.payload * 1e-9 }

// fleet returns the trucks that the items need, and their spare room.
func (l *loader) fleet(items []Drop) (trucks int, spare float64) {
	total := 0.0
	for _, it := range items {
		total += it.Amount
	}
	trucks = int(max(math.Ceil(total/l.payload-1e-9), float64(min(len(items), 1))))
	return trucks, float64(trucks)*l.payload - total
}

func (l *loader) estimate(items []Drop) float64 {
	slices.SortFunc(items, byAmount)
	length := l.greedy(items, 0, nil)
	if trucks, _ := l.fleet(items); len(items) > quickExact || trucks < 2 || trucks > quickExact {
		return length
	}
	var key []byte
	for _, it := range items {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(it.Amount))
	}
	if _, met := l.known[string(key)]; !met {
		_, l.known[string(key)] = l.exact(items, nil, length)
	}
	return l.known[string(key)]
}

func (l *loader) load(items []Drop) (best []Truck, least float64) {
	slices.SortFunc(items, byAmount)
	least = l.greedy(items, 0, &best)
	for range retries * min(len(best)-1, 1) {
		var trucks []Truck
		if length := l.greedy(items, 0.3, &trucks); length < least-1e-12 {
			best, least = trucks, length
		}
	}
	if len(items) <= slowExact && len(best) > 1 && len(best) <= slowExact {
		return l.exact(items, best, least)
	}
	return best, least
}

// greedy fills truck after truck with the smallest items, which are sorted. It trades some for
// larger ones to use the room, and splits an item only when the fleet's spare room has run out.
// With the chance whim, a truck takes an item or two fewer.
func (l *loader) greedy(items []Drop, whim float64, out *[]Truck) (length float64) {
	_, spare := l.fleet(items)
	keep := func(stops ...Drop) {
		length += tour(len(stops))
		if out != nil {
			*out = append(*out, slices.Clone(stops))
		}
	}
	left := append(l.left[:0], items...)
	l.left = left
	for i := len(left) - 1; i >= 0 && left[i].Amount > l.payload+l.tiny(); i-- {
		for ; left[i].Amount > l.payload+l.tiny(); left[i].Amount -= l.payload {
			keep(Drop{left[i].At, l.payload})
		}
	}
	if length > 0 {
		slices.SortFunc(left, byAmount)
	}
	for len(left) > 0 {
		n, room := 0, l.payload
		for ; n < len(left) && left[n].Amount <= room+l.tiny(); n++ {
			room -= left[n].Amount
		}
		for n > 1 && n < len(left) && whim > 0 && l.rng.Float64() < whim {
			n--
			room += left[n].Amount
		}
		room = tradeUp(left, n, room+l.tiny()) - l.tiny()
		if n == len(left) || room <= spare+l.tiny() {
			keep(left[:n]...)
			left, spare = left[n:], spare-room
			continue
		}
		split := n // the smallest that is left, so that the next truck takes more
		if whim > 0 && l.rng.Float64() < 0.5 {
			split += l.rng.IntN(len(left) - n)
		}
		rest := Drop{left[split].At, left[split].Amount - min(room, left[split].Amount)}
		spare -= room - (left[split].Amount - rest.Amount)
		left[split].Amount -= rest.Amount
		moveTo(left, split, n)
		keep(left[:n+1]...)
		left = left[n+1:]
		if rest.Amount > l.tiny() {
			left = l.left[cap(l.left)-cap(left)-1:][:len(left)+1]
			left[0] = rest
			at, _ := slices.BinarySearchFunc(left[1:], rest, byAmount)
			moveTo(left, 0, at)
		}
	}
	return length
}

// tradeUp swaps each of the first n items, last first, for the largest other that fits the room.
// The others stay sorted.
func tradeUp(items []Drop, n int, room float64) float64 {
	for i := n - 1; i >= max(n-4, 0); i-- {
		fit, _ := slices.BinarySearchFunc(items[n:], items[i].Amount+room, func(d Drop, most float64) int {
			if d.Amount <= most {
				return -1
			}
			return 1
		})
		if fit == 0 {
			break
		}
		j := n + fit - 1
		room -= items[j].Amount - items[i].Amount
		items[i], items[j] = items[j], items[i]
		moveTo(items, j, n)
	}
	return room
}

// moveTo moves an item, and shifts those in between.
func moveTo(items []Drop, from, to int) {
	it := items[from]
	if from > to {
		copy(items[to+1:], items[to:from])
	} else {
		copy(items[from:], items[from+1:to+1])
	}
	items[to] = it
}
