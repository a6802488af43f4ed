package sweep

import (
	"errors"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// maxUnits keeps the list of units within memory.
const maxUnits = 5_000_000

// check finds the faults that loading each file alone cannot.
func check(sweeps []*scenario.Sweep) error {
	names := map[string]bool{}
	units := 0
	for _, sweep := range sweeps {
		if names[sweep.Name] {
			return input.Errorf("", 0,
				"two scenarios are named %q, so their rows could not be told apart; give each its own name", sweep.Name)
		}
		names[sweep.Name] = true
		for _, c := range sweep.Cells {
			if err := checkPolicies(c); err != nil {
				return err
			}
			units += c.Calendar.Replications * c.Calendar.Days / DaysPerUnit(c)
			if units > maxUnits {
				return input.Errorf("", 0, "the run has more than the limit of %d units of work; split it", maxUnits)
			}
		}
	}
	return nil
}

func checkPolicies(c *scenario.Cell) error {
	if _, err := sourceOf(c.Policy, c.Scenario); err != nil {
		return err
	}
	if c.Strategy.Undecided() {
		if _, err := sourceOf(c.Design.Policy, c.Scenario); err != nil {
			return err
		}
	}
	// A table that no cell uses may need a past that is not there, but its keys must still be right.
	for _, p := range c.Unswept {
		if _, err := policy.New(p, c.Scenario); err != nil && !errors.Is(err, policy.ErrNoPast) {
			return err
		}
	}
	return nil
}
