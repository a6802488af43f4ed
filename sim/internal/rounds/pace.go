package rounds

import (
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/scenario"
)

// A pace says what one more step of a scenario's cells is: a day, or else a replication, if in any of them the
// days pass something on or follow a schedule.
type pace struct {
	unit string // a step is one independent unit of this kind
	most int    // steps
}

// paceOf returns that of cells which may each play so many days.
func paceOf(cells []*scenario.Cell, mostDays int) (pace, error) {
	var linked, replayed bool
	longest := 1
	most := mostDays
	for _, c := range cells {
		linked = linked || c.Linked() || c.Scheduled() && !c.Replayed()
		replayed = replayed || c.Replayed()
		longest = max(longest, c.Calendar.Days)
		if c.Replayed() {
			most = min(most, c.Calendar.Days)
		}
	}
	p := pace{stats.UnitOf(linked, replayed), most}
	if linked {
		p.most = mostDays / longest
	}
	name := cells[0].Name
	switch {
	case p.unit == stats.WholeReplay:
		return p, input.Errorf("", 0, "%s replays a file whose days pass something on, which gives no interval "+
			"however often it is played; draw the days from [demand] instead", name)
	case p.most < stats.FirstLook && replayed && mostDays >= stats.FirstLook:
		return p, input.Errorf("", 0, "%s replays only %d days, and an interval needs %d; "+
			"draw the days from [demand] instead", name, p.most, stats.FirstLook)
	case p.most < stats.FirstLook:
		return p, input.Errorf("", 0, "%d days are too few for %s, which needs %d %ss for an interval; allow more",
			mostDays, name, stats.FirstLook, p.unit)
	}
	return p, nil
}

// lengthened returns a copy of the cell whose calendar has so many steps.
func (p pace) lengthened(c *scenario.Cell, steps int) *scenario.Cell {
	cell := *c
	cell.Scenario = c.With(c.Strategy)
	switch calendar := &cell.Calendar; p.unit {
	case stats.EachReplication:
		calendar.Replications = steps
	case stats.ReplayedDay:
		calendar.Days = steps
	default: // a drawn day of another replication is just another day
		calendar.Days = steps
		calendar.Replications = 1
	}
	return &cell
}

// withCells returns a copy of a sweep that has other cells.
func withCells(s *scenario.Sweep, cells []*scenario.Cell) *scenario.Sweep {
	other := *s
	other.Cells = cells
	return &other
}
