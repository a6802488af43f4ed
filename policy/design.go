package policy

import (
	"context"

	"github.com/lastmile/lastmile/internal/planning/design"
	"github.com/lastmile/lastmile/scenario"
)

// ChooseSites returns s with only the optional facilities and points that are worth opening, and
// one supplier for each hub. It routes the given days with hindsight. Where a fleet has no count,
// each vehicle that is used costs what owning it would.
func ChooseSites(
	ctx context.Context, s *scenario.Scenario, days [][]scenario.Order, seed uint64,
) (*scenario.Scenario, error) {
	return design.ChooseSites(ctx, s, days, seed)
}
