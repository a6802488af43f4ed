// Package sweep cuts sweeps into units of work. A unit's key covers all that affects it, so a run that is
// repeated, resumed or widened computes only what is missing.
package sweep

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/plumbing/version"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/about"
	"github.com/lastmile/lastmile/sim/internal/trace"
)

// keyLength is in hex digits.
const keyLength = 32

// Work is all that some sweeps ask for.
type Work struct {
	Manifest *store.Manifest
	Plan     store.Plan
	Units    []Unit     // each key once, day by day, so that an unfinished run has every cell
	Networks []*Network // each key once
}

// A Unit is a cell's day, or its replication where days pass something on.
type Unit struct {
	Key     string
	Cell    *scenario.Cell
	Network *Network // nil if the strategy leaves nothing open

	Replication, FirstDay, LastDay int
}

// A Network is a strategy that the design has to settle, once for all the cells that share it.
type Network struct {
	Key  string
	Cell *scenario.Cell
}

type builder struct {
	work     *Work
	build    string
	hasher   digest.Hasher
	networks map[string]*Network
	listed   map[string]bool
}

// Cut checks the sweeps' policies, and lists their units.
func Cut(sweeps []*scenario.Sweep) (*Work, error) {
	build, err := version.Build()
	if err != nil {
		return nil, err
	}
	if err := check(sweeps); err != nil {
		return nil, err
	}
	w := &Work{Manifest: store.NewManifest("sweep")}
	b := builder{work: w, build: build, networks: map[string]*Network{}, listed: map[string]bool{}}
	for _, sweep := range sweeps {
		first := sweep.Cells[0]
		w.Manifest.Scenarios = append(w.Manifest.Scenarios, store.Scenario{
			Name: sweep.Name, Seed: first.Seed, Currency: first.Prices.Currency,
			Resolved: sweep.Resolved, Inputs: sweep.Inputs, About: about.Sweep(sweep),
			DesignEachDraw: first.Draw.Number > 0 && first.Draw.Central == nil,
		})
		if first.Draw.Number > 0 {
			w.Manifest.Format = store.Format
		}
		for _, c := range sweep.Cells {
			b.add(c)
		}
	}
	slices.SortStableFunc(w.Units, func(a, b Unit) int {
		return cmp.Or(a.Replication-b.Replication, a.FirstDay-b.FirstDay)
	})
	w.Plan.Streets = trace.Streets(sweeps)
	w.Manifest.Units = len(w.Units)
	w.Manifest.Study = b.key(w.Plan, w.Manifest.Scenarios)
	return w, nil
}

// Amend lets a search add to the manifest and the plan what it has found, and names the study anew.
func (w *Work) Amend(add func(*store.Manifest, *store.Plan)) {
	m := w.Manifest
	add(m, &w.Plan)
	m.Format = store.Format
	m.Study = new(digest.Hasher).Sum(m.Study, m.Until, m.BreakEven, w.Plan.Crossings, w.Plan.Provisional)[:keyLength]
}

// DaysPerUnit returns how many of a cell's days make a unit of work.
func DaysPerUnit(c *scenario.Cell) int {
	if c.Linked() {
		return c.Calendar.Days
	}
	return 1
}

func (b *builder) key(values ...any) string { return b.hasher.Sum(b.build, values)[:keyLength] }

func (b *builder) add(c *scenario.Cell) {
	w := b.work
	w.Manifest.Repeatable = w.Manifest.Repeatable && c.Search.TimeLimit == 0
	labels := labelsOf(c)
	network := b.networkOf(c)
	var designKey string // a draw's design is not the one that its own values would give
	if network != nil && c.Draw.Number > 0 {
		designKey = network.Key
	}
	player, designer := sourcesOf(c)
	days := DaysPerUnit(c)
	for replication := 1; replication <= c.Calendar.Replications; replication++ {
		for first := 1; first <= c.Calendar.Days; first += days {
			u := Unit{Cell: c, Network: network, Replication: replication, FirstDay: first, LastDay: first + days - 1}
			u.Key = b.key(c.Digest(u.FirstDay, u.LastDay), replication, designKey, player, designer)
			labels.Units = append(labels.Units, u.Key)
			if !b.listed[u.Key] {
				b.listed[u.Key] = true
				w.Units = append(w.Units, u)
			}
		}
	}
	w.Plan.Cells = append(w.Plan.Cells, labels)
}

func labelsOf(c *scenario.Cell) store.Cell {
	labels := store.Cell{
		Scenario: c.Name, Strategy: c.Strategy.Name, Policy: c.Policy.Name, PolicyKind: c.Policy.Kind,
		Linked: c.Linked(), Replayed: c.Replayed(), Start: c.Calendar.Start, End: c.Calendar.End,
		Service: &store.Service{Served: c.Service.Served}, Draw: c.Draw.Number,
	}
	for _, input := range c.Draw.Inputs {
		labels.Inputs = append(labels.Inputs, store.Axis(input))
	}
	for _, a := range c.Axes {
		labels.Axes = append(labels.Axes, store.Axis(a))
	}
	return labels
}

func (b *builder) networkOf(c *scenario.Cell) *Network {
	if !c.Strategy.Undecided() {
		return nil
	}
	c = designedAs(c)
	_, designer := sourcesOf(c)
	key := b.key("design", c.Digest(0, 0), designer)
	if b.networks[key] == nil {
		b.networks[key] = &Network{key, c}
		b.work.Networks = append(b.work.Networks, b.networks[key])
	}
	return b.networks[key]
}

// designedAs returns the cell whose design c takes. A draw that makes its own also samples days of its own for it,
// so that the draws cover the luck of the design.
func designedAs(c *scenario.Cell) *scenario.Cell {
	switch {
	case c.Draw.Number == 0:
		return c
	case c.Draw.Central != nil:
		return c.Draw.Central
	}
	own := *c
	own.Seed = stream.Seed(c.Seed, "design of a draw", c.Draw.Number)
	return &own
}

// A Share is the part of the work that one process takes. The zero Share is all of it.
type Share struct {
	Shard, Shards int    // from 1
	KeyPrefix     string // of the only units to take
}

// Missing returns the units of a share that the folder lacks.
func (w *Work) Missing(folder *store.Folder, share Share) []Unit {
	var missing []Unit
	for i, u := range w.Units {
		// Dealing each day's cells from a different shard spreads the slow policies evenly.
		dealt := share.Shards == 0 || (i+i/max(len(w.Plan.Cells), share.Shards))%share.Shards == share.Shard-1
		if dealt && strings.HasPrefix(u.Key, share.KeyPrefix) && !folder.Has(u.Key) {
			missing = append(missing, u)
		}
	}
	return missing
}
