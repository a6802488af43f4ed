package policytest_test

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/policytest"
	"github.com/lastmile/lastmile/scenario"
)

func TestTheBuiltInPoliciesConform(t *testing.T) {
	for _, kind := range []string{"immediate", "delay-commit", "trimmed-mean", "lookahead", "hindsight"} {
		if err := policytest.Check(t.Context(), scenario.Policy{Name: kind, Kind: kind}); err != nil {
			t.Errorf("%s: %v", kind, err)
		}
	}
}

type decideFunc func(context.Context, *policy.Observation) ([]policy.Trip, error)

func (f decideFunc) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	return f(ctx, obs)
}

func TestEachKindOfFaultIsFound(t *testing.T) {
	var calls atomic.Int64
	for want, decide := range map[string]decideFunc{
		"one depot: it left": func(context.Context, *policy.Observation) ([]policy.Trip, error) { return nil, nil },
		"no orders: panic": func(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
			return obs.Route(ctx, []policy.Order{obs.Orders[0]})
		},
		`broke the rule "one delivery"`: func(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
			trips, err := obs.Route(ctx, obs.Orders)
			return append(trips, trips...), err
		},
		"one depot: it does not repeat": func(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
			if calls.Add(1) < 6 {
				return nil, nil
			}
			return obs.Route(ctx, obs.Orders)
		},
	} {
		policy.Register(want, func(*scenario.Scenario, *scenario.Params) (policy.Policy, error) { return decide, nil })
		err := policytest.Check(t.Context(), scenario.Policy{Name: "faulty", Kind: want})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
