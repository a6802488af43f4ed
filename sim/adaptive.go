package sim

import (
	"cmp"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/rounds"
)

const (
	defaultMaxDays   = 365
	defaultPrecision = 0.025
	defaultLevels    = 5
	mostLevels       = 100
)

// Until asks for as many days as it takes to settle each comparison.
type Until struct {
	// Precision is a share of the cheapest cost, such as 0.01. A comparison is settled when each cell is either
	// surely costlier than the cheapest, or has an interval against it that reaches no farther than this each way.
	Precision float64
	MaxDays   int // for one cell; 0 means 365
}

// Study returns a study that plays in rounds, and stops each cell once it is beaten. It takes the place of
// calendar.days, or of calendar.replications where days pass something on.
func (u Until) Study(sweeps ...*scenario.Sweep) (*Study, error) {
	if err := checkPrecision(u.Precision); err != nil {
		return nil, err
	}
	return inRounds(rounds.Until(sweeps, u.Precision, cmp.Or(u.MaxDays, defaultMaxDays)))
}

// A BreakEven asks where the two strategies of a sweep cost the same, under each policy and value of its axes.
type BreakEven struct {
	// Vary has one or two ranges from [scenario.Sweep.Range]. The search is along the first, and is repeated at
	// evenly spaced values of the second.
	Vary      []scenario.Range
	Levels    int     // the number of those values; 0 means 5
	Precision float64 // half the width of the interval wanted, as a share of the first range; 0 means 0.025
	MaxDays   int     // at one value; 0 means 365
}

// Study returns a study that searches in rounds.
func (b BreakEven) Study(sweep *scenario.Sweep) (*Study, error) {
	if len(b.Vary) < 1 || len(b.Vary) > 2 {
		return nil, input.Errorf("", 0, "%d keys are varied; a break-even takes one or two", len(b.Vary))
	}
	q := rounds.Question{
		Along: b.Vary[0], Across: slices.Clone(b.Vary[1:]), Levels: cmp.Or(b.Levels, defaultLevels),
		Precision: cmp.Or(b.Precision, defaultPrecision), MostDays: cmp.Or(b.MaxDays, defaultMaxDays),
	}
	if len(q.Across) > 0 && q.Across[0].Key == q.Along.Key {
		return nil, input.Errorf("", 0, "%s is varied twice; remove one range", q.Along.Key)
	}
	if q.Levels < 2 || q.Levels > mostLevels {
		return nil, input.Errorf("", 0, "the levels are %d; they must be from 2 to %d", q.Levels, mostLevels)
	}
	if err := checkPrecision(q.Precision); err != nil {
		return nil, err
	}
	return inRounds(rounds.BreakEven(sweep, q))
}

func checkPrecision(share float64) error {
	if share >= 1e-6 && share <= 0.5 {
		return nil
	}
	return input.Errorf("", 0, "the precision is %g%%; it must be from 0.0001%% to 50%%", 100*share)
}

func inRounds(r *rounds.Rounds, err error) (*Study, error) {
	if err != nil {
		return nil, err
	}
	return &Study{work: *r.Work, rounds: r}, nil
}

// Round goes on to the first round of which dir lacks a unit, and returns its number, from 1. The other methods then
// speak of the work up to that round. More reports whether another may follow; a plain study has only one.
func (s *Study) Round(dir string) (number int, more bool, err error) {
	if s.rounds == nil {
		return 1, false, nil
	}
	err = s.rounds.CatchUp(store.Read(dir))
	s.work = *s.rounds.Work
	return s.rounds.Number, s.work.Plan.Provisional, err
}
