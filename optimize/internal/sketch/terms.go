package sketch

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// terms is what a sketch needs of the model. Times are in ticks, and whatever goes onto the board is a float32.
type terms struct {
	nodes   []node   // as in the model
	windows []window // by order; a facility's has no limit and takes no time
	fleets  []fleet
	sources []source // by order and facility; nil if the model has none

	facilities int

	// The tables hold a square for each kind of travel. Row c of a square has the legs to or from spot c.
	spots           int
	in, out         []float32
	timeIn, timeOut []float32 // nil unless windows meet given durations

	boundedLoading bool // some order has a release or a deadline
	priced         bool // orders cost more with some trips than with others, their detours aside
}

type node struct {
	size, service     int64
	door              int64 // 1 at a door, which takes the fleet's stop time, and 0 at a site
	release, deadline int64
	owner, spot       int32
	urgent            float32

	// cost is that of an option, less the least that any trip asks for the order. Without what every plan pays
	// anyway, a hopeless step shows sooner.
	cost float32
}

// stay returns how long a vehicle of f stays for the node. What a visit to a site takes besides is in the tables.
func (n *node) stay(f *fleet) int64 { return n.service + n.door*f.stopTime }

// A window is when a stop may start, and how long its service takes.
type window struct{ opens, closes, stay float32 }

type fleet struct {
	offset, facility   int32
	rate, pace         float32 // cost and time for each unit of length in the tables
	pay                float32
	stopTime, loadTime int64
	blended            bool // its lengths are not plain distances
	empty              outline
}

type source struct {
	release int64
	cost    float32
}

func newTerms(m *model.Model) terms {
	t := terms{
		nodes: make([]node, len(m.Nodes)), windows: make([]window, m.EndOrder),
		facilities: int(m.FirstOrder), spots: m.Networks[0].Spots, boundedLoading: m.Has.Releases,
	}
	t.addFleets(m)
	for v := range m.Nodes {
		n := &m.Nodes[v]
		t.nodes[v] = node{
			size: n.Size, service: n.Service.Duration, release: n.Release, deadline: n.Deadline,
			owner: n.Owner, spot: n.Spot, urgent: float32(n.Urgent), cost: float32(n.Cost),
		}
		t.boundedLoading = t.boundedLoading || n.Deadline < span.Never
	}
	for c := range m.EndOrder {
		service := m.Nodes[c].Service
		t.nodes[c].door = 1
		t.windows[c] = window{float32(service.Early), leaning(service.Late), float32(service.Duration)}
		for d := int32(0); m.Has.Sources && d < m.FirstOrder; d++ {
			terms := m.Terms(c, d)
			t.sources = append(t.sources, source{terms.Release, float32(min(terms.Cost, 10*ample))})
		}
		t.deductLeastFee(m.Orders[c].Choices, m.Has.Clocks && waitsCount(m))
	}
	return t
}

// deductLeastFee lowers the costs of an order's nodes by the least that it can cost, its detour aside.
// Where waits count, one may absorb the stop, so its pay is not sure.
func (t *terms) deductLeastFee(choices []int32, waits bool) {
	least, most := float32(math.MaxFloat32), float32(-math.MaxFloat32)
	for _, v := range choices {
		for i := range t.fleets {
			fee := t.fee(&t.nodes[v], &t.fleets[i])
			most = max(most, fee)
			if waits {
				fee -= t.fleets[i].payFor(&t.nodes[v])
			}
			least = min(least, fee)
		}
	}
	for _, v := range choices {
		n := &t.nodes[v]
		n.cost -= least + min(n.urgent, 0)
		t.priced = t.priced || most > least || n.urgent != 0
	}
}

// payFor returns the pay for loading a node's order and staying at it.
func (f *fleet) payFor(n *node) float32 { return f.pay * float32(n.stay(f)+n.size*f.loadTime) }

// fee returns what a vehicle of f asks for a node, but for the detour and urgency.
func (t *terms) fee(n *node, f *fleet) float32 {
	fee := f.payFor(n)
	if t.sources != nil {
		fee += t.sources[int(n.owner)*t.facilities+int(f.facility)].cost
	}
	return fee + n.cost
}

// release returns when a node's order is ready at a facility.
func (t *terms) release(n *node, facility int32) int64 {
	if t.sources != nil {
		return t.sources[int(n.owner)*t.facilities+int(facility)].release
	}
	return n.release
}

// leaning converts a deadline. It leans a little late, so that rounding does not break one that is just kept.
func leaning(deadline int64) float32 { return float32(deadline + max(deadline, 0)>>20) }
