package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/report"
)

func reportCommand() *cobra.Command {
	var days []int
	cmd := &cobra.Command{
		Use: "report DIR", Short: "Print a folder's summary, and write its report.html again", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			results, err := report.Open(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			return errors.Join(show(cmd, results, args[0], results.WritePage(days...)), results.Close())
		},
	}
	cmd.Flags().IntSliceVar(&days, "map-days", nil,
		"the `days` that the map can show, such as 3,17 (default: the first that fit)")
	return cmd
}
