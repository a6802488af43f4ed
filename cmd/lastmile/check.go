package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/commands/vrplib"
)

func checkCommand() *cobra.Command {
	var round string
	cmd := &cobra.Command{
		Use:   "check FILE SOLUTION",
		Short: "Re-cost a solution without the search code, and say which rules it breaks",
		Args:  cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := readInstance(args[0], round)
			if err != nil {
				return err
			}
			solution, err := vrplib.ReadSolution(args[1])
			if err != nil {
				return err
			}
			verdict := in.Check(solution)
			say(cmd.OutOrStdout(), "instance %s\nrounding %s\ncost %s",
				in.Name, in.Rounding, vrplib.FormatCost(verdict.Cost))
			printVehicles(cmd.OutOrStdout(), verdict)
			if len(verdict.Faults) > 0 {
				return broken(verdict)
			}
			say(cmd.OutOrStdout(), "%s", strings.TrimSuffix("feasible; "+verdict.Note, "; "))
			return nil
		},
	}
	addRoundFlag(cmd, &round)
	return cmd
}

func printVehicles(out io.Writer, v vrplib.Verdict) {
	if v.Vehicles > 0 {
		say(out, "vehicles %d", v.Vehicles)
	}
}

func broken(v vrplib.Verdict) error {
	listed := v.Faults[:min(len(v.Faults), 20)]
	return fmt.Errorf("the solution has %d faults:\n  %s", len(v.Faults), strings.Join(listed, "\n  "))
}
