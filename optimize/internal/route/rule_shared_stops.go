package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// Shared stops: of consecutive doors at one address, only the first pays the stop time. So a new stop can change
// the time of the one after it, by going in front of it or by parting it from the one before.

// opens reports whether a stop opens a visit, and so pays the stop time.
func (w *walker) opens(previous, stop network.Stop) bool {
	return stop.Spot != previous.Spot && !w.model.SharesStop(stop.Node, previous.Node)
}

// altersNextDoor reports whether node v in gap i of t changes whether the door after it pays the stop time.
func altersNextDoor(m *model.Model, t *Trip, i int, v int32) bool {
	next := t.Stops[i+1].Node
	return m.SharesStop(next, v) != m.SharesStop(next, t.Stops[i].Node)
}

// nextDoorWith returns the span of the door after gap i of t, if node v stood in that gap.
func (w *walker) nextDoorWith(v int32, t *Trip, i int) span.Span {
	next := t.Stops[i+1].Node
	return w.stopSpan(next, t.Fleet, !w.model.SharesStop(next, v))
}

// nextDoorDelay returns how much longer the door after gap i of t takes, if node v stands in that gap.
func nextDoorDelay(m *model.Model, t *Trip, i int, v int32) int64 {
	switch {
	case !altersNextDoor(m, t, i, v):
		return 0
	case m.SharesStop(t.Stops[i+1].Node, v):
		return -t.Fleet.StopTime
	}
	return t.Fleet.StopTime
}

// sharedAroundCut returns how many of stops [from, to] of t share the stop before them, and how many do once
// stops [from, to) are cut out.
func sharedAroundCut(m *model.Model, t *Trip, from, to int) (before, after int64) {
	for i := from; i <= to; i++ {
		if m.SharesStop(t.Stops[i].Node, t.Stops[i-1].Node) {
			before++
		}
	}
	if m.SharesStop(t.Stops[to].Node, t.Stops[from-1].Node) {
		after = 1
	}
	return before, after
}

// cutAltersClocks reports whether cutting stops [from, to) out of t changes the clock of the door after them.
func cutAltersClocks(m *model.Model, t *Trip, from, to int) bool {
	return m.Has.Clocks && altersNextDoor(m, t, to-1, t.Stops[from-1].Node)
}

// callsAtAddress reports whether t serves an order at the address of order c.
func (s *State) callsAtAddress(t *Trip, c int32) bool {
	for _, other := range s.Model.AtSameAddress(c) {
		if s.Where[other].Trip == t.ID {
			return true
		}
	}
	return false
}
