package pause

// A queue is a binary heap of labels: the lowest bound first, and of equal bounds the oldest, which has the fewest
// pauses. With container/heap, each entry would be allocated.
type queue []entry

type entry struct {
	bound float64
	label int32
}

func (a entry) before(b entry) bool {
	return a.bound < b.bound || a.bound == b.bound && a.label < b.label
}

func (q *queue) push(e entry) {
	heap := append(*q, e)
	i := len(heap) - 1
	for ; i > 0 && e.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
	*q = heap
}

func (q *queue) pop() (label int32) {
	heap := *q
	label = heap[0].label
	n := len(heap) - 1
	last := heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(last) {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	*q = heap[:n]
	return label
}
