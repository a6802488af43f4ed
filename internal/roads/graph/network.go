package graph

import (
	"slices"

	"github.com/lastmile/lastmile/internal/roads/earth"
	"github.com/lastmile/lastmile/internal/roads/extract"
	"github.com/lastmile/lastmile/internal/roads/profile"
)

// A network is the edges, and how they meet. A junction is known by the index of its point.
type network struct {
	profile   *profile.Profile
	zones     []Zone
	points    []earth.Point
	obstacles map[int32]profile.Obstacle
	edges     []Edge

	// The arcs that leave junction j, allowed or not, are leaving[firstLeaving[j]:firstLeaving[j+1]].
	leaving      []Arc
	firstLeaving []int32
}

func newNetwork(m *extract.Map, p *profile.Profile, zones []Zone) *network {
	n := &network{profile: p, zones: zones, points: slices.Clip(m.Points), obstacles: map[int32]profile.Obstacle{}}
	streets := make([]profile.Street, len(m.Tags))
	for i, tags := range m.Tags {
		streets[i] = p.Street(tags)
	}
	ways := slices.DeleteFunc(slices.Clone(m.Ways), func(w extract.Way) bool {
		return streets[w.Tags].Speed == [2]float64{}
	})
	seen := make([]bool, len(m.Points))
	isJunction := make([]bool, len(m.Points))
	for _, w := range ways {
		for _, point := range w.Points {
			isJunction[point] = seen[point]
			seen[point] = true
		}
	}
	for point, tags := range m.PointTags {
		if o := p.Point(m.Tags[tags]); o != (profile.Obstacle{}) {
			n.obstacles[point] = o
			isJunction[point] = isJunction[point] || o.Blocks
		}
	}
	for _, w := range ways {
		n.addWay(w, &streets[w.Tags], isJunction)
	}
	n.indexArcs()
	n.addDelays()
	return n
}

// addWay cuts a way into edges at its junctions, and wherever it enters or leaves a zone.
func (n *network) addWay(w extract.Way, street *profile.Street, isJunction []bool) {
	points := n.withCrossings(w.Points)
	first := len(n.edges)
	start := 0
	var metres, total float64
	var inside Zones
	finish := func(end int) {
		n.edges = append(n.edges,
			Edge{Metres: metres, Street: street, Zones: inside, way: w.ID, points: points[start : end+1]})
		total += metres
		start = end
		metres = 0
	}
	for i := 1; i < len(points); i++ {
		from, to := n.points[points[i-1]], n.points[points[i]]
		here := zonesAt(n.zones, from.Toward(to, 0.5))
		if here != inside && start < i-1 {
			finish(i - 1)
		}
		inside = here
		metres += earth.Metres(from, to)
		if i == len(points)-1 || int(points[i]) < len(isJunction) && isJunction[points[i]] {
			finish(i)
		}
	}
	if street.Duration > 0 && total > 0 {
		timetabled := *street
		for direction, speed := range street.Speed {
			if speed > 0 {
				timetabled.Speed[direction] = total / street.Duration * 3.6
			}
		}
		for i := first; i < len(n.edges); i++ {
			n.edges[i].Street = &timetabled
		}
	}
}

// withCrossings returns a way's points, with a new one wherever it crosses the edge of a zone.
func (n *network) withCrossings(points []int32) []int32 {
	if len(n.zones) == 0 {
		return points
	}
	const apart = 1e-6 // of a segment; a crossing nearer than this to a point is that point
	all := []int32{points[0]}
	for i := 1; i < len(points); i++ {
		from, to := n.points[points[i-1]], n.points[points[i]]
		var shares []float64
		for _, z := range n.zones {
			shares = z.Area.Crossings(shares, from, to)
		}
		slices.Sort(shares)
		last := 0.0
		for _, share := range shares {
			if share-last > apart && 1-share > apart {
				all = append(all, int32(len(n.points)))
				n.points = append(n.points, from.Toward(to, share))
				last = share
			}
		}
		all = append(all, points[i])
	}
	return all
}

func (n *network) indexArcs() {
	n.firstLeaving, n.leaving = grouped(len(n.points), func(add func(int32, Arc)) {
		for a := range Arc(2 * len(n.edges)) {
			add(n.tail(a), a)
		}
	})
}

func (n *network) addDelays() {
	for a := range Arc(2 * len(n.edges)) {
		e := &n.edges[a.Edge()]
		delay := n.obstacles[n.head(a)].Delay
		for _, point := range e.points[1 : len(e.points)-1] {
			delay += n.obstacles[point].Delay
		}
		if len(n.from(n.head(a))) > 2 {
			delay += n.profile.JunctionDelay
		}
		e.delay[a&1] = float32(delay)
	}
}

func (n *network) head(a Arc) int32 { return n.tail(a ^ 1) }

func (n *network) tail(a Arc) int32 {
	points := n.edges[a.Edge()].points
	if a.Backward() {
		return points[len(points)-1]
	}
	return points[0]
}

func (n *network) from(junction int32) []Arc {
	return n.leaving[n.firstLeaving[junction]:n.firstLeaving[junction+1]]
}

func (n *network) allowed(a Arc) bool { return n.edges[a.Edge()].Street.Speed[a&1] > 0 }

// grouped sorts values by a key below n, so that those of key k are values[first[k]:first[k+1]].
// It calls list twice, which must add the same each time.
func grouped[T any](n int, list func(add func(key int32, value T))) (first []int32, values []T) {
	first = make([]int32, n+1)
	list(func(key int32, _ T) { first[key+1]++ })
	for key := range n {
		first[key+1] += first[key]
	}
	values = make([]T, first[n])
	next := slices.Clone(first)
	list(func(key int32, value T) {
		values[next[key]] = value
		next[key]++
	})
	return first, values
}
