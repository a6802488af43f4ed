package main

import (
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

func (f *runFlags) rehearse(cmd *cobra.Command, sweeps []*scenario.Sweep, study *sim.Study) error {
	round, more, err := study.Round(f.out)
	if err != nil {
		return err
	}
	cells := 0
	for _, sweep := range sweeps {
		for _, c := range sweep.Cells {
			cells++
			if f.until == "" {
				say(cmd.OutOrStdout(), "%s: %d × %d days", c, c.Calendar.Replications, c.Calendar.Days)
			} else {
				say(cmd.OutOrStdout(), "%s: up to %d days", c, f.maxDays)
			}
		}
	}
	e, err := study.Estimate(cmd.Context(), f.out)
	if err != nil {
		return err
	}
	workers := f.options.Workers
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	workers = max(min(workers, e.Units), 1)
	say(cmd.OutOrStdout(), "%d cells and %d units, of which %d are still to do, with %d designs.\n"+
		"Roughly %s on one core, or %s on %d workers.",
		cells, study.Units(), e.Units, e.Designs,
		e.Time.Round(time.Second), (e.Time / time.Duration(workers)).Round(time.Second), workers)
	if more {
		say(cmd.OutOrStdout(), "That is up to round %d. What later rounds need depends on its results.", round)
	}
	return nil
}
