package sketch

import (
	"math/rand/v2"
	"testing"
)

func TestTheCheapestGapIsWorkedOutByHand(t *testing.T) {
	// From spots 0, 1 and 2 the order is 4, 1 and 3 away. The detours are 4+1-3 = 2 and 1+3-3 = 1.
	row := []float32{4, 1, 3}
	b := &board{count: 2, owner: [maxBlocks]uint8{0, 1}}
	b.blocks[0], b.blocks[1] = deadBlock, deadBlock
	b.blocks[0].from[3], b.blocks[0].to[3], b.blocks[0].leg[3] = 0, 1, 3
	b.blocks[1].from[5], b.blocks[1].to[5], b.blocks[1].leg[5] = 1, 2, 3
	b.clocks[1].leave[5], b.clocks[1].due[5] = 10, 14
	b.clocks[0].due[3] = 100
	for name, c := range map[string]struct {
		second  tariff
		windows bool
		lane    int
		price   float32
	}{
		"the shorter detour":   {tariff{rate: 1}, false, 13, 1},
		"a base":               {tariff{base: 1.5, rate: 1}, false, 3, 2},
		"beyond an allowance":  {tariff{rate: 1, allowance: 0.5, steep: 1}, false, 13, 1.5},
		"just in time":         {tariff{rate: 1, pace: 1}, true, 13, 1},
		"late by the stay":     {tariff{rate: 1, pace: 1, stay: 0.25}, true, 13, 1.5},
		"late by a late start": {tariff{rate: 1, pace: 1, depart: 11}, true, 3, 2},
	} {
		b.tariffs[0], b.tariffs[1] = tariff{rate: 1}, c.second
		q := &query{in: row, out: row, limit: 100, windows: c.windows, closes: 100, weight: 2}
		if got := b.cheapest(q); got.lane() != c.lane || got.price() != c.price {
			t.Errorf("%s: got lane %d for %g", name, got.lane(), got.price())
		}
	}
}

// A seed must give the same plan with and without the assembly.
func TestTheAssemblyAgreesBitForBit(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	fill := func(values []float32) []float32 {
		for i := range values {
			values[i] = 100 * source.Float32()
		}
		return values
	}
	const spots = 50
	row := func() []float32 { return fill(make([]float32, spots)) }
	for range 500 {
		b := &board{count: source.IntN(maxBlocks + 1)}
		for k := range b.count {
			gaps, times := &b.blocks[k], &b.clocks[k]
			for i := range lanes {
				gaps.from[i], gaps.to[i] = source.Int32N(spots), source.Int32N(spots)
			}
			for _, values := range []*[lanes]float32{&gaps.leg, &times.gone, &times.reach, &times.leave, &times.due} {
				fill(values[:])
			}
			gaps.leg[source.IntN(lanes)] = dead
			b.owner[k] = uint8(source.IntN(maxTrips))
		}
		for i := range b.tariffs {
			v := row()
			b.tariffs[i] = tariff{v[0], v[1], v[2], v[3], v[4], v[5] / 50, v[6], v[7], v[8], v[9], v[10], v[11]}
		}
		v := row()
		q := &query{in: row(), out: row(), limit: v[0], windows: v[1] < 70, opens: v[2], closes: v[3], weight: v[4]}
		q.waits = v[10] < 50
		if v[5] < 50 {
			q.timeIn, q.timeOut = row(), row()
		}
		if got, want := b.cheapest(q), b.cheapestPortably(q); got != want {
			t.Fatalf("the cheapest gap has the rank %x, want %x", got, want)
		}
		some := source.Uint64() >> (maxBlocks - b.count)
		r := &ripple{blocks: some, at: v[6], delay: v[7], leave: v[8] - 50, due: v[9] - 50}
		want := *b
		want.spreadPortably(r)
		if b.spread(r); b.clocks != want.clocks {
			t.Fatal("the clocks differ after a ripple")
		}
	}
}
