package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/report"
)

func mergeCommand() *cobra.Command {
	return &cobra.Command{
		Use: "merge DIR [OTHER...]", Short: "Write the tables and the report from the units that shards have stored",
		Long: "Writes DIR's tables and report from its stored units. " +
			"Shards that wrote to OTHER folders are copied in first.",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			results, err := report.Gather(cmd.Context(), dirs[0], dirs[1:]...)
			err = show(cmd, results, dirs[0], err)
			if err == nil && results.Missing() > 0 {
				return fmt.Errorf("%d units are missing; run the sweep's command again to compute them",
					results.Missing())
			}
			return err
		},
	}
}
