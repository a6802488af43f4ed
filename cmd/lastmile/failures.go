package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/secret"
	"github.com/lastmile/lastmile/internal/plumbing/slurm"
	"github.com/lastmile/lastmile/sim"
)

// words returns the command line that names this sweep.
func (f *runFlags) words(program string, sets []string) []string {
	words := slices.Concat([]string{program}, f.command, permission.words(), []string{"--out=" + f.out})
	for _, set := range sets {
		words = append(words, "--set="+set)
	}
	for _, name := range f.names {
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		words = append(words, name)
	}
	return words
}

// shownSets returns the overrides without any password or token.
func (f *runFlags) shownSets() (sets []string) {
	for _, set := range f.sets {
		sets = append(sets, secret.HideArgument(set))
	}
	return sets
}

func (f *runFlags) explain(cmd *cobra.Command, failures sim.Failures) error {
	if failures == nil {
		return nil
	}
	const listed = 20
	for _, failure := range failures[:min(len(failures), listed)] {
		cause := failure.Err.Error()
		if f.options.Unit == "" {
			cause, _, _ = strings.Cut(cause, "\n") // a panic's trace comes when it is repeated
		}
		command := slurm.Quote(f.words(os.Args[0], f.shownSets())...)
		say(cmd.ErrOrStderr(), "failed: %s: %s\n  repeat it with: %s --unit %s",
			failure.Where, cause, command, failure.Unit)
	}
	return fmt.Errorf("%d units failed, and all others are stored", len(failures))
}
