// Package policy decides which trips to commit.
//
// A policy is one method. Register its kind, and a scenario can name it in sweep.policy.
package policy

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// A Policy dispatches. Each run of linked days gets its own, and calls it from one goroutine.
// If it is an [io.Closer], it is closed after its last day.
type Policy interface {
	// Decide returns the trips to commit now. Orders that it leaves out come back at the next
	// decision, until they are overdue. The observation is the policy's to keep or change.
	Decide(ctx context.Context, obs *Observation) ([]Trip, error)
}

// A Factory makes a policy from its [policy.NAME] table. A key that it does not read is an error.
type Factory func(s *scenario.Scenario, params *scenario.Params) (Policy, error)

var (
	registry sync.RWMutex
	kinds    = map[string]Factory{
		"immediate":    newImmediate,
		"delay-commit": newDelayCommit,
		"trimmed-mean": newTrimmedMean,
		"lookahead":    newLookahead,
		"hindsight":    newHindsight,
	}
)

// Register adds a kind of policy. It panics if the name is taken.
func Register(kind string, factory Factory) {
	registry.Lock()
	defer registry.Unlock()
	if kinds[kind] != nil || factory == nil {
		panic("policy: " + kind + " is registered twice, or with no factory")
	}
	kinds[kind] = factory
}

// Kinds lists the kinds of policy, sorted.
func Kinds() []string {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Sorted(maps.Keys(kinds))
}

// New makes the policy that a cell names.
func New(named scenario.Policy, s *scenario.Scenario) (Policy, error) {
	registry.RLock()
	factory := kinds[named.Kind]
	registry.RUnlock()
	if factory == nil {
		return nil, named.Errorf("names the unknown policy %q; %s", named.Kind, input.Suggest(named.Kind, Kinds()))
	}
	params := named.Params()
	p, err := factory(s.Clone(), params)
	if fault := params.Err(); fault != nil {
		return nil, fault
	}
	if err != nil {
		return nil, fmt.Errorf("%w %w", named.Errorf("needs the policy %s, but", named.Name), err)
	}
	return p, nil
}

// ErrNoPast is what a [Factory] returns if it needs a history or [demand], and the scenario has neither.
var ErrNoPast = errors.New("it learns from the past, and there is none; set orders.history_days, or add [demand]")
