package sweep

import (
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A sourced policy is made of code outside this program, which the keys of its units must cover too.
type sourced interface {
	Source() (string, error)
}

// sourceOf makes a policy, and returns the hash of its outside code, or "" if it has none.
func sourceOf(named scenario.Policy, s *scenario.Scenario) (string, error) {
	p, err := policy.New(named, s)
	outside, has := p.(sourced)
	if !has {
		return "", err
	}
	source, err := outside.Source()
	if input.IsBad(err) {
		return "", named.Errorf("%v", err)
	}
	return source, err
}

// sourcesOf returns the hashes of the outside code that plays a cell, and of that which designs it.
// [check] has already reported their errors.
func sourcesOf(c *scenario.Cell) (player, designer string) {
	player, _ = sourceOf(c.Policy, c.Scenario)
	if c.Strategy.Undecided() {
		designer, _ = sourceOf(c.Design.Policy, c.Scenario)
	}
	return player, designer
}
