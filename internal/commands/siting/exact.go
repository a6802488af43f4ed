package siting

import "slices"

// Some best loading has no cycle of trucks that share split items. So its trucks can be taken off
// one by one, each with whole items and at most one part that fills it. A brancher tries those.
type brancher struct {
	*loader
	trucks, best []Truck
	least        float64
	nodes        int
}

// exact returns the best loading, or the one given if it finds none shorter.
func (l *loader) exact(items []Drop, known []Truck, length float64) ([]Truck, float64) {
	b := &brancher{loader: l, best: known, least: length}
	trucks, spare := l.fleet(items)
	b.next(items, trucks, spare, 0)
	return b.best, b.least
}

// bound is a length that the sorted items cannot beat: the first j trucks hold at most the
// smallest items that fit into them, and every other item is a stop of the rest.
func (l *loader) bound(items []Drop, trucks int) (length float64) {
	stops, held, room := max(len(items), trucks), 0, l.tiny()
	for j := 1; j <= trucks; j++ {
		for room += l.payload; held < len(items) && items[held].Amount <= room; held++ {
			room -= items[held].Amount
		}
		rest := max(len(items)-held, trucks-j)
		length, stops = length+tour(stops-rest), rest
	}
	return length
}

func (b *brancher) next(items []Drop, trucks int, spare, length float64) {
	if length+b.bound(items, trucks) >= b.least-1e-12 {
		return
	}
	if trucks == 1 {
		b.best, b.least = append(slices.Clone(b.trucks), slices.Clone(items)), length+tour(len(items))
		return
	}
	var fill func(i int, truck Truck, rest []Drop, room float64)
	fill = func(i int, truck Truck, rest []Drop, room float64) {
		b.nodes++
		if b.nodes > exactNodes {
			return
		}
		if i < len(items) && items[i].Amount <= room+b.tiny() {
			fill(i+1, append(truck, items[i]), rest, room-items[i].Amount)
			fill(i+1, truck, append(rest, items[i]), room)
			return
		}
		rest = append(rest, items[i:]...)
		if room <= spare+b.tiny() && len(truck) > 0 {
			b.with(truck, rest, trucks, spare-room, length)
		}
		for j, it := range rest {
			if room > b.tiny() && it.Amount > room+b.tiny() {
				others := slices.Clone(rest)
				others[j].Amount -= room
				slices.SortFunc(others, byAmount)
				b.with(append(truck, Drop{it.At, room}), others, trucks, spare, length)
			}
		}
	}
	fill(0, make(Truck, 0, len(items)+1), make([]Drop, 0, len(items)), b.payload)
}

func (b *brancher) with(truck Truck, rest []Drop, trucks int, spare, length float64) {
	length += tour(len(truck))
	if length+b.bound(rest, trucks-1) < b.least-1e-12 {
		b.trucks = append(b.trucks, slices.Clone(truck))
		b.next(slices.Clone(rest), trucks-1, spare, length)
		b.trucks = b.trucks[:len(b.trucks)-1]
	}
}
