package matrix

import (
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func TestASecondMatrixTakesTheNumberingOfTheFirst(t *testing.T) {
	first := fixture.Must(Read("km", []byte(",a,b\na,0,1\nb,2,0\n"), 1, nil))(t)
	second := fixture.Must(Read("min", []byte(",b,a\nb,0,4\na,3,0\n"), 60, first))(t)
	if second.Cells[0][1] != 180 || second.Cells[1][0] != 240 {
		t.Errorf("got %v, want 180 from a to b and 240 back", second.Cells)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		",a,b\na,0,1\n":        "a column but no row",
		",a,b\na,5,1\nb,1,0\n": "it must be 0",
		",a,b\na,0,1\na,0,1\n": "a second row",
	} {
		if _, err := Read("f", []byte(text), 1, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
