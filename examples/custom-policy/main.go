// A policy of one's own: hold the vans until 30 orders wait, but never past 14:00.
package main

import (
	"context"
	"log"
	"os"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

type batch struct{ size int }

func (b batch) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	if len(obs.Orders) < b.size && obs.Next <= 14*3600 {
		return nil, nil
	}
	return obs.Route(ctx, obs.Orders)
}

func main() {
	policy.Register("batch", func(_ *scenario.Scenario, params *scenario.Params) (policy.Policy, error) {
		return batch{params.Int("size", 1, 1000, 30)}, nil
	})
	sweep, err := scenario.Load("starter", `sweep.policy=["immediate", "batch"]`, "calendar.days=4")
	if err != nil {
		log.Fatal(err)
	}
	results, err := report.Run(context.Background(), "out-batch", sim.Options{}, sweep)
	if err == nil {
		err = results.Print(os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}
