// Package sketch rehearses a step of ruin and recreate without editing the plan.
//
// Most steps are refused, or end where they began. A sketch finds that out in less than half the time: it
// copies the gaps around the ruin onto a board, and prices eight at a time in single precision. It decides nothing.
// A step that it finds worth making is then made on the state, whose evaluator prices it exactly, and may refuse it.
//
// So a sketch may be wrong, and knows only the commonest rules. [Fit] says how well it suits a model.
package sketch

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/move"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Fitness is how well a sketch's prices agree with the evaluator's.
type Fitness int

// The degrees of Fitness.
const (
	Unfit Fitness = iota // a sketch cannot be made
	Rough                // it misses some good steps, which the search must find by other means
	Close
)

// Fit returns how well a sketch suits the model.
func Fit(m *model.Model) Fitness {
	has := &m.Has
	if has.Pickups || has.Launches || has.Sites && has.Clocks {
		return Unfit
	}
	if has.Cargo || has.SharedStops || has.Pauses || has.Varies || !m.Networks[0].Tabulated {
		return Unfit
	}
	if has.Sites || has.Sizes || has.Optional || m.Cutoff > 0 || waitsCount(m) && (!has.Clocks || has.SeveralTrips) {
		return Rough
	}
	return Close
}

// waitsCount reports whether a vehicle may have to wait, and that costs pay or a part of its shift.
func waitsCount(m *model.Model) bool {
	return m.Has.Waiting && slices.ContainsFunc(m.Fleets, func(f *model.Fleet) bool {
		return f.PerTick > 0 || f.Shift < span.Never
	})
}

// A Sketch rehearses steps on one state. A step is [Sketch.Ruin], then [Sketch.Recreate], and perhaps [Sketch.Apply].
// The state must be committed, and stay as it is from the first of these to the last.
type Sketch struct {
	model  *model.Model
	state  *route.State
	mover  *move.Mover
	random *random.Source
	near   [][]int32

	terms
	outlines []outline // by the ID of the state's trip
	commits  int       // of the state, when the outlines were last renewed

	// The rest is of the current step.
	step    uint64
	weights weights
	change  float32 // in the penalised cost, so far
	board   board
	query   query
	vacant  [maxBlocks]uint8 // a bit for each dead lane
	trips   []trip
	worked  [maxTrips]int64 // by a trip's day: the time that the step has added to its vehicle
	room    []spare         // by facility
	space   []spare         // by site
	removed []int32
	anchors []int32     // the nodes after which orders were placed
	moves   []placement // by order
	changed uint64      // a bit for each trip on the board that differs from the plan
	list    []int32     // scratch for the stops of a trip
}

// weights are the state's. That of distance is for each unit of length.
type weights struct{ load, time, distance, facility, site float32 }

// A spare is the capacity that the step leaves of a facility or a site.
type spare struct {
	step uint64 // in which it was last looked up
	left int64
}

// New returns a sketch of the evaluator's state, whose model is not Unfit. near lists each order's neighbours.
func New(e *route.Evaluator, mover *move.Mover, near [][]int32) *Sketch {
	m := e.State.Model
	k := &Sketch{
		model: m, state: e.State, mover: mover, random: e.Random, near: near,
		terms:   newTerms(m),
		commits: -1,
		trips:   make([]trip, 0, maxTrips),
		room:    make([]spare, len(m.Facilities)),
		space:   make([]spare, len(m.Sites)),
		moves:   make([]placement, m.EndOrder),
	}
	k.query.windows = m.Has.Clocks
	k.query.waits = m.Has.Clocks && waitsCount(m)
	k.outlineEmptyTrips()
	return k
}

// begin clears the board for a new step.
func (k *Sketch) begin() {
	s := k.state
	if k.commits != s.Commits {
		k.renewOutlines()
	}
	for _, c := range k.anchors {
		k.moves[c].first = 0
	}
	k.anchors = k.anchors[:0]
	k.step++
	k.change = 0
	k.board.count = 0
	k.trips = k.trips[:0]
	k.removed = k.removed[:0]
	// Strict weights are beyond single precision.
	const steepest = 1e9
	k.weights = weights{
		load:     float32(min(s.Weights[route.OverLoad], steepest)),
		time:     float32(min(s.Weights[route.OverTime], steepest)),
		distance: float32(min(s.Weights[route.OverRange]*span.TicksPerUnit, steepest)),
		facility: float32(min(s.Weights[route.OverFacility], steepest)),
		site:     float32(min(s.Weights[route.OverSite], steepest)),
	}
}
