package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim"
)

type breakEvenFlags struct {
	run           runFlags
	vary, between []string
	precision     string
	levels        int
}

func breakEvenCommand() *cobra.Command {
	f := &breakEvenFlags{}
	cmd := &cobra.Command{
		Use: "break-even SCENARIO --vary KEY=LOW:HIGH --out DIR", Short: "Find where two strategies cost the same",
		Long: "Searches a key's range for the values at which two strategies cost the same, under each policy and\n" +
			"sweep value, and writes the table break_even and report.html to DIR.\n" +
			"A second --vary maps who wins where. Finished work is kept, so the same command resumes.",
		Example: "  lastmile break-even starter --vary vehicle.cargo-bike.cost_per_hour=20:50 --out out",
		Args:    cobra.ExactArgs(1), ValidArgsFunction: completeScenarios,
		RunE: f.search,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.vary, "vary", nil, "the range to search, as `KEY=LOW:HIGH`; a second makes a map")
	flags.StringSliceVar(&f.between, "between", nil, "the two strategies, as `A,B`, if the scenario has more")
	flags.StringVar(&f.precision, "precision", "2.5%", "half the interval's width, as a `share` of the first range")
	flags.IntVar(&f.levels, "levels", 5, "with a second --vary: how many of its values get a search")
	f.run.addShared(cmd)
	_ = cmd.MarkFlagRequired("vary") // it is there
	return cmd
}

func (f *breakEvenFlags) check(cmd *cobra.Command) error {
	switch {
	case cmd.Flags().Changed("between") && (len(f.between) != 2 || f.between[0] == f.between[1]):
		return input.Errorf("", 0, "--between is %q; name two strategies, as in vans,bikes",
			strings.Join(f.between, ","))
	case cmd.Flags().Changed("levels") && len(f.vary) < 2:
		return input.Errorf("", 0, "--levels applies only with a second --vary; add that, or leave it out")
	case f.levels < 2:
		return input.Errorf("", 0, "--levels is %d; it must be 2 or more", f.levels)
	}
	return f.run.check(cmd)
}

func (f *breakEvenFlags) search(cmd *cobra.Command, names []string) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	precision, err := parseShare("precision", f.precision)
	if err != nil {
		return err
	}
	f.run.names = names
	if len(f.between) > 0 {
		pair := fmt.Sprintf("sweep.strategy=[%s, %s]", strconv.Quote(f.between[0]), strconv.Quote(f.between[1]))
		f.run.sets = append(f.run.sets, pair)
	}
	sweeps, err := loadAll(cmd, names, f.run.sets)
	if err != nil {
		return err
	}
	ranges, err := f.ranges(cmd, sweeps[0])
	if err != nil {
		return err
	}
	question := sim.BreakEven{Vary: ranges, Levels: f.levels, Precision: precision, MaxDays: f.run.maxDays}
	study, err := question.Study(sweeps[0])
	if err != nil {
		return err
	}
	f.run.command = []string{"break-even", "--precision=" + f.precision, fmt.Sprint("--max-days=", f.run.maxDays)}
	for _, text := range f.vary {
		f.run.command = append(f.run.command, "--vary="+text)
	}
	if len(f.vary) > 1 {
		f.run.command = append(f.run.command, fmt.Sprint("--levels=", f.levels))
	}
	return f.run.play(cmd, study)
}

// ranges reads each --vary, and passes on what there is to say about it.
func (f *breakEvenFlags) ranges(cmd *cobra.Command, sweep *scenario.Sweep) (ranges []scenario.Range, err error) {
	told := len(sweep.Notices)
	for _, text := range f.vary {
		r, err := sweep.Range(text)
		if err != nil {
			return nil, err
		}
		ranges = append(ranges, r)
	}
	for _, notice := range sweep.Notices[told:] {
		say(cmd.ErrOrStderr(), "note: %s", notice)
	}
	if sweep.Cells[0].Draw.Number > 0 {
		say(cmd.ErrOrStderr(), "note: the uncertain inputs that are not varied are held at their central values")
	}
	return ranges, nil
}

// parseShare reads a flag such as 1%. The sign is required, since a bare 1 could mean either.
func parseShare(flag, text string) (float64, error) {
	number, hasSign := strings.CutSuffix(text, "%")
	percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if !hasSign || err != nil || !(percent > 0) {
		return 0, input.Errorf("", 0, "--%s is %q; it must be a percentage above zero, such as 1%%", flag, text)
	}
	return percent / 100, nil
}
