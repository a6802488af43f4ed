package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/commands/arrays"
	"github.com/lastmile/lastmile/internal/commands/episodes"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report"
)

// pythonCommand holds what only the Python package calls. The two come in one wheel, so none of it is promised.
func pythonCommand() *cobra.Command {
	var sets []string
	play := &cobra.Command{
		Use: "episodes SCENARIO", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, names []string) error {
			sweeps, err := loadAll(cmd, names, append(sets, "policy=immediate"))
			if err != nil {
				return err
			}
			return episodes.Serve(cmd.Context(), sweeps[0], cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
	addSetFlag(play, &sets)
	solve := &cobra.Command{
		Use: "solve", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return arrays.Solve(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
	cmd := &cobra.Command{Use: "python", Hidden: true}
	cmd.AddCommand(play, solve, &cobra.Command{Use: "open DIR", Args: cobra.ExactArgs(1), RunE: openResults})
	return cmd
}

// openResults prints a folder's summary. It writes nothing, unless an unfinished run needs its tables.
func openResults(cmd *cobra.Command, args []string) error {
	manifest, err := store.ReadManifest(args[0])
	if err != nil {
		return err
	}
	var results *report.Results
	if manifest.Status == store.Complete || manifest.Kind == "siting" {
		results, err = report.Open(cmd.Context(), args[0])
	} else {
		results, err = report.Gather(cmd.Context(), args[0])
	}
	if err != nil {
		return err
	}
	return cmp.Or(results.Print(cmd.OutOrStdout()), results.Close())
}
