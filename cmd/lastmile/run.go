package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

// runFlags are those of every command that plays a study.
type runFlags struct {
	options     sim.Options
	command     []string // its name, and the flags that define the study
	names, sets []string
	out, shard  string
	until       string
	maxDays     int
	dry         bool
	cluster     slurmFlags
}

func runCommand() *cobra.Command {
	f := &runFlags{command: []string{"run"}}
	cmd := &cobra.Command{
		Use: "run SCENARIO... --out DIR", Short: "Play scenario files or bundled scenarios, and write the results",
		Long: "Plays every cell of each scenario's sweep, and writes Arrow tables and report.html to DIR.\n" +
			"Finished work is kept, so the same command resumes, and a wider sweep computes only what is new.",
		Example: "  lastmile run la-ev-vs-bikes --out out --set calendar.days=30",
		Args:    cobra.MinimumNArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, names []string) error { f.names = names; return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.dry, "dry-run", false, "print the cells, the units and an estimate of the time, and write nothing")
	flags.StringVar(&f.until, "until", "",
		"play days until each comparison is settled to this `share` of its cheapest cost, such as 1%")
	f.addShared(cmd)
	return cmd
}

func (f *runFlags) addShared(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.maxDays, "max-days", 365, "the most days for one cell, where their number is left to the run")
	flags.StringVar(&f.out, "out", "", "the results `folder`")
	addSetFlag(cmd, &f.sets)
	flags.IntVar(&f.options.Workers, "workers", 0, "cores to use (default: all)")
	flags.StringVar(&f.shard, "shard", "",
		"run part `I/N` of the units, counted from 1; 'lastmile merge' then writes the tables")
	flags.StringVar(&f.options.Unit, "unit", "", "run only the unit with this `key`, as a failure names it")
	flags.BoolVar(&f.options.DesignOnly, "design-only", false,
		"only settle the designs, so that shards need not each do it")
	f.cluster.add(cmd)
	cmd.MarkFlagsMutuallyExclusive("slurm", "shard", "unit", "design-only")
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

func (f *runFlags) check(cmd *cobra.Command) error {
	if err := f.cluster.check(cmd); err != nil {
		return err
	}
	if f.maxDays < 1 {
		return input.Errorf("", 0, "--max-days is %d; it must be 1 or more", f.maxDays)
	}
	if f.options.Workers < 0 {
		return input.Errorf("", 0, "--workers is %d; it must be 1 or more", f.options.Workers)
	}
	if f.shard != "" {
		i, n, _ := strings.Cut(f.shard, "/")
		f.options.Shard, _ = strconv.Atoi(i)
		f.options.Shards, _ = strconv.Atoi(n)
		if f.options.Shard < 1 || f.options.Shard > f.options.Shards {
			return input.Errorf("", 0, "--shard is %q; it must be I/N with I from 1 to N, such as 3/8", f.shard)
		}
	}
	if f.dry && f.out == "" {
		return nil
	}
	return store.CheckOurs(f.out)
}

func (f *runFlags) run(cmd *cobra.Command) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	sweeps, err := loadAll(cmd, f.names, f.sets)
	if err != nil {
		return err
	}
	study, err := f.study(cmd, sweeps)
	if err != nil {
		return err
	}
	if f.dry {
		return f.rehearse(cmd, sweeps, study)
	}
	return f.play(cmd, study)
}

func (f *runFlags) study(cmd *cobra.Command, sweeps []*scenario.Sweep) (*sim.Study, error) {
	if !cmd.Flags().Changed("until") {
		if cmd.Flags().Changed("max-days") {
			return nil, input.Errorf("", 0, "--max-days applies only with --until; add that, or set calendar.days")
		}
		return sim.NewStudy(sweeps...)
	}
	precision, err := parseShare("until", f.until)
	if err != nil {
		return nil, err
	}
	f.command = append(f.command, "--until="+f.until, fmt.Sprint("--max-days=", f.maxDays))
	return sim.Until{Precision: precision, MaxDays: f.maxDays}.Study(sweeps...)
}

// play computes what the folder lacks of a study, here or on a cluster, and shows the results.
func (f *runFlags) play(cmd *cobra.Command, study *sim.Study) error {
	if f.cluster.on {
		return f.submit(cmd, study)
	}
	_, _, err := study.Round(f.out)
	if err != nil {
		return err
	}
	whole := f.options.Shards == 0 && f.options.Unit == "" && !f.options.DesignOnly
	bar := newProgress(cmd.ErrOrStderr(), study.Units(), whole)
	f.options.Progress = bar.update
	err = study.Run(cmd.Context(), f.out, f.options)
	bar.finish()
	var failures sim.Failures
	if err != nil && !errors.As(err, &failures) {
		return err
	}
	if whole {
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
