package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/slurm"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/sim"
)

type slurmFlags struct {
	on, detach bool
	tasks      int
	options    []string
}

func (s *slurmFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&s.on, "slurm", false,
		"submit the sweep as a Slurm job array; DIR and the inputs must be on a shared file system")
	flags.IntVar(&s.tasks, "tasks", 50, "with --slurm: the most tasks in the array")
	flags.StringArrayVar(&s.options, "sbatch", nil,
		"with --slurm: an `option` for sbatch, such as --sbatch=--time=2:00:00; may be repeated")
	flags.BoolVar(&s.detach, "detach", false, "with --slurm: return once the jobs are submitted")
}

func (s *slurmFlags) check(cmd *cobra.Command) error {
	for _, name := range []string{"tasks", "sbatch", "detach"} {
		if cmd.Flags().Changed(name) && !s.on {
			return input.Errorf("", 0, "--%s applies only with --slurm; add that, or leave it out", name)
		}
	}
	if s.tasks < 1 {
		return input.Errorf("", 0, "--tasks is %d; it must be 1 or more", s.tasks)
	}
	return slurm.CheckOptions(s.options)
}

// submit sends each round of the study to the cluster, and waits for it.
func (f *runFlags) submit(cmd *cobra.Command, study *sim.Study) error {
	logs := filepath.Join(f.out, "store", "slurm")
	if err := checkIdle(cmd.Context(), f.out, logs); err != nil {
		return err
	}
	var jobs slurm.Jobs
	submitted := 0 // the round that the jobs had
	for {
		round, more, err := study.Round(f.out)
		if err != nil {
			return err
		}
		if round == submitted {
			return f.conclude(cmd, jobs, logs)
		}
		if err := study.Begin(f.out); err != nil {
			return err
		}
		todo, designs := study.Pending(f.out)
		if todo == 0 {
			results, err := report.Gather(cmd.Context(), f.out)
			return show(cmd, results, f.out, err)
		}
		jobs, err = f.submitRound(cmd, study.Units(), designs, logs)
		if err != nil {
			return err
		}
		submitted = round
		if f.cluster.detach {
			if more {
				say(cmd.ErrOrStderr(), "That is round %d. When the jobs have ended, run the same command again.", round)
			}
			return nil
		}
		if err := f.watch(cmd, jobs, todo, study.Units()); err != nil {
			return err
		}
	}
}

func (f *runFlags) submitRound(cmd *cobra.Command, units int, designs bool, logs string) (slurm.Jobs, error) {
	program, err := os.Executable()
	if err != nil {
		return slurm.Jobs{}, err
	}
	jobs, err := slurm.Submit(cmd.Context(), slurm.Sweep{
		Run:     f.words(program, f.sets),
		Merge:   []string{program, "merge", "--", f.out},
		Design:  designs,
		Workers: f.options.Workers,
		Tasks:   min(f.cluster.tasks, units),
		Options: f.cluster.options,
		Dir:     logs,
	})
	if err == nil {
		say(cmd.ErrOrStderr(), "Submitted the jobs %s; their logs are in %s", jobs, logs)
	}
	return jobs, err
}

// checkIdle keeps a folder's work from being submitted twice.
func checkIdle(ctx context.Context, out, logs string) error {
	jobs, err := slurm.Last(logs)
	if err != nil {
		return err
	}
	active, err := jobs.Active(ctx)
	if err != nil {
		return fmt.Errorf("cannot tell whether the jobs %s are still working on %s: %w; "+
			"try again later, or remove %s if you know that they have ended", jobs, out, err, jobs.Record())
	}
	if active {
		return fmt.Errorf("the jobs %s are still working on %s; wait for them, or stop them with scancel", jobs, out)
	}
	return nil
}

func (f *runFlags) watch(cmd *cobra.Command, jobs slurm.Jobs, todo, units int) error {
	bar := newProgress(cmd.ErrOrStderr(), units, true)
	defer bar.finish()
	unwritten := store.Read(f.out).Unwritten()
	err := slurm.Watcher{
		Progress: func() bool {
			left := unwritten()
			bar.update(max(todo-left, 0), todo)
			return left == 0
		},
		Unanswered: func(err error) { say(cmd.ErrOrStderr(), "note: %v; still watching", err) },
	}.Wait(cmd.Context(), jobs)
	if err == nil {
		return nil
	}
	stopped := "stopped watching"
	if cmd.Context().Err() == nil {
		stopped += ", since " + err.Error()
	}
	return fmt.Errorf("%s; the jobs %s go on, and `lastmile report %s` shows how far they are",
		stopped, jobs, slurm.Quote(f.out))
}

// conclude shows what the jobs have left, and why that is not all.
func (f *runFlags) conclude(cmd *cobra.Command, jobs slurm.Jobs, logs string) error {
	results, err := report.Open(cmd.Context(), f.out)
	if err == nil {
		err = cmp.Or(show(cmd, results, f.out, nil), results.Close())
	}
	if err == nil && !results.Complete() {
		err = fmt.Errorf("the jobs ended before the run was complete; see %s, and run the same command to go on", logs)
	}
	if err == nil {
		return nil
	}
	if reasons := jobs.Complaints(); reasons != nil {
		return fmt.Errorf("%w\nSlurm stopped some; more time or memory comes with --sbatch=--time or --mem:\n  %s",
			err, strings.Join(reasons, "\n  "))
	}
	return err
}
