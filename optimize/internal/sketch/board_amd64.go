//go:build !purego

package sketch

import "golang.org/x/sys/cpu"

func (b *board) cheapest(q *query) rank {
	if cpu.X86.HasAVX2 {
		return cheapestAVX2(b, q)
	}
	return b.cheapestPortably(q)
}

func (b *board) spread(r *ripple) {
	if cpu.X86.HasAVX2 {
		spreadAVX2(b, r)
		return
	}
	b.spreadPortably(r)
}

// cheapestAVX2 checks no bounds: both ends of every lane, dead ones too, must lie within the query's rows.
//
//go:noescape
func cheapestAVX2(b *board, q *query) rank

//go:noescape
func spreadAVX2(b *board, r *ripple)
