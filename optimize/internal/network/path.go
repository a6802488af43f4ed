package network

import "math"

// A Stop is one element of a path through the network. Gap i of a path lies between its stops i and i+1.
type Stop struct {
	Node int32   // what is done there, in the model's numbering
	Spot int32   // where; the same number as Node, unless the stop is at a site
	Leg  float64 // the distance to the next stop
}

// Rows returns the distances to and from spot c, by spot. Each runs on past the last spot.
// The network must be Tabulated.
func (w *Network) Rows(c int32) (in, out []float64) {
	at := int(c) * w.Spots
	return w.in[at:], w.out[at:]
}

// FillRow stands in for Rows where the network is not Tabulated, and so is symmetric.
// It works out the distances from spot c to the given stops, and writes them into row by spot.
func (w *Network) FillRow(c int32, stops []Stop, row []float64) {
	p := w.Points[c]
	switch {
	case w.unrounded:
		for _, s := range stops {
			row[s.Spot] = w.Unrounded(p, s.Spot)
		}
	case w.geometry == Geometry{Metric: Euclidean, Rounding: Nearest}:
		for _, s := range stops {
			dx, dy := p.X-w.Points[s.Spot].X, p.Y-w.Points[s.Spot].Y
			row[s.Spot] = float64(int64(math.Sqrt(dx*dx+dy*dy) + 0.5))
		}
	default:
		for _, s := range stops {
			row[s.Spot] = w.geometry.Between(p, w.Points[s.Spot])
		}
	}
}

// A Rank is a detour with the index of its gap in the low bits. Non-negative floats sort as their bits do, so one
// integer minimum finds the best gap, with no branch to mispredict. A negative detour, which only rounding or
// a non-metric matrix can give, wins over all others.
type Rank int64

// NoRank is worse than the rank of any gap.
const NoRank Rank = math.MaxInt64

const gapMask = 1<<22 - 1

// RankOf returns the rank of a detour in a gap.
func RankOf(detour float64, gap int) Rank { return Rank(math.Float64bits(detour))&^gapMask | Rank(gap) }

// Gap returns the gap that was ranked.
func (r Rank) Gap() int { return int(r & gapMask) }

// LeastDetour returns the gap in which the spot with the given Rows lengthens the path least.
// It is the search's hottest loop, and is kept out of line so that it has the registers to itself.
//
//go:noinline
func LeastDetour(stops []Stop, in, out []float64) int {
	out = out[:len(in)]
	least := NoRank
	from := in[stops[0].Spot] - stops[0].Leg
	stops = stops[1:]
	if &in[0] == &out[0] { // symmetric travel needs half the loads
		for i, st := range stops {
			distance := in[st.Spot]
			least = min(least, RankOf(from+distance, i))
			from = distance - st.Leg
		}
		return least.Gap()
	}
	for i, st := range stops {
		least = min(least, RankOf(from+out[st.Spot], i))
		from = in[st.Spot] - st.Leg
	}
	return least.Gap()
}
