// Package sim plays the days of a sweep, and stores each finished unit of work in a results folder.
//
// A unit is one day, or one replication where days pass something on. Its key covers all that
// affects it, so a run that is repeated, resumed or widened computes only what is missing.
package sim

import (
	"cmp"
	"errors"
	"slices"
	"sync"

	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/version"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A Study is one or more sweeps, checked and cut into units.
type Study struct {
	manifest *store.Manifest
	plan     store.Plan
	units    []unit // each key once, day by day, so that an unfinished run has every cell
	networks []*network
}

type unit struct {
	key                      string
	cell                     *scenario.Cell
	network                  *network
	replication, first, last int
}

// A network is a strategy that the design has to settle, once for all the cells that share it.
type network struct {
	key  string
	cell *scenario.Cell

	once   sync.Once
	design *design
	err    error
}

// maxUnits keeps the list of units within memory.
const maxUnits = 5_000_000

// keyLength is in hex digits.
const keyLength = 32

// NewStudy checks the sweeps' policies, and lists their units.
func NewStudy(sweeps ...*scenario.Sweep) (*Study, error) {
	build, err := version.Build()
	if err != nil {
		return nil, err
	}
	s := &Study{manifest: store.NewManifest("sweep")}
	b := builder{Study: s, build: build, networks: map[string]*network{}, seen: map[string]bool{}}
	total := 0
	for _, sweep := range sweeps {
		if slices.ContainsFunc(s.manifest.Scenarios, func(other store.Scenario) bool { return other.Name == sweep.Name }) {
			return nil, input.Errorf("", 0, "two scenarios are named %q, so their rows could not be told apart; give each its own name", sweep.Name)
		}
		first := sweep.Cells[0]
		s.manifest.Scenarios = append(s.manifest.Scenarios, store.Scenario{
			Name: sweep.Name, Seed: first.Seed, Currency: first.Prices.Currency, Resolved: sweep.Resolved, Inputs: sweep.Inputs,
		})
		for _, c := range sweep.Cells {
			if err := checkPolicies(c); err != nil {
				return nil, err
			}
			if total += c.Calendar.Replications * c.Calendar.Days / daysPerUnit(c); total > maxUnits {
				return nil, input.Errorf("", 0, "the run has more than the limit of %d units of work; split it", maxUnits)
			}
		}
	}
	for _, sweep := range sweeps {
		for _, c := range sweep.Cells {
			b.add(c)
		}
	}
	slices.SortStableFunc(s.units, func(a, b unit) int { return cmp.Or(a.replication-b.replication, a.first-b.first) })
	s.manifest.Units = len(s.units)
	s.manifest.Study = b.key(s.plan, s.manifest.Scenarios)
	return s, nil
}

// Units returns the number of units, stored or not.
func (s *Study) Units() int { return len(s.units) }

func checkPolicies(c *scenario.Cell) error {
	_, err := policy.New(c.Policy, c.Scenario)
	if c.Strategy.Undecided() && err == nil {
		_, err = policy.New(c.Design.Policy, c.Scenario)
	}
	// A table that no cell uses may need a past that is not there, but its keys must still be right.
	for _, p := range c.Unswept {
		if _, fault := policy.New(p, c.Scenario); err == nil && !errors.Is(fault, policy.ErrNoPast) {
			err = fault
		}
	}
	return err
}

func daysPerUnit(c *scenario.Cell) int {
	if c.Linked() {
		return c.Calendar.Days
	}
	return 1
}

type builder struct {
	*Study
	build    string
	hasher   digest.Hasher
	networks map[string]*network
	seen     map[string]bool
}

func (b *builder) key(values ...any) string { return b.hasher.Sum(b.build, values)[:keyLength] }

func (b *builder) add(c *scenario.Cell) {
	b.manifest.Repeatable = b.manifest.Repeatable && c.Search.TimeLimit == 0
	labels := store.Cell{
		Scenario: c.Name, Strategy: c.Strategy.Name, Policy: c.Policy.Name, PolicyKind: c.Policy.Kind,
		Linked: c.Linked(), Replayed: c.Replayed(), Start: c.Calendar.Start, End: c.Calendar.End,
		Service: &store.Service{Served: c.Service.Served},
	}
	for _, a := range c.Axes {
		labels.Axes = append(labels.Axes, store.Axis(a))
	}
	var n *network
	if c.Strategy.Undecided() {
		key := b.key("design", c.Digest(0, 0))
		if n = b.networks[key]; n == nil {
			n = &network{key: key, cell: c}
			b.networks[key], b.Study.networks = n, append(b.Study.networks, n)
		}
	}
	length := daysPerUnit(c)
	for first := 1; first <= c.Calendar.Days*c.Calendar.Replications; first += length {
		u := unit{cell: c, network: n, replication: (first-1)/c.Calendar.Days + 1, first: (first-1)%c.Calendar.Days + 1}
		u.last = u.first + length - 1
		u.key = b.key(c.Digest(u.first, u.last), u.replication)
		if labels.Units = append(labels.Units, u.key); !b.seen[u.key] {
			b.seen[u.key], b.units = true, append(b.units, u)
		}
	}
	b.plan.Cells = append(b.plan.Cells, labels)
}
