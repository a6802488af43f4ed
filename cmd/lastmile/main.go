// Command lastmile simulates last-mile delivery. See `lastmile help`.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/secret"
	"github.com/lastmile/lastmile/internal/plumbing/version"
)

func main() { os.Exit(execute()) }

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the program at once

	understood := false // whether the command line got as far as a command
	root := &cobra.Command{
		Use:           "lastmile",
		Short:         "Simulate last-mile delivery strategies and dispatch policies",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
			understood = err == nil
			return err
		},
	}
	root.AddCommand(runCommand(), breakEvenCommand(), mergeCommand(), reportCommand(), exportCommand(), listCommand(),
		initCommand(), validateCommand(), solveCommand(), checkCommand(), generateCommand(), siteCommand(),
		travelCommand(), checkPolicyCommand(), pythonCommand(), versionCommand())
	permission.addTo(root)
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !understood:
		say(os.Stderr, "lastmile: %s\nSee `%s --help`.", secret.Hide(err.Error()), cmd.CommandPath())
		return 2
	case errors.Is(err, context.Canceled):
		say(os.Stderr, "lastmile: stopped. Finished work is kept; run the same command to go on.")
		return 1
	}
	say(os.Stderr, "lastmile: %s", secret.Hide(err.Error())) // an address may have been typed in any place
	if input.IsBad(err) {
		return 2
	}
	return 1
}

// say writes a line. If the terminal is gone, there is nobody to tell.
func say(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) { say(cmd.OutOrStdout(), "lastmile %s", version.String()) },
	}
}
