package recycle

import (
	"slices"
	"testing"
)

func TestATableIsAlwaysZerosOfTheSizeAskedFor(t *testing.T) {
	var bin Bin[int]
	for _, n := range []int{8, 4, 10, 100, 0, 3} {
		table := bin.Take(n)
		if !slices.Equal(table, make([]int, n)) {
			t.Fatalf("asked for %d, and got %v", n, table)
		}
		for i := range table {
			table[i] = 7
		}
		bin.Put(table)
	}
}
