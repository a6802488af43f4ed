package hierarchy

// A queue is a binary heap of vertices by a key of at least 0. The two are packed in one word, which is about
// three times as quick as container/heap, and breaks ties by vertex.
type queue []int64

func (q *queue) push(key, vertex int32) {
	item := int64(key)<<32 | int64(vertex)
	heap := append(*q, item)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2] > item; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = item
	*q = heap
}

func (q queue) leastKey() int32 { return int32(q[0] >> 32) }

func (q *queue) pop() (key, vertex int32) {
	heap := *q
	top := heap[0]
	n := len(heap) - 1
	item := heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && heap[child+1] < heap[child] {
			child++
		}
		if item <= heap[child] {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = item
	*q = heap[:n]
	return int32(top >> 32), int32(top)
}
