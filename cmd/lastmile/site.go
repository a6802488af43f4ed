package main

import (
	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/report"
	"github.com/lastmile/lastmile/scenario"
)

func siteCommand() *cobra.Command {
	var out string
	var sets []string
	var centres int
	cmd := &cobra.Command{
		Use: "site SCENARIO --out DIR", Short: "Choose where to put micro-consolidation centres",
		Example: "  lastmile site city-blocks --out blocks --strategy 6",
		Args:    cobra.ExactArgs(1), ValidArgsFunction: completeScenarios,
		RunE: func(cmd *cobra.Command, args []string) error {
			study, err := loadSiting(cmd, args[0], sets)
			if err != nil {
				return err
			}
			wanted := cmd.Flags().Changed("strategy")
			if wanted && (centres < len(study.Fixed) || centres > study.Centres) {
				return input.Errorf("", 0, "--strategy is %d; this study has from %d to %d centres",
					centres, len(study.Fixed), study.Centres)
			}
			results, err := report.Site(cmd.Context(), out, study)
			if err := show(cmd, results, out, err); err != nil || !wanted {
				return err
			}
			path, err := results.WriteStrategy(study, centres)
			if err == nil {
				say(cmd.ErrOrStderr(), "Scenario: %s", path)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the results `folder`")
	cmd.Flags().IntVar(&centres, "strategy", 0,
		"also write DIR/strategy.toml, which simulates the sites for `N` centres")
	addSetFlag(cmd, &sets)
	return cmd
}

func loadSiting(cmd *cobra.Command, name string, sets []string) (*scenario.Siting, error) {
	study, err := scenario.LoadSiting(name, sets...)
	if err != nil {
		return nil, err
	}
	for _, notice := range study.Notices {
		say(cmd.ErrOrStderr(), "note: %s", notice)
	}
	return study, nil
}
