package main

import (
	"bufio"
	"math"

	"github.com/spf13/cobra"
)

func travelCommand() *cobra.Command {
	var sets []string
	var vehicle string
	cmd := &cobra.Command{
		Use: "travel SCENARIO PAIRS", Short: "Print the km and seconds between pairs of places, as CSV",
		Long: "Prints km and seconds at free flow, with a row for each row of the table PAIRS.\n" +
			"That has from_lat, from_lon, to_lat and to_lon; or x and y, or location, in place of lat and lon,\n" +
			"as the scenario's metric has it. Both cells are empty where there is no way.",
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			sweeps, err := loadAll(cmd, args[:1], sets)
			if err != nil {
				return err
			}
			km, seconds, err := sweeps[0].Measure(cmd.Context(), vehicle, args[1])
			if err != nil {
				return err
			}
			out := bufio.NewWriter(cmd.OutOrStdout())
			say(out, "km,seconds")
			for i := range km {
				if math.IsInf(km[i], 1) {
					say(out, ",")
				} else {
					say(out, "%.5f,%.3f", km[i], seconds[i])
				}
			}
			return out.Flush()
		},
	}
	cmd.Flags().StringVar(&vehicle, "vehicle", "", "the `name` of the type of vehicle")
	_ = cmd.MarkFlagRequired("vehicle") // the flag exists
	addSetFlag(cmd, &sets)
	return cmd
}
