package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/commands/vrplib"
)

func generateCommand() *cobra.Command {
	var category, nodes int
	var seed uint64
	var out string
	cmd := &cobra.Command{
		Use:   "generate FILE",
		Short: "Make an e-grocery instance with vendors from one of Solomon's files",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := vrplib.Read(args[0])
			if err != nil {
				return err
			}
			text, err := in.Premium(category, nodes, seed)
			if err != nil {
				return err
			}
			if out != "" {
				return writeNew(out, []byte(text))
			}
			_, err = io.WriteString(cmd.OutOrStdout(), text)
			return err
		},
	}
	cmd.Flags().IntVar(&category, "category", 1, "1 to 11, as in Table 4 of Emeç, Çatay and Bozkaya (2016)")
	cmd.Flags().IntVar(&nodes, "nodes", 0, "keep the first `N` nodes beside the depot (default: all)")
	cmd.Flags().Uint64Var(&seed, "seed", 1, "of the draws")
	cmd.Flags().StringVar(&out, "out", "", "write to this new `file` instead of standard output")
	return cmd
}
