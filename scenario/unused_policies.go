package scenario

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// checkPolicies judges the [policy] tables, and the keys of the built-in kinds that depend on others.
func (k *keyCheck) checkPolicies(cells []*Cell) {
	var used []Policy
	for _, c := range cells {
		used = append(used, c.Policy)
	}
	if k.anyStrategy((*Strategy).Undecided) {
		used = append(used, k.cell.Design.Policy)
	}
	tables := k.top.Table("policy")
	swept := k.top.Table("sweep").Field("policy")
	dynamic := k.cell.Replayed() || k.cell.demand.model.DynamicShare > 0
	for _, name := range tables.Keys() {
		f := tables.Field(name)
		i := slices.IndexFunc(used, func(p Policy) bool { return p.Name == name })
		// A list from another file, or from the command line, chooses among this file's policies.
		passedOver := !k.varied && swept.Present() && swept.Node().File != f.Node().File
		k.needs(i >= 0 || passedOver, "the policy is not in sweep.policy", f)
		if i < 0 {
			continue
		}
		switch t := f.Table(); used[i].Kind {
		case "lookahead":
			k.checkVote(t)
			k.needs(k.cell.habits.waits, nothingWaits, t.Field("days_ahead"))
		case "delay-commit":
			k.needs(dynamic && k.anyStrategy(cannotAlwaysHire),
				"no order arrives during the day, or every fleet can hire at will", t.Field("reserve"))
		case "hindsight":
			k.needs(dynamic, allAtStart, t.Field("parcels_ready"))
		case "trimmed-mean":
			k.needs(k.cell.habits.waits, nothingWaits, t.Field("grid"), t.Field("keep"), t.Field("method"))
		}
	}
}

func cannotAlwaysHire(s *Strategy) bool {
	return slices.ContainsFunc(s.Fleets, func(f Fleet) bool {
		_, rent := f.DayCosts()
		return math.IsInf(rent, 1) || !math.IsInf(f.Pool, 1)
	})
}

func (k *keyCheck) checkVote(t *config.Table) {
	why := `method = "hedge" holds no vote`
	votes := t.Field("method").Text("") != "hedge"
	k.needs(votes, why, t.Field("rounds"))
	if votes {
		why = "it settles orders for a vote's next round, and there is only one; increase rounds"
	}
	k.needs(votes && t.Field("rounds").Amount(1) > 1, why, t.Field("dispatch_at"), t.Field("postpone_at"))
}
