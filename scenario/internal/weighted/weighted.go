// Package weighted picks among items in proportion to their weights.
package weighted

import "sort"

// A List holds items with their weights. The zero List is empty.
type List[T any] struct {
	Items []T
	UpTo  []float64 // the sum of the weights up to and including each item
}

// Add appends an item, unless it has no weight.
func (w *List[T]) Add(item T, weight float64) {
	if weight > 0 {
		w.Items = append(w.Items, item)
		w.UpTo = append(w.UpTo, w.Total()+weight)
	}
}

// Total returns the sum of the weights.
func (w *List[T]) Total() float64 {
	if len(w.UpTo) == 0 {
		return 0
	}
	return w.UpTo[len(w.UpTo)-1]
}

// Pick maps u in [0, 1) to an item.
func (w *List[T]) Pick(u float64) T {
	return w.Items[min(sort.SearchFloat64s(w.UpTo, u*w.Total()), len(w.Items)-1)]
}
