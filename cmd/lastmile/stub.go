package main

import "github.com/spf13/cobra"

func initCommand() *cobra.Command     { return &cobra.Command{Use: "init"} }
func generateCommand() *cobra.Command { return &cobra.Command{Use: "generate"} }
func siteCommand() *cobra.Command     { return &cobra.Command{Use: "site"} }
func loadSiting(*cobra.Command, string, []string) (*struct {
	Rows, Columns int
	Carriers      []int
}, error) {
	return nil, nil
}
