package scenario

import (
	"fmt"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

const carriers = "[carrier]\na = { share = 3 }\nb = { share = 1 }\n[siting]\npayload = 5\ncentres = 1\n"

func TestDemandIsLaidOnTheGrid(t *testing.T) {
	const points = "x,y,weight\n0,0,4\n10,0,8\n10,6,12\n9,5,4\n"
	const blocks = "row,column,carrier,demand\n1,2,a,7\n2,1,b,1\n"
	for name, c := range map[string][3]string{
		"points":        {"points = 'f'\nrows = 2\ncolumns = 2", points, "[3 6 0 12] [1 2 0 4] 5 3"},
		"turned 90°":    {"points = 'f'\nrows = 2\ncolumns = 2\nrotation = 90", points, "[0 3 12 6] [0 1 4 2] 3 5"},
		"a block table": {"blocks = 'f'\nblock = [2, 1]", blocks, "[0 7 0 0] [0 0 1 0] 2 1"},
		"an order log": {
			"block = 4\nscale = 8\n[orders]\nfile = 'f'", "day,x,y\n1,0,0\n2,0,0\n2,7,0\n", "[6 3] [2 1] 4 4",
		},
	} {
		s := fixture.Must(LoadSiting(fixture.Files(t, "s.toml", carriers+c[0], "f", c[1])))(t)
		got := fmt.Sprintf("%v %v %.4g %.4g", s.Carriers[0].Demand, s.Carriers[1].Demand, s.Width, s.Height)
		if got != c[2] {
			t.Errorf("%s: got %s, want %s", name, got, c[2])
		}
	}
}

func TestBadSitingStudies(t *testing.T) {
	const head = "[siting]\npayload = 5\nblock = 1\n"
	for _, c := range [][]string{
		{"centres = 1\n[carrier.a]\ndemand = [[1, 2], [3]]", "carrier.a.demand.2", "ragged"},
		{"centres = 1\n[carrier.a]\ndemand = [[1, -2]]", "carrier.a.demand.1.2 is -2"},
		{"centres = 2\nforbidden = [[1, 1]]\n[carrier.a]\ndemand = [[1, 2]]", "only 1 sites"},
		{"centres = 1\nfixed = [[3, 1]]\n[carrier.a]\ndemand = [[1, 2]]", "siting.fixed.1.1 is 3"},
		{"centres = 1\nrows = 1\ncolumns = 1\n[carrier.a]\nshare = 1", "one source of demand"},
	} {
		_, err := LoadSiting(fixture.Files(t, "s.toml", head+c[0]))
		refused(t, err, c[1:]...)
	}
}
