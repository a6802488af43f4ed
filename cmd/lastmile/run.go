package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/secret"
	"github.com/lastmile/lastmile/internal/plumbing/slurm"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

type runFlags struct {
	sim.Options
	names, sets []string
	out, shard  string
	dry         bool
	cluster     slurmFlags
}

func runCommand() *cobra.Command {
	f := &runFlags{}
	cmd := &cobra.Command{
		Use: "run SCENARIO... --out DIR", Short: "Play scenario files or bundled scenarios, and write the results",
		Long: "Plays every cell of each scenario's sweep, and writes Arrow tables and report.html to DIR.\n" +
			"Finished work is kept, so the same command resumes, and a wider sweep computes only what is new.",
		Example: "  lastmile run la-ev-vs-bikes --out out --set calendar.days=30",
		Args:    cobra.MinimumNArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, names []string) error { f.names = names; return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "the results `folder`")
	addSetFlag(cmd, &f.sets)
	flags.IntVar(&f.Workers, "workers", 0, "days to play at once (default: one for each core)")
	flags.BoolVar(&f.dry, "dry-run", false, "print the cells, the units and an estimate of the time, and write nothing")
	flags.StringVar(&f.shard, "shard", "",
		"run part `I/N` of the units, counted from 1; 'lastmile merge' then writes the tables")
	flags.StringVar(&f.Unit, "unit", "", "run only the unit with this `key`, as a failure names it")
	flags.BoolVar(&f.DesignOnly, "design-only", false, "only settle the designs, so that shards need not each do it")
	f.cluster.add(cmd)
	cmd.MarkFlagsMutuallyExclusive("slurm", "shard", "unit", "design-only")
	return cmd
}

func addSetFlag(cmd *cobra.Command, sets *[]string) {
	cmd.Flags().StringArrayVar(sets, "set", nil, "override a key, as `KEY=VALUE`; may be repeated")
}

func loadAll(cmd *cobra.Command, names, sets []string) (sweeps []*scenario.Sweep, err error) {
	for _, name := range names {
		sweep, err := scenario.Load(name, sets...)
		if err != nil {
			return nil, err
		}
		for _, notice := range sweep.Notices {
			say(cmd.ErrOrStderr(), "note: %s", notice)
		}
		sweeps = append(sweeps, sweep)
	}
	return sweeps, nil
}

func (f *runFlags) check() error {
	if f.Workers < 0 {
		return input.Errorf("", 0, "--workers is %d; it must be 1 or more", f.Workers)
	}
	if f.shard != "" {
		i, n, _ := strings.Cut(f.shard, "/")
		f.Shard, _ = strconv.Atoi(i)
		f.Shards, _ = strconv.Atoi(n)
		if f.Shard < 1 || f.Shard > f.Shards {
			return input.Errorf("", 0, "--shard is %q; it must be I/N with I from 1 to N, such as 3/8", f.shard)
		}
	}
	if f.dry && f.out == "" {
		return nil
	}
	return store.CheckOurs(f.out)
}

func (f *runFlags) run(cmd *cobra.Command) error {
	if err := errors.Join(f.check(), f.cluster.check(cmd)); err != nil {
		return err
	}
	sweeps, err := loadAll(cmd, f.names, f.sets)
	if err != nil {
		return err
	}
	study, err := sim.NewStudy(sweeps...)
	switch {
	case err != nil:
		return err
	case f.dry:
		return f.rehearse(cmd, sweeps, study)
	case f.cluster.on:
		return f.submit(cmd, study)
	}
	bar := newProgress(cmd.ErrOrStderr(), study.Units(), f.Shards == 0 && f.Unit == "" && !f.DesignOnly)
	f.Progress = bar.update
	err = study.Run(cmd.Context(), f.out, f.Options)
	bar.finish()
	var failures sim.Failures
	if err != nil && !errors.As(err, &failures) {
		return err
	}
	if f.Shards == 0 && f.Unit == "" && !f.DesignOnly {
		results, err := report.Gather(cmd.Context(), f.out)
		err = show(cmd, results, f.out, err)
		if err != nil {
			return err
		}
		if failures == nil && results.Missing() > 0 {
			return fmt.Errorf("%d stored units were damaged meanwhile; run the command again", results.Missing())
		}
	}
	return f.explain(cmd, failures)
}

// show prints results, unless err says that there are none.
func show(cmd *cobra.Command, results *report.Results, dir string, err error) error {
	if err != nil {
		return err
	}
	defer say(cmd.ErrOrStderr(), "\nReport: %s", filepath.Join(dir, "report.html"))
	return results.Print(cmd.OutOrStdout())
}

// words returns the command line that names this sweep.
func (f *runFlags) words(program string, sets []string) []string {
	words := []string{program, "run", "--out=" + f.out}
	for _, set := range sets {
		words = append(words, "--set="+set)
	}
	for _, name := range f.names {
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		words = append(words, name)
	}
	return words
}

// shownSets returns the overrides without any password or token.
func (f *runFlags) shownSets() (sets []string) {
	for _, set := range f.sets {
		sets = append(sets, secret.HideArgument(set))
	}
	return sets
}

func (f *runFlags) explain(cmd *cobra.Command, failures sim.Failures) error {
	if failures == nil {
		return nil
	}
	const listed = 20
	for _, failure := range failures[:min(len(failures), listed)] {
		cause := failure.Err.Error()
		if f.Unit == "" {
			cause, _, _ = strings.Cut(cause, "\n") // a panic's trace comes when it is repeated
		}
		command := slurm.Quote(f.words(os.Args[0], f.shownSets())...)
		say(cmd.ErrOrStderr(), "failed: %s: %s\n  repeat it with: %s --unit %s",
			failure.Where, cause, command, failure.Unit)
	}
	return fmt.Errorf("%d units failed, and all others are stored", len(failures))
}

func (f *runFlags) rehearse(cmd *cobra.Command, sweeps []*scenario.Sweep, study *sim.Study) error {
	cells := 0
	for _, sweep := range sweeps {
		for _, c := range sweep.Cells {
			cells++
			say(cmd.OutOrStdout(), "%s: %d × %d days", c, c.Calendar.Replications, c.Calendar.Days)
		}
	}
	e, err := study.Estimate(cmd.Context(), f.out)
	if err != nil {
		return err
	}
	workers := f.Workers
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	workers = max(min(workers, e.Units), 1)
	say(cmd.OutOrStdout(), "%d cells and %d units, of which %d are still to do, with %d designs.\n"+
		"Roughly %s on one core, or %s on %d workers.",
		cells, study.Units(), e.Units, e.Designs,
		e.Time.Round(time.Second), (e.Time / time.Duration(workers)).Round(time.Second), workers)
	return nil
}
