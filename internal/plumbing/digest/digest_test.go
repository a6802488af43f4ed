package digest

import "testing"

type order struct {
	name  string
	sizes []int
	note  string `digest:"-"`
}

func TestDifferentValuesHaveDifferentSums(t *testing.T) {
	var h Hasher
	large := make([]int, 2000)
	large[1500] = 1
	seen := map[string]int{}
	for i, values := range [][]any{
		{}, {nil}, {0}, {uint(0)}, {0.0}, {false}, {true}, {""}, {"ab", "c"}, {"a", "bc"},
		{[][]int{{1}, {2}}}, {[][]int{{1, 2}, {}}}, {map[int]int{1: 2}}, {map[int]int{2: 1}},
		{order{name: "a"}}, {order{name: "b"}}, {order{name: "a", sizes: []int{0}}},
		{large}, {large[:1999]}, {large[1:]}, {make([]int, 2000)},
	} {
		sum := h.Sum(values...)
		if other, found := seen[sum]; found {
			t.Errorf("cases %d and %d have one sum", other, i)
		}
		seen[sum] = i
	}
}

func TestOnlyTheContentsCount(t *testing.T) {
	build := func(note string) any {
		orders := map[int]*order{}
		for i := range 20 {
			orders[i] = &order{name: "a", sizes: make([]int, 100*i), note: note}
		}
		return orders
	}
	var h Hasher
	first := build("one")
	if sum := h.Sum(first); sum != h.Sum(first) || sum != new(Hasher).Sum(build("another")) {
		t.Error("a sum depends on addresses, a map's order, a skipped field or what was hashed before")
	}
}
