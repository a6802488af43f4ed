package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"time"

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
	flags.BoolVar(&s.on, "slurm", false, "submit the sweep as a Slurm job array; DIR and the inputs must be on a shared file system")
	flags.IntVar(&s.tasks, "tasks", 50, "with --slurm: the most tasks in the array")
	flags.StringArrayVar(&s.options, "sbatch", nil, "with --slurm: an `option` for sbatch, such as --sbatch=--time=2:00:00; may be repeated")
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

const pollEvery = 2 * time.Second

func (f *runFlags) submit(cmd *cobra.Command, study *sim.Study) error {
	ctx, notices := cmd.Context(), cmd.ErrOrStderr()
	program, err := os.Executable()
	if err != nil {
		return err
	}
	logs := filepath.Join(f.out, "store", "slurm")
	if jobs := slurm.Active(ctx, logs); jobs != nil {
		return fmt.Errorf("the jobs %s are still working on %s; wait for them, or stop them with scancel", jobs, f.out)
	}
	if err := study.Begin(f.out); err != nil {
		return err
	}
	todo, designs := study.Pending(f.out)
	if todo == 0 {
		results, err := report.Gather(ctx, f.out)
		return show(cmd, results, f.out, err)
	}
	jobs, err := slurm.Submit(ctx, slurm.Sweep{
		Run: f.words(program), Merge: []string{program, "merge", "--", f.out}, Design: designs, Workers: f.Workers,
		Tasks: min(f.cluster.tasks, study.Units()), Options: f.cluster.options, Dir: logs,
	})
	if err != nil {
		return err
	}
	if say(notices, "Submitted the jobs %s; their logs are in %s", jobs, logs); f.cluster.detach {
		return nil
	}
	bar := newProgress(notices, study.Units(), true)
	for ; slurm.Active(ctx, logs) != nil && ctx.Err() == nil; time.Sleep(pollEvery) {
		bar.update(max(todo-store.Read(f.out).Unwritten(), 0), todo)
	}
	if bar.finish(); ctx.Err() != nil {
		return fmt.Errorf("stopped watching; the jobs %s go on, and `lastmile report %s` shows how far they are", jobs, slurm.Quote(f.out))
	}
	results, err := report.Open(ctx, f.out)
	if err != nil {
		return err
	}
	if err = cmp.Or(show(cmd, results, f.out, nil), results.Close()); err == nil && !results.Complete() {
		return fmt.Errorf("the jobs ended before the run was complete; see %s, and run the same command to go on", logs)
	}
	return err
}
