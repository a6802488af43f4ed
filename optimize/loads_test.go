package optimize

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// keepsBulk is the reference's rule for weight and volume. It adds up each leg's load afresh.
func keepsBulk(p *Problem, f *Fleet, stops []Stop) bool {
	for leg := range len(stops) + 1 {
		var aboard Bulk
		for i, st := range stops {
			bulk := p.Orders[st.Order].Bulk
			if i < leg {
				bulk = p.Orders[st.Order].CollectBulk
			}
			if st.Pickup < 0 {
				aboard.Weight += bulk.Weight
				aboard.Volume += bulk.Volume
			}
		}
		if aboard.Weight > f.MaxWeight.Value()+1e-9 || aboard.Volume > f.MaxVolume.Value()+1e-9 {
			return false
		}
	}
	return true
}

// sameVisit reports whether two consecutive stops pay one stop time.
func sameVisit(p *Problem, a, b Stop) bool {
	if a.Site < 0 && b.Site < 0 {
		return p.SharedStops && p.Orders[a.Order].Place == p.Orders[b.Order].Place
	}
	return a.Site == b.Site
}

func addCollections(d dice, p *Problem) {
	for i := range p.Orders {
		if o := &p.Orders[i]; d.flip() {
			o.Collect = 1 + d.below(4)
			o.Size *= d.below(2)
		}
	}
}

func addBulk(d dice, p *Problem) {
	for i := range p.Fleets {
		p.Fleets[i].MaxWeight = d.limit(8, 25)
		p.Fleets[i].MaxVolume = d.limit(100, 300)
	}
	for i := range p.Orders {
		o := &p.Orders[i]
		if o.Size > 0 {
			o.Bulk = Bulk{d.upTo(10), d.upTo(120)}
		}
		if o.Collect > 0 {
			o.CollectBulk = Bulk{d.upTo(10), d.upTo(120)}
		}
	}
}

func shareStops(d dice, p *Problem) {
	p.SharedStops = true
	stopTime := 1 + d.upTo(8)
	for i := range p.Fleets {
		p.Fleets[i].StopTime = stopTime
	}
	for i := 1; i < len(p.Orders); i++ {
		if d.flip() {
			p.Orders[i].Place = p.Orders[d.below(i)].Place
		}
	}
}

func addHighFixedCosts(d dice, p *Problem) {
	for i := range p.Fleets {
		p.Fleets[i].FixedCost = 300 + d.upTo(300)
	}
}

// onRectangle has a facility at one corner of a 3 by 4 rectangle, whose other corners are places 1 to 3 in turn.
func onRectangle(f Fleet, orders ...Order) *Problem {
	f.Pace = 1
	f.DistanceCost = 1
	return &Problem{
		Travel:     []Travel{{Points: []Point{{0, 0}, {3, 0}, {3, 4}, {0, 4}}}},
		Facilities: []Facility{{}},
		Fleets:     []Fleet{f},
		Orders:     orders,
	}
}

func TestLoadsOnARectangle(t *testing.T) {
	tenth := Bulk{Weight: 0.1}
	sharing := onRectangle(Fleet{StopTime: 10, TimeCost: 1}, Order{Place: 1, Service: 1}, Order{Place: 1, Service: 2})
	sharing.SharedStops = true
	for name, c := range map[string]struct {
		problem  *Problem
		cost     float64
		unserved []int
	}{
		"the far delivery must come before both collections": {problem: onRectangle(Fleet{Capacity: AtMost(2)},
			Order{Place: 1, Collect: 1}, Order{Place: 2, Size: 2}, Order{Place: 3, Collect: 1},
		), cost: 5 + 3 + 5 + 3},
		"a stop delivers before it collects": {problem: onRectangle(Fleet{Capacity: AtMost(2)},
			Order{Place: 1, Size: 2, Collect: 2},
		), cost: 6},
		"three tenths weigh 0.3": {problem: onRectangle(Fleet{MaxWeight: AtMost(0.3)},
			Order{Place: 1, Bulk: tenth}, Order{Place: 2, Bulk: tenth}, Order{Place: 3, Bulk: tenth},
		), cost: 14},
		"a ten-millionth too much takes a second trip": {problem: onRectangle(Fleet{MaxWeight: AtMost(0.2999999)},
			Order{Place: 1, Bulk: tenth}, Order{Place: 2, Bulk: tenth}, Order{Place: 3, Bulk: tenth},
		), cost: 6 + 12},
		"a collection that is too large is left out": {problem: onRectangle(Fleet{MaxVolume: AtMost(5)},
			Order{Place: 1, Size: 1}, Order{Place: 2, Collect: 1, CollectBulk: Bulk{Volume: 6}},
		), cost: 6, unserved: []int{1}},
		"two orders pay one stop time": {problem: sharing, cost: 6 + (6 + 10 + 1 + 2)},
	} {
		for _, method := range Methods() {
			got := solved(t, c.problem, Settings{Iterations: 300, Method: method})
			if math.Abs(got.Cost-c.cost) > 1e-5 || !slices.Equal(got.Unserved, c.unserved) {
				t.Errorf("%s, by %s: got %+v, want a cost of %g without %v", name, method, got, c.cost, c.unserved)
			}
		}
	}
}

// Trips of dozens of stops are priced by other code than the small problems reach.
func TestLongTripsKeepTheLoadRules(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	p := onRectangle(Fleet{Capacity: AtMost(50), MaxWeight: AtMost(220), StopTime: 5, TimeCost: 1})
	p.SharedStops = true
	places := map[int]bool{}
	for i := range 150 {
		p.Travel[0].Points = append(p.Travel[0].Points, Point{20 * random.Float64(), 20 * random.Float64()})
		o := Order{Place: 4 + i, Size: 1, Bulk: Bulk{Weight: 10 * random.Float64()}}
		if i%3 == 0 {
			o = Order{Place: 4 + random.IntN(i+1), Collect: 2, CollectBulk: o.Bulk}
		}
		places[o.Place] = true
		p.Orders = append(p.Orders, o)
	}
	got := solved(t, p, Settings{Iterations: 5000})
	if missing := verify(t, p, got.Solution); missing > 0 {
		t.Errorf("left out %d", missing)
	}
	stops := 0
	for _, r := range got.Routes {
		for _, trip := range stopsOf(r) {
			stops += len(slices.CompactFunc(trip, func(a, b Stop) bool { return sameVisit(p, a, b) }))
		}
	}
	// A nearly full vehicle may have to come back for a collection, but that must be rare.
	if avoidable := len(p.Orders) - len(places); stops > len(places)+avoidable/5 {
		t.Errorf("made %d stops for %d orders at %d places", stops, len(p.Orders), len(places))
	}
}
