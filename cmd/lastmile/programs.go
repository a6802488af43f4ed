package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/protocol/program"
	"github.com/lastmile/lastmile/policytest"
)

// permission is which programs the user lets a scenario start. Only the command line can give it.
var permission programFlags

type programFlags struct {
	all      bool
	commands []string // each a JSON list of words
}

// addTo gives the flags to each command that makes policies, and has it end their processes.
func (f *programFlags) addTo(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		if !slices.Contains([]string{"run", "validate", "break-even", "check-policy"}, cmd.Name()) {
			continue
		}
		flags := cmd.Flags()
		flags.BoolVar(&f.all, "allow-programs", false, "let the scenario start the programs that it names as policies")
		flags.StringArrayVar(&f.commands, "allow-command", nil,
			"let it start only this command, given as a JSON `list` of words; may be repeated")
		run := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			allowed, err := f.allowed()
			if err != nil {
				return err
			}
			stop := program.Allow(cmd.Context(), allowed, os.Stderr)
			defer stop()
			return run(cmd, args)
		}
	}
}

func (f *programFlags) allowed() (func(command []string) bool, error) {
	commands := make([][]string, len(f.commands))
	for i, text := range f.commands {
		if json.Unmarshal([]byte(text), &commands[i]) != nil {
			return nil, input.Errorf("", 0,
				`--allow-command is %s; give a JSON list, as in '["python", "policy.py"]'`, text)
		}
	}
	return func(command []string) bool {
		return f.all || slices.ContainsFunc(commands, func(words []string) bool { return slices.Equal(words, command) })
	}, nil
}

// words returns the flags that give the same permission.
func (f *programFlags) words() (words []string) {
	if f.all {
		words = append(words, "--allow-programs")
	}
	for _, command := range f.commands {
		words = append(words, "--allow-command="+command)
	}
	return words
}

func checkPolicyCommand() *cobra.Command {
	var sets []string
	cmd := &cobra.Command{
		Use: "check-policy SCENARIO", Short: "Put the policies of a scenario's sweep through the conformance kit",
		Example: "  lastmile check-policy study.toml --set policy=mine --allow-programs",
		Args:    cobra.ExactArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, names []string) error { return checkPolicies(cmd, names, sets) },
	}
	addSetFlag(cmd, &sets)
	return cmd
}

func checkPolicies(cmd *cobra.Command, names, sets []string) error {
	sweeps, err := loadAll(cmd, names, sets)
	if err != nil {
		return err
	}
	checked := map[string]bool{}
	for _, c := range sweeps[0].Cells {
		if checked[c.Policy.Name] {
			continue
		}
		checked[c.Policy.Name] = true
		switch err := policytest.Check(cmd.Context(), c.Policy); {
		case input.IsBad(err):
			return err
		case err != nil:
			return fmt.Errorf("the policy %s does not conform:\n%w", c.Policy.Name, err)
		}
		say(cmd.OutOrStdout(), "the policy %s conforms", c.Policy.Name)
	}
	return nil
}
