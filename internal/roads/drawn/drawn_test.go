package drawn

import (
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/roads/earth"
)

func TestAGridSharesItsJunctions(t *testing.T) {
	text := Grid(3).XML()
	if nodes, ways := strings.Count(text, "<node "), strings.Count(text, "<way "); nodes != 9 || ways != 6 {
		t.Errorf("%d nodes and %d ways", nodes, ways)
	}
}

func TestASquareHoldsItsMiddle(t *testing.T) {
	area := fixture.Must(earth.ReadArea("", []byte(Square(1, 2, 3, 5))))(t)
	if !area.Holds(At(2, 4.9)) || area.Holds(At(3.1, 4)) || area.Holds(At(2, 1.9)) {
		t.Error(area.Rings())
	}
}
