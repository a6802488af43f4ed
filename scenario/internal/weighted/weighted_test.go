package weighted

import "testing"

func TestItemsArePickedInProportion(t *testing.T) {
	var list List[string]
	list.Add("never", 0)
	list.Add("a", 1)
	list.Add("b", 3)
	for u, want := range map[float64]string{0: "a", 0.24: "a", 0.26: "b", 0.999: "b"} {
		if got := list.Pick(u); got != want {
			t.Errorf("%g picks %s, want %s", u, got, want)
		}
	}
}
