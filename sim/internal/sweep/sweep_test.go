package sweep

import (
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// starter has two strategies and three policies.
func starter(t *testing.T, sets ...string) *Work {
	t.Helper()
	sweep := fixture.Must(scenario.Load("starter", append(sets, "calendar.days=5")...))(t)
	return fixture.Must(Cut([]*scenario.Sweep{sweep}))(t)
}

func TestWhatMakesAUnit(t *testing.T) {
	for set, want := range map[string]int{
		"calendar.replications=2":        6 * 5 * 2,
		"orders.max_delay_days=1":        6,           // linked days stay together
		"sweep.facility.hub.reach=[4,5]": 3*5 + 3*5*2, // the vans do not use the hub
	} {
		if got := len(starter(t, set).Units); got != want {
			t.Errorf("%s: %d units, want %d", set, got, want)
		}
	}
}

func TestShardsShareOutEveryUnitOnce(t *testing.T) {
	w := starter(t)
	for shards := 1; shards <= 8; shards++ {
		taken := map[string]int{}
		for shard := 1; shard <= shards; shard++ {
			for _, u := range w.Missing(store.Read(t.TempDir()), Share{Shard: shard, Shards: shards}) {
				taken[u.Key]++
			}
		}
		for _, u := range w.Units {
			if taken[u.Key] != 1 {
				t.Errorf("%d of %d shards take the unit %s", taken[u.Key], shards, u.Key)
			}
		}
	}
}

func TestPoliciesShareOneDesign(t *testing.T) {
	if w := starter(t, `strategy.vans.fleet=[{at="depot",vehicle="van"}]`); len(w.Networks) != 1 {
		t.Errorf("%d designs", len(w.Networks))
	}
}
