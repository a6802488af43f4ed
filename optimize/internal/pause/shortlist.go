package pause

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/random"
)

const (
	fewChargers   = 4       // are all tried in every gap
	maxShortlist  = 5       // chargers tried in a gap, where there are more
	fewStops      = 2       // on a trip: all chargers are tried, so that any order that they can reach is served
	maxShortlists = 1 << 14 // that are remembered
)

// shortlists remembers which chargers are worth a detour from a leg.
type shortlists struct {
	all     []int32 // 0, 1, 2 and so on
	known   []shortlist
	offers  []offer
	minimum []float64
}

type shortlist struct {
	key      uint64
	count    int32
	chargers [maxShortlist]int32
}

type offer struct {
	charger       *model.FleetCharger
	there, onward float64
}

// chargersFor returns the ranks of the chargers to try between two stops of a trip of the given size.
func (s *shortlists) chargersFor(f *model.Fleet, from, to *Stop, size int32) []int32 {
	if from.Joined {
		return nil
	}
	if len(f.Chargers) <= fewChargers || size <= fewStops || from.Leg > f.Battery {
		for len(s.all) < len(f.Chargers) {
			s.all = append(s.all, int32(len(s.all)))
		}
		return s.all[:len(f.Chargers)]
	}
	if s.known == nil {
		s.known = make([]shortlist, min(f.Network.Spots*f.Network.Spots, maxShortlists))
	}
	key := random.Mix(uint64(f.Index)<<44^uint64(from.Spot)<<22^uint64(to.Spot)) | 1
	list := &s.known[(key>>32)*uint64(len(s.known))>>32]
	if list.key != key {
		*list = s.choose(f, from.Spot, to.Spot)
		list.key = key
	}
	return list.chargers[:list.count]
}

// choose lists the chargers with the shortest detours from a leg, but none that another beats in every way.
func (s *shortlists) choose(f *model.Fleet, from, to int32) (list shortlist) {
	s.offers = s.offers[:0]
	for i := range f.Chargers {
		c := &f.Chargers[i]
		s.offers = append(s.offers, offer{c, f.Network.Distance(from, c.Spot), f.Network.Distance(c.Spot, to)})
	}
	slices.SortStableFunc(s.offers, func(a, b offer) int { return cmp.Compare(a.there+a.onward, b.there+b.onward) })
	for i := 0; i < len(s.offers) && list.count < maxShortlist; i++ {
		if o := s.offers[i]; !slices.ContainsFunc(s.offers[:i], o.losesTo) {
			list.chargers[list.count] = o.charger.Rank
			list.count++
		}
	}
	return list
}

func (o offer) losesTo(other offer) bool {
	return other.there <= o.there && other.onward <= o.onward &&
		other.charger.Pace <= o.charger.Pace && other.charger.Price <= o.charger.Price
}

// scratch returns n values of +Inf, which hold until the next call.
func (s *shortlists) scratch(n int) []float64 {
	s.minimum = s.minimum[:0]
	for range n {
		s.minimum = append(s.minimum, math.Inf(1))
	}
	return s.minimum
}
