// Package rounds steers the studies whose work depends on their own results.
//
// Each round is an ordinary sweep in which every cell has a calendar of its own. The next round follows from the
// stored units of the last and from nothing else. So any process can work out where a study stands from its folder,
// and neither the workers nor an interruption can change what is played.
package rounds

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/sweep"
)

// A steerer chooses the cells of each round.
type steerer interface {
	// sweeps returns those of the present round.
	sweeps() ([]*scenario.Sweep, error)
	// learn takes what each of their cells played, in order, and reports whether it wants another round.
	learn([]played) (more bool)
	// describe adds what it knows.
	describe(*store.Manifest, *store.Plan)
}

// Rounds is where such a study stands.
type Rounds struct {
	Work   *sweep.Work // of the present round, which includes all before it
	Number int

	steerer steerer
	days    map[string][]record.Day // of the units that have been read, by key
}

func start(s steerer) (*Rounds, error) {
	r := &Rounds{steerer: s, days: map[string][]record.Day{}}
	return r, r.cut(true)
}

func (r *Rounds) cut(provisional bool) error {
	sweeps, err := r.steerer.sweeps()
	if err != nil {
		return err
	}
	work, err := sweep.Cut(sweeps)
	if err != nil {
		return err
	}
	work.Amend(func(m *store.Manifest, plan *store.Plan) {
		plan.Provisional = provisional
		r.steerer.describe(m, plan)
	})
	r.Work = work
	r.Number++
	return nil
}

// CatchUp goes on to the first round of which the folder lacks a unit, or to the end.
func (r *Rounds) CatchUp(folder *store.Folder) error {
	for r.Work.Plan.Provisional {
		results, whole := r.read(folder)
		if !whole {
			return nil
		}
		if err := r.cut(r.steerer.learn(results)); err != nil {
			return fmt.Errorf("planning the next round: %w", err)
		}
	}
	return nil
}

// played is a cell's days.
type played struct {
	cost, served []stats.Day
	required     float64 // share served
}

func (p played) servesEnough() bool { return stats.Series{Days: p.served}.Value() >= p.required }

func (r *Rounds) read(folder *store.Folder) (results []played, whole bool) {
	for _, c := range r.Work.Plan.Cells {
		p := played{required: c.Service.Served}
		for _, key := range c.Units {
			if r.days[key] == nil {
				var u record.Unit
				if !folder.Get(key, &u) {
					return nil, false
				}
				r.days[key] = u.Days
			}
			for _, d := range r.days[key] {
				when := stats.When{Replication: d.Replication, Day: d.Day}
				served := float64(d.Served)
				p.cost = append(p.cost, stats.Day{When: when, Cost: d.Cost, Parcels: served})
				p.served = append(p.served, stats.Day{When: when, Cost: served, Parcels: served + float64(d.Unserved)})
			}
		}
		results = append(results, p)
	}
	return results, true
}
