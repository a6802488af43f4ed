package main

import (
	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

func validateCommand() *cobra.Command {
	var sets []string
	cmd := &cobra.Command{
		Use: "validate SCENARIO...", Short: "Check scenarios and their data, and say what was read",
		Args: cobra.MinimumNArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, names []string) error {
			for _, name := range names {
				if err := validate(cmd, name, sets); err != nil {
					return err
				}
			}
			return nil
		},
	}
	addSetFlag(cmd, &sets)
	return cmd
}

func validate(cmd *cobra.Command, name string, sets []string) error {
	if scenario.IsSiting(name) {
		study, err := loadSiting(cmd, name, sets)
		if err == nil {
			say(cmd.OutOrStdout(), "%s is valid: %d × %d blocks and %d carriers",
				name, study.Rows, study.Columns, len(study.Carriers))
		}
		return err
	}
	sweeps, err := loadAll(cmd, []string{name}, sets)
	if err != nil {
		return err
	}
	study, err := sim.NewStudy(sweeps...)
	if err != nil {
		return err
	}
	for _, fact := range sweeps[0].Facts {
		say(cmd.OutOrStdout(), "%s", fact)
	}
	say(cmd.OutOrStdout(), "%s is valid: %d cells and %d units of work",
		name, len(sweeps[0].Cells), study.Units())
	return nil
}
