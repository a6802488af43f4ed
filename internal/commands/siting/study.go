// Package siting places micro-consolidation centres on a grid of blocks, after Arrieta-Prieto,
// Ismael, Rivera-Gonzalez and Mitchell. Trucks leave a covered block's demand at a centre, and a
// tour's length follows from its number of stops alone.
//
// It takes a study as [scenario.LoadSiting] reads it, and has all the rest: the search, the tables,
// what the terminal and the page show of them, and the scenario that tests the sites on real routes.
package siting

import (
	"cmp"
	"context"
	"math"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// Results are the tables of a study.
type Results struct {
	currency string
	centres  []centresRow
	sites    []siteRow
	blocks   []blockRow
	loads    []loadRow
}

// Run solves a study for each number of centres. It also returns the manifest of its results folder.
func Run(ctx context.Context, s *scenario.Siting) (*Results, *store.Manifest, error) {
	greedy, best, err := Solve(ctx, problemOf(s), s.Centres, s.Greedy, stream.New(s.Seed, "siting"))
	if err != nil {
		return nil, nil, err
	}
	r := &Results{currency: s.Prices.Currency}
	for i := range best {
		r.add(s, rowKey{s.Name, len(s.Fixed) + i}, &best[i], &greedy[i])
	}
	m := store.NewManifest("siting")
	m.Scenarios = []store.Scenario{
		{Name: s.Name, Seed: s.Seed, Currency: s.Prices.Currency, Resolved: s.Resolved, Inputs: s.Inputs},
	}
	m.Study = new(digest.Hasher).Sum(m.Scenarios, best)
	return r, m, nil
}

func problemOf(s *scenario.Siting) *Problem {
	p := &Problem{
		Rows: s.Rows, Columns: s.Columns, Radius: s.Radius, Scale: s.Beardwood * math.Sqrt(s.Area),
		Payload: s.Payload, Forbidden: s.Forbidden, Fixed: s.Fixed,
	}
	for _, c := range s.Carriers {
		cost := c.CostPerKm + c.Emissions.Cost(s.Prices.Emissions)
		p.Carriers = append(p.Carriers, Carrier{Demand: c.Demand, Cost: cost})
	}
	return p
}

// Write writes the tables to a folder.
func (r *Results) Write(dir string) error {
	return cmp.Or(
		columnar.WriteAll(filepath.Join(dir, "centres.arrow"), r.centres),
		columnar.WriteAll(filepath.Join(dir, "sites.arrow"), r.sites),
		columnar.WriteAll(filepath.Join(dir, "blocks.arrow"), r.blocks),
		columnar.WriteAll(filepath.Join(dir, "loads.arrow"), r.loads),
	)
}

// Read reads the tables of a folder that the terminal and the page show.
func Read(dir string, m *store.Manifest) (*Results, error) {
	r := &Results{}
	if len(m.Scenarios) > 0 {
		r.currency = m.Scenarios[0].Currency
	}
	var faults [3]error
	r.centres, faults[0] = columnar.ReadAll[centresRow](filepath.Join(dir, "centres.arrow"))
	r.sites, faults[1] = columnar.ReadAll[siteRow](filepath.Join(dir, "sites.arrow"))
	r.blocks, faults[2] = columnar.ReadAll[blockRow](filepath.Join(dir, "blocks.arrow"))
	return r, cmp.Or(faults[:]...)
}
