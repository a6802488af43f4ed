package main

import (
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/commands/vrplib"
	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

func solveCommand() *cobra.Command {
	var settings optimize.Settings
	var round, out string
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Solve a routing or location-routing benchmark file, on one thread",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("iterations") {
				settings.TimeLimit = 0
			}
			return solve(cmd, args[0], round, out, settings)
		},
	}
	flags := cmd.Flags()
	flags.DurationVar(&settings.TimeLimit, "time", time.Second, "the wall time, reading included")
	flags.IntVar(&settings.Iterations, "iterations", 0,
		"steps of the search instead; a seed then gives the same result every time")
	flags.Uint64Var(&settings.Seed, "seed", 1, "of the search")
	flags.StringVar(&settings.Method, "method", "default", "default, jaller-pahwa, emec, saker or saker-hill-climbing")
	flags.StringVar(&out, "out", "", "write the solution to this `file` instead of standard output")
	addRoundFlag(cmd, &round)
	completeWith(cmd, "method", optimize.Methods()...)
	cmd.MarkFlagsMutuallyExclusive("time", "iterations")
	return cmd
}

func addRoundFlag(cmd *cobra.Command, round *string) {
	cmd.Flags().StringVar(round, "round", "",
		"of distances: nearest, dimacs (cut to one decimal) or exact (default: the format's custom)")
	completeWith(cmd, "round", "nearest", "dimacs", "exact")
}

func readInstance(path, round string) (*vrplib.Instance, error) {
	in, err := vrplib.Read(path)
	if err == nil && round != "" {
		err = in.SetRounding(round)
	}
	return in, err
}

func solve(cmd *cobra.Command, path, round, out string, settings optimize.Settings) error {
	began := time.Now()
	if !slices.Contains(optimize.Methods(), settings.Method) {
		return input.Errorf("", 0, "unknown method %q; %s", settings.Method,
			input.Suggest(settings.Method, optimize.Methods()))
	}
	if settings.TimeLimit <= 0 && settings.Iterations <= 0 {
		return input.Errorf("", 0, "the budget must be more than zero; give --time 1s or --iterations 100000, say")
	}
	in, err := readInstance(path, round)
	if err != nil {
		return err
	}
	var file *durable.File
	if out != "" { // before the search, so that a wrong path does not waste it
		file, err = durable.Create(out)
		if err != nil {
			return err
		}
		defer file.Abandon()
	}
	if settings.TimeLimit > 0 {
		settings.TimeLimit = max(settings.TimeLimit-time.Since(began), 1)
	}
	solution, result, err := in.Solve(cmd.Context(), settings)
	if err != nil {
		return err
	}
	verdict := in.Check(solution)
	if len(verdict.Faults) > 0 {
		return broken(verdict)
	}
	facts := cmd.ErrOrStderr()
	if file == nil {
		_, err = io.WriteString(cmd.OutOrStdout(), solution.Format(verdict.Cost))
	} else {
		_, _ = file.WriteString(solution.Format(verdict.Cost)) // Commit reports a failed write
		err = file.Commit()
		facts = cmd.OutOrStdout()
	}
	say(facts, "instance %s\nrounding %s\nmethod %s\ncost %s\niterations %d\nseconds %.3f", in.Name, in.Rounding,
		settings.Method, vrplib.FormatCost(verdict.Cost), result.Iterations, time.Since(began).Seconds())
	printVehicles(facts, verdict)
	printOperators(facts, result.Operators)
	return err
}

func printOperators(out io.Writer, operators []optimize.OperatorUse) {
	if operators == nil {
		return
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	say(w, "\noperator\tuses\tms\tnew best\tbetter\taccepted")
	for _, o := range operators {
		say(w, "%s\t%d\t%.1f\t%d\t%d\t%d", o.Name, o.Uses, o.Time.Seconds()*1000, o.Best, o.Better, o.Accepted)
	}
	_ = w.Flush()
}
