package main

import (
	"testing"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/policytest"
	"github.com/lastmile/lastmile/scenario"
)

func TestASmallBatchWaitsInTheMorning(t *testing.T) {
	trips, err := batch{size: 30}.Decide(t.Context(), &policy.Observation{Now: 9 * 3600, Next: 10 * 3600})
	if trips != nil || err != nil {
		t.Errorf("got %v, %v, want no trips", trips, err)
	}
}

func TestItConforms(t *testing.T) {
	policy.Register("batch", func(*scenario.Scenario, *scenario.Params) (policy.Policy, error) {
		return batch{30}, nil
	})
	if err := policytest.Check(t.Context(), scenario.Policy{Name: "batch", Kind: "batch"}); err != nil {
		t.Error(err)
	}
}
