// Package sequential decides which cells of a comparison play on. It is selection by elimination: all contenders
// play the same days, and one stops when its paired interval against the cheapest lies above zero.
//
// The rule has no memory. A cell that was beaten by a leader which is later overtaken, or which comes to serve too
// little, plays on unless the new leader beats it too.
package sequential

import "github.com/lastmile/lastmile/internal/results/stats"

// A Cell is what has been played of one. Its series must be Sequential.
type Cell struct {
	Steps    int          // days, or replications where days pass something on
	Cost     stats.Series // over the parcels served
	Served   stats.Series // the parcels served, in the place of the cost, over all parcels
	Required float64      // the share that it must serve to be ranked
}

// A Rule says when a comparison is settled.
type Rule struct {
	Precision float64 // the widest half of an interval, as a share of the cheapest cost
	Most      int     // steps
}

// shareToCost scales the precision for a share served, whose standard lies within a few per cent of 1.
const shareToCost = 0.1

// Next returns the steps that each cell should have at the next look. If they are the present ones, the run is over,
// and settled says whether that is because nothing is left in doubt.
func (r Rule) Next(cells []Cell) (steps []int, settled bool) {
	doubtful := r.inDoubt(cells)
	fewest := r.Most
	for _, i := range doubtful {
		fewest = min(fewest, cells[i].Steps)
	}
	for _, c := range cells {
		steps = append(steps, c.Steps)
	}
	// Those that lag catch up first, since they may be beaten on days that the leader has played already.
	for _, i := range doubtful {
		if steps[i] == fewest {
			steps[i] = stats.NextLook(fewest, r.Most)
		}
	}
	return steps, len(doubtful) == 0
}

// inDoubt lists the cells that are not beaten, unless the comparison is settled.
func (r Rule) inDoubt(cells []Cell) (contenders []int) {
	leader, ranked := cheapest(cells)
	settled := true
	for i, c := range cells {
		if c.surelyShort() {
			continue
		}
		if leader >= 0 && i != leader {
			low, high := c.Cost.Less(cells[leader].Cost).Interval(max(stats.Pairs(ranked), 1))
			if low > 0 {
				continue
			}
			if c.ranked() {
				settled = settled && c.Steps == cells[leader].Steps && r.narrow(low, high, cells[leader])
			}
		}
		contenders = append(contenders, i)
		settled = settled && r.serviceSettled(c)
	}
	// With nothing to compare, what is left to settle is the cost itself.
	if len(cells) == 1 && ranked == 1 {
		low, high := cells[leader].Cost.Ratio().Interval(1)
		settled = settled && r.narrow(low, high, cells[leader])
	}
	if settled {
		return nil
	}
	return contenders
}

// cheapest returns the cheapest of the ranked cells that have played most, or -1, and the number that are ranked.
// A cell that stopped early has a cost from other days, which says little against theirs.
func cheapest(cells []Cell) (leader, ranked int) {
	leader = -1
	lowest := 0.0
	for i, c := range cells {
		if !c.ranked() {
			continue
		}
		ranked++
		cost := c.Cost.Value()
		if leader < 0 || c.Steps > cells[leader].Steps || c.Steps == cells[leader].Steps && cost < lowest {
			leader = i
			lowest = cost
		}
	}
	return leader, ranked
}

func (r Rule) narrow(low, high float64, leader Cell) bool {
	return (high-low)/2 <= r.Precision*leader.Cost.Value()
}

func (c Cell) ranked() bool {
	return c.Served.Value() > 0 && c.Served.Value() >= c.Required
}

// surelyShort reports whether more days could hardly bring the cell up to its standard.
func (c Cell) surelyShort() bool {
	if c.ranked() {
		return false
	}
	_, high := c.Served.Ratio().Interval(1)
	return high < c.Required || c.Required == 1 && c.Served.Value() < 1
}

func (r Rule) serviceSettled(c Cell) bool {
	if c.Served.Value() == 1 {
		return true
	}
	low, high := c.Served.Ratio().Interval(1)
	return low >= c.Required || (high-low)/2 <= shareToCost*r.Precision
}
