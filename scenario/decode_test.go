package scenario

import (
	"slices"
	"testing"

	"github.com/lastmile/lastmile/optimize"
)

func TestTheSearchMethodsAreTheOptimisers(t *testing.T) {
	if want := optimize.Methods(); !slices.Equal(searchMethods, want) {
		t.Errorf("search.method allows %v, and the optimiser has %v", searchMethods, want)
	}
}
