package main

import (
	"strings"
	"text/tabwriter"

	"github.com/BurntSushi/toml"
	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/scenarios"
)

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the bundled scenarios, the vehicle presets and the policies", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			say(w, "Scenarios")
			for _, name := range scenarios.Names() {
				var head struct{ Description string }
				data, _ := scenarios.File(name)
				if err := toml.Unmarshal(data, &head); err != nil {
					return err
				}
				say(w, "  %s\t%s", name, head.Description)
			}
			say(w, "\nVehicles\tparcels\tkm/h\trange km\tUSD/km\tUSD/h\tUSD/day")
			for _, v := range scenario.Presets() {
				say(w, "  %s\t%g\t%.1f\t%.0f\t%.3f\t%g\t%g",
					v.Name, v.Capacity, v.Speed, v.Range, v.CostPerKm, v.CostPerHour, v.FixedCost)
			}
			say(w, "\nPolicies\n  %s", strings.Join(policy.Kinds(), ", "))
			return w.Flush()
		},
	}
}

func completeScenarios(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return scenarios.Names(), cobra.ShellCompDirectiveDefault
}
