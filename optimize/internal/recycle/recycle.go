// Package recycle keeps the large tables of a finished search for the next. A simulation makes thousands of
// searches, and collecting their tables took a tenth of the time of a large day.
package recycle

import "sync"

// A Bin holds slices that are no longer used. Its zero value is empty, and it is safe for concurrent use.
type Bin[T any] struct{ pool sync.Pool }

// Take returns a slice of n zeros.
func (b *Bin[T]) Take(n int) []T {
	if old, _ := b.pool.Get().(*[]T); old != nil && cap(*old) >= n {
		table := (*old)[:n:cap(*old)]
		clear(table)
		return table
	}
	return make([]T, n, n+n/4) // the next search is about as large
}

// Put gives a slice up. Nothing may use it afterwards.
func (b *Bin[T]) Put(table []T) { b.pool.Put(&table) }
