package catalogue

import (
	"slices"
	"testing"

	"github.com/lastmile/lastmile/scenario/internal/order"
)

func TestParseAddsUpEachProduct(t *testing.T) {
	c := Catalogue{Names: []string{"cheese", "wine"}, Volumes: []int{1, 3}}
	items, err := c.Parse("Wine:2 + cheese; wine")
	want := []order.Item{{Product: "wine", Volume: 9}, {Product: "cheese", Volume: 1}}
	if err != nil || !slices.Equal(items, want) {
		t.Errorf("got %v, %v, want %v", items, err, want)
	}
	for _, cell := range []string{"bread", "wine:0", "wine:many"} {
		if _, err := c.Parse(cell); err == nil {
			t.Errorf("%q was accepted", cell)
		}
	}
}
