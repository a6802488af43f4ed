package policy

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// doorFirst returns routes to every door as a warm start, if the points are so dear that most orders
// will go to the door anyway, and else nil. The search is much faster without sites.
func (m *model) doorFirst(ctx context.Context, settings optimize.Settings) ([]optimize.Route, error) {
	if slices.ContainsFunc(m.sites, func(st Stop) bool { return st.Kind != Point }) || slices.ContainsFunc(m.problem.Fleets, func(f optimize.Fleet) bool { return f.NoDoor }) {
		return nil, nil
	}
	doors, atPoints, choosers := m.problem, 0.0, 0.0
	doors.Sites, doors.Orders = nil, slices.Clone(doors.Orders)
	for i, o := range doors.Orders {
		cheapest := math.Inf(1)
		for _, option := range o.Options {
			cheapest = min(cheapest, option.Cost)
		}
		if doors.Orders[i].Options = nil; o.Options != nil {
			atPoints, choosers = atPoints+cheapest, choosers+1
		}
	}
	rough, err := optimize.Solve(ctx, &doors, optimize.Settings{})
	if err != nil || atPoints/choosers < dearPoints*rough.Cost/float64(len(doors.Orders)) {
		return nil, err
	}
	result, err := optimize.Solve(ctx, &doors, settings)
	return result.Routes, err
}
