package route

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// carriers are the robots or drones at work during one visit to a launch stop. Times run from the start of the
// visit, when all are aboard and charged, and leave out any waiting for windows.
type carriers struct {
	ready   []int64 // when each can start its next sortie
	back    int64   // when all are back
	charged int64   // when all are charged
	rotate  bool    // they take turns; else a sortie goes to the first that is ready
	next    int     // whose turn it is
}

func (c *carriers) begin(count int, f *model.Fleet) {
	*c = carriers{ready: slices.Grow(c.ready[:0], count)[:count], rotate: f.MaxSorties < model.Unlimited}
	clear(c.ready)
}

// serve flies the sorties of node n, and returns the span by which the visit grows.
//
// The window applies to a moment at which all earlier sorties are back, and from which n's sorties could go in
// full rounds. The real sorties start no later than those. If the window may make them wait, they start only when
// all carriers are charged, so that the wait can be counted as the vehicle's.
func (c *carriers) serve(n *model.Node) span.Span {
	before := c.back
	start := before
	if n.Service.Early > 0 {
		for i := range c.ready {
			c.ready[i] = c.charged
		}
	}
	cycle := n.Service.Duration + n.Recharge
	var roundStart int64 // of this sortie's round, from start
	for k, inRound := int64(0), 0; k < n.Sorties; k++ {
		ready := &c.ready[c.pick()]
		start = max(start, *ready-roundStart)
		c.back = max(c.back, *ready+n.Service.Duration)
		*ready += cycle
		c.charged = max(c.charged, *ready)
		inRound++
		if inRound == len(c.ready) {
			inRound = 0
			roundStart += cycle
		}
	}
	own := n.Service
	own.Duration = c.back - start
	if start > before {
		return span.Taking(start-before).Then(0, own)
	}
	return own
}

// pick returns the carrier for the next sortie.
func (c *carriers) pick() int {
	if c.rotate {
		turn := c.next
		c.next++
		if c.next == len(c.ready) {
			c.next = 0
		}
		return turn
	}
	first := 0
	for i, at := range c.ready {
		if at < c.ready[first] {
			first = i
		}
	}
	return first
}

// charging returns how long after the stop at node v, which it has just timed, all carriers are charged.
func (w *walker) charging(v int32) int64 {
	m := w.model
	if v < m.EndOrder || m.Sites[m.Nodes[v].Site].Carriers == 0 {
		return 0
	}
	return w.carriers.charged - w.carriers.back
}
