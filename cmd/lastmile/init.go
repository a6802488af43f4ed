package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/commands/infer"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/slurm"
	"github.com/lastmile/lastmile/scenarios"
)

func initCommand() *cobra.Command {
	var request infer.Request
	cmd := &cobra.Command{
		Use: "init [NAME]", Short: "Write NAME.toml, a commented scenario to edit",
		Long: "Writes NAME.toml. If NAME is a bundled scenario it is a copy of that, and otherwise of a small example.\n" +
			"With --from-orders it is made to fit an order log.",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, args []string) error {
			name := strings.TrimSuffix(append(args, "scenario")[0], ".toml")
			request.Scenario = name + ".toml"
			text, bundled := scenarios.File(filepath.Base(name))
			if !bundled {
				text, _ = scenarios.File("starter")
			}
			if request.Orders == "" && (request.Fit || request.Sets != nil) {
				return input.Errorf("", 0, "--fit and --set apply only with --from-orders; name the order log")
			} else if request.Orders != "" {
				guess, err := infer.Scenario(request)
				if err != nil {
					return err
				}
				text = []byte(guess.Text)
				say(cmd.OutOrStdout(), "%s", strings.Join(guess.Notes, "\n"))
			}
			if err := writeNew(request.Scenario, text); err != nil {
				return err
			}
			say(cmd.OutOrStdout(), "Wrote %s. Edit it, and check it with: lastmile validate %s", request.Scenario, slurm.Quote(request.Scenario))
			return nil
		},
	}
	cmd.Flags().StringVar(&request.Orders, "from-orders", "", "guess the scenario from this order log `file`")
	cmd.Flags().BoolVar(&request.Fit, "fit", false, "with --from-orders: fit [demand] to the log, and draw days instead of replaying it")
	addSetFlag(cmd, &request.Sets)
	return cmd
}

// writeNew writes a file that must not exist yet.
func writeNew(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) //nolint:gosec // the user's umask decides
	if errors.Is(err, fs.ErrExist) {
		return input.Errorf(path, 0, "exists already; choose another name, or remove it")
	} else if err != nil {
		return input.Errorf(path, 0, "cannot be made: %v; check the folder", errors.Unwrap(err))
	}
	_, err = f.Write(data)
	return errors.Join(err, f.Close())
}
