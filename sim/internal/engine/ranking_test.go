package engine

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var (
	worlds      = flag.Int("worlds", 4, "random scenarios in which to rank the policies")
	firstWorld  = flag.Int("first-world", 1, "the seed of the first of those")
	worldEffort = flag.Float64("world-effort", 0.1, "their search.effort")
)

// A result is a policy's days in one world.
type result struct {
	cost     float64
	unserved int
}

// A ranking is all policies' results in one world.
type ranking struct {
	name    string
	parcels int
	of      map[string]result
}

// unservedAbove returns by how many % of the parcels one policy leaves more unserved than another.
func (r ranking) unservedAbove(kind, other string) float64 {
	return 100 * float64(r.of[kind].unserved-r.of[other].unserved) / float64(r.parcels)
}

// worseThan returns by how many % one policy is worse than another: in the parcels served or, where it
// serves no more, in the cost of each.
func (r ranking) worseThan(kind, other string) float64 {
	worse := r.unservedAbove(kind, other)
	if worse == 0 {
		worse = 100 * (r.of[kind].cost/r.of[other].cost - 1)
	}
	return worse
}

func rank(t *testing.T, seed int) ranking {
	rng := rand.New(rand.NewPCG(uint64(seed), 3))
	perDay := 20 + rng.IntN(31)
	names := []string{fmt.Sprint(perDay, " a day")}
	sets := []string{
		fmt.Sprint("seed=", seed), fmt.Sprint("demand.per_day=", perDay), "calendar.days=4",
		fmt.Sprint("search.effort=", *worldEffort),
	}
	for _, f := range features {
		if rng.IntN(f.oneIn) == 0 {
			names = append(names, f.name)
			sets = append(sets, f.sets...)
		}
	}
	r := ranking{name: fmt.Sprintf("world %d (%s)", seed, strings.Join(names, ", ")), of: map[string]result{}}
	for _, kind := range []string{"immediate", "delay-commit", "lookahead", "hindsight"} {
		c := cellOf(t, world, "", append(sets, fmt.Sprintf("sweep.policy=[%q]", kind))...)
		u := played(t, c)
		for _, fault := range audit(c, u) {
			t.Errorf("%s, %s: %s", r.name, kind, fault)
		}
		cost, unserved := totals(u)
		r.of[kind] = result{cost, unserved}
		r.parcels = 0
		for _, d := range u.Days {
			r.parcels += d.Parcels
		}
	}
	t.Log(r.name, r.of)
	return r
}

// The benchmark `worlds` runs this on 200 scenarios.
func TestBetterInformedPoliciesDoNoWorse(t *testing.T) {
	t.Parallel()
	rankings := make([]ranking, *worlds)
	t.Run("worlds", func(t *testing.T) {
		for i := range rankings {
			t.Run(fmt.Sprint(*firstWorld+i), func(t *testing.T) {
				t.Parallel()
				rankings[i] = rank(t, *firstWorld+i)
			})
		}
	})
	compareService(t, rankings, "delay-commit", "immediate")
	compareService(t, rankings, "lookahead", "delay-commit")
	compareCost(t, rankings, "lookahead", "delay-commit")
	for _, other := range []string{"immediate", "delay-commit", "lookahead"} {
		worst := 0.0
		for _, r := range rankings {
			worse := r.worseThan("hindsight", other)
			worst = max(worst, worse)
			if worse > 1 {
				t.Errorf("hindsight is %.1f%% worse than %s in %s: %v", worse, other, r.name, r.of)
			}
		}
		t.Logf("hindsight is at most %.2f%% worse than %s", worst, other)
	}
}

func compareService(t *testing.T, rankings []ranking, kind, other string) {
	var unserved, otherUnserved, parcels, tight int
	worst := 0.0
	for _, r := range rankings {
		unserved += r.of[kind].unserved
		otherUnserved += r.of[other].unserved
		parcels += r.parcels
		if r.of[kind].unserved+r.of[other].unserved > 0 {
			tight++
		}
		above := r.unservedAbove(kind, other)
		worst = max(worst, above)
		if above > 2 {
			t.Errorf("%s leaves %.1f%% more unserved than %s in %s: %v", kind, above, other, r.name, r.of)
		}
	}
	t.Logf("of %d parcels, %s leaves %d unserved and %s %d, in %d worlds; at worst %.2f%% more",
		parcels, kind, unserved, other, otherUnserved, tight, worst)
	if unserved > otherUnserved {
		t.Errorf("%s leaves more unserved than %s over all worlds", kind, other)
	}
}

func compareCost(t *testing.T, rankings []ranking, kind, other string) {
	var cost, otherCost float64
	count := 0
	for _, r := range rankings {
		if r.of[kind].unserved+r.of[other].unserved == 0 {
			cost += r.of[kind].cost
			otherCost += r.of[other].cost
			count++
		}
	}
	t.Logf("in the %d worlds where both serve all, %s costs %.2f%% less than %s",
		count, kind, 100*(1-cost/otherCost), other)
	if cost > otherCost {
		t.Errorf("%s costs more than %s", kind, other)
	}
}
