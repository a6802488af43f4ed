package main

import (
	"testing"

	"github.com/lastmile/lastmile/policy"
)

func TestASmallBatchWaitsInTheMorning(t *testing.T) {
	trips, err := batch{size: 30}.Decide(t.Context(), &policy.Observation{Now: 9 * 3600})
	if trips != nil || err != nil {
		t.Errorf("got %v, %v, want no trips", trips, err)
	}
}
