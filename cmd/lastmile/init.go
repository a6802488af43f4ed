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
		Long: "Writes NAME.toml. If NAME is a bundled scenario it is a copy of that, " +
			"and otherwise of a small example.\nWith --from-orders it is made to fit an order log. " +
			"Repeat that with --set to correct a guess:\nit replaces its own file until you edit that.\n" +
			"With --map it travels on the streets of an OpenStreetMap extract.",
		Args: cobra.MaximumNArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, args []string) error {
			name := strings.TrimSuffix(append(args, "scenario")[0], ".toml")
			request.Scenario = name + ".toml"
			var err error
			switch {
			case request.Orders == "" && (request.Fit || request.Sets != nil):
				err = input.Errorf("", 0, "--fit and --set apply only with --from-orders; name the order log")
			case request.Orders != "" || request.Map != "":
				err = writeGuess(cmd, request)
			default:
				text, bundled := scenarios.File(filepath.Base(name))
				if !bundled {
					text, _ = scenarios.File("starter")
				}
				err = writeNew(request.Scenario, text)
			}
			if err == nil {
				say(cmd.OutOrStdout(), "Wrote %s. Edit it, and check it with: lastmile validate %s",
					request.Scenario, slurm.Quote(request.Scenario))
			}
			return err
		},
	}
	cmd.Flags().StringVar(&request.Orders, "from-orders", "", "guess the scenario from this order log `file`")
	cmd.Flags().StringVar(&request.Map, "map", "", "travel on the streets of this OpenStreetMap `file`")
	cmd.Flags().BoolVar(&request.Fit, "fit", false,
		"with --from-orders: fit [demand] to the log, and draw days instead of replaying it")
	addSetFlag(cmd, &request.Sets)
	return cmd
}

// writeGuess writes the scenario for an order log or a map. It replaces an earlier guess, but never a user's own work.
func writeGuess(cmd *cobra.Command, request infer.Request) error {
	earlier, err := os.ReadFile(request.Scenario)
	exists := err == nil
	if exists && !infer.Unedited(earlier) {
		return input.Errorf(request.Scenario, 0, "exists already, and is not an unedited guess; "+
			"choose another name, or remove it")
	}
	var guess *infer.Guess
	if request.Orders == "" {
		guess, err = infer.FromMap(cmd.Context(), request)
	} else {
		guess, err = infer.Scenario(request)
	}
	if err != nil {
		return err
	}
	say(cmd.OutOrStdout(), "%s", strings.Join(guess.Notes, "\n"))
	if exists {
		return os.WriteFile(request.Scenario, []byte(guess.Text), 0o666) //nolint:gosec // the file keeps its mode
	}
	return writeNew(request.Scenario, []byte(guess.Text))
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
