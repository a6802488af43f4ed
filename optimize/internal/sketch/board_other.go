//go:build !amd64 || purego

package sketch

func (b *board) cheapest(q *query) rank { return b.cheapestPortably(q) }

func (b *board) spread(r *ripple) { b.spreadPortably(r) }
