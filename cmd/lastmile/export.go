package main

import (
	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/report"
)

func exportCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use: "export DIR", Short: "Write a folder's tables as CSV, Parquet or GeoJSON", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := report.Export(args[0], format)
			for _, file := range files {
				say(cmd.OutOrStdout(), "%s", file)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&format, "format", "csv", "csv, parquet or geojson")
	completeWith(cmd, "format", "csv", "parquet", "geojson")
	return cmd
}

func completeWith(cmd *cobra.Command, flag string, words ...string) {
	complete := cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, complete))
}
