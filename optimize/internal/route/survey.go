package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
)

// shortlisted is the number of gaps that a survey keeps.
const shortlisted = 3

// A survey is one pass over a long trip that spares each of an order's choices a pass of its own.
// It lists the gaps nearest to the order's door, and notes where the trip's visits end.
type survey struct {
	everyGap  []int // 0, 1, 2 and so on
	nearest   [shortlisted]int
	visitEnds []visitEnd // by site
	firstSite int32      // the spot of site 0
	number    int
}

type visitEnd struct {
	survey int // the number of the one that found it
	gap    [1]int
}

func newSurvey(m *model.Model) survey {
	s := survey{visitEnds: make([]visitEnd, len(m.Sites)), firstSite: m.EndOrder}
	if m.Has.Sites || m.Has.Pauses || m.Has.Walks || m.Has.Varies {
		s.everyGap = make([]int, len(m.Nodes)+1)
		for i := range s.everyGap {
			s.everyGap[i] = i
		}
	}
	return s
}

func (s *survey) allGaps(t *Trip) []int { return s.everyGap[:len(t.Stops)-1] }

// take surveys trip t for order c.
func (s *survey) take(c int32, t *Trip) {
	s.number++
	net, stops := t.Fleet.Network, t.Stops
	first, second, third := network.NoRank, network.NoRank, network.NoRank
	from := net.Distance(c, stops[0].Spot)
	for i, next := range stops[1:] {
		if next.Spot == stops[i].Spot {
			continue
		}
		if site := stops[i].Spot - s.firstSite; site >= 0 {
			s.visitEnds[site] = visitEnd{s.number, [1]int{i}}
		}
		to := net.Distance(c, next.Spot)
		rank := network.RankOf(from+to-stops[i].Leg, i)
		third = min(third, max(second, rank))
		second = min(second, max(first, rank))
		first = min(first, rank)
		from = to
	}
	for k, rank := range [shortlisted]network.Rank{first, second, third} {
		s.nearest[k] = min(rank.Gap(), len(stops)-2)
	}
}

// likelyGaps returns the gaps that are worth pricing for a stop at a site, or at the door.
func (s *survey) likelyGaps(site int32) []int {
	if site != model.AtDoor && s.visitEnds[site].survey == s.number {
		return s.visitEnds[site].gap[:]
	}
	return s.nearest[:]
}
