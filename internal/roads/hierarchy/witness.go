package hierarchy

import (
	"math"
	"slices"
)

const unreached = math.MaxInt32

// maxSettled bounds a witness search. Giving up early adds a needless shortcut, and never a wrong one.
const maxSettled = 200

// A witnessSearch looks for ways round a vertex that are no heavier than those through it.
type witnessSearch struct {
	weight  []int32 // of the lightest way found to each vertex
	touched []int32
	queue   queue
}

func newWitnessSearch(vertices int) witnessSearch {
	return witnessSearch{weight: slices.Repeat([]int32{unreached}, vertices)}
}

// run searches from the tail of in, avoiding via, until each vertex after via has a witness or can have none.
func (w *witnessSearch) run(out [][]arc, in arc, via int32) {
	weight := w.weight
	for _, v := range w.touched {
		weight[v] = unreached
	}
	w.touched = append(w.touched[:0], in.other)
	w.queue = w.queue[:0]
	weight[in.other] = 0
	w.queue.push(0, in.other)
	for settled := 0; len(w.queue) > 0 && settled < maxSettled; {
		so, v := w.queue.pop()
		if so > weight[v] {
			continue
		}
		settled++
		// Only the heaviest way through via that still lacks a witness is worth searching up to.
		bound := int32(-1)
		for _, target := range out[via] {
			if through := in.weight + target.weight; weight[target.other] > through {
				bound = max(bound, through)
			}
		}
		if so > bound {
			return
		}
		for _, a := range out[v] {
			further := so + a.weight
			if further > bound || further >= weight[a.other] || a.other == via {
				continue
			}
			if weight[a.other] == unreached {
				w.touched = append(w.touched, a.other)
			}
			weight[a.other] = further
			w.queue.push(further, a.other)
		}
	}
}
