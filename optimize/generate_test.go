package optimize

import (
	"math"

	"pgregory.net/rapid"
)

// The random problems are drawn by rapid, so one that fails shrinks. A draw of zero switches a feature off.

const firstDoor = 5 // places 0 and 1 are facilities, and 2 to 4 are sites

type dice struct{ t *rapid.T }

func (d dice) below(n int) int { return rapid.IntRange(0, n-1).Draw(d.t, "") }
func (d dice) flip() bool      { return rapid.Bool().Draw(d.t, "") }

// both and neither are each true one time in four.
func (d dice) both() bool    { return d.heads(2) == 2 }
func (d dice) neither() bool { return d.heads(2) == 0 }

func (d dice) heads(flips int) (n int) {
	for range flips {
		if d.flip() {
			n++
		}
	}
	return n
}

// upTo draws a number that is spread evenly and is not round, so that rules are seldom met to the very tick.
func (d dice) upTo(most float64) float64 {
	_, fraction := math.Modf(float64(d.below(1<<16)) * math.Phi)
	return most * fraction
}

func (d dice) sometimes(v float64) float64 {
	if d.flip() {
		return v
	}
	return 0
}

func (d dice) limit(low, high int) Limit {
	if d.neither() {
		return Limit{}
	}
	return AtMost(float64(low + int(d.upTo(float64(high-low+1)))))
}

// A kind is a family of random problems.
type kind struct {
	name string
	most int // orders, for exhaustive search
	add  []func(dice, *Problem)
}

var kinds = []kind{
	{"plain", 7, nil},
	{"lockers", 7, []func(dice, *Problem){oneTripEach, addLockers}},
	{"vendors", 6, []func(dice, *Problem){oneTripEach, addVendors}},
	{"carriers", 5, []func(dice, *Problem){addLaunchStops}},
	{"urgent", 6, []func(dice, *Problem){addUrgency}},
	{"sizes", 6, []func(dice, *Problem){addLockers, makeSizes}},
	{"mixed", 4, []func(dice, *Problem){addLaunchStops, addLockers, addVendors, addUrgency}},
	{"speeds", 4, []func(dice, *Problem){addSpeeds}},
	{"speeds mixed", 4, []func(dice, *Problem){
		addLockers, addVendors, addUrgency, addCollections, shareStops, addSpeeds,
	}},
	{"bulk", 6, []func(dice, *Problem){addBulk}},
	{"collections", 6, []func(dice, *Problem){addCollections, addBulk}},
	{"shared stops", 6, []func(dice, *Problem){shareStops}},
	{"cargo sizes", 6, []func(dice, *Problem){addLockers, makeSizes, addCollections, addBulk, shareStops}},
	{"cargo mixed", 4, []func(dice, *Problem){
		addLaunchStops, addLockers, addVendors, addUrgency, addCollections, addBulk, shareStops,
	}},
	{"chargers", 4, []func(dice, *Problem){addChargers}},
	{"breaks", 5, []func(dice, *Problem){addBreaks}},
	{"fleets", 4, []func(dice, *Problem){addChargers, addBreaks, addCollections, addBulk, shareStops}},
	{"pauses at sites", 4, []func(dice, *Problem){offDuty, addLaunchStops, addVendors, addChargers, addBreaks}},
	{"fixed costs", 6, []func(dice, *Problem){addLockers, addUrgency, addCollections, addHighFixedCosts}},
}

func (k kind) problems(fewest, most int) *rapid.Generator[*Problem] {
	return rapid.Custom(func(t *rapid.T) *Problem {
		d := dice{t}
		p := drawProblem(d, most-d.below(most-fewest+1))
		for _, add := range k.add {
			add(d, p)
		}
		return p
	})
}

// drawProblem has every feature of the model but sites and urgency, each switched on at random.
func drawProblem(d dice, orders int) *Problem {
	p := &Problem{Travel: []Travel{{Metric: Metric(d.below(2))}}, Facilities: []Facility{
		{Place: 0, Capacity: d.limit(2*orders, 4*orders), OpeningCost: d.sometimes(15)},
		{Place: 1, Capacity: d.limit(4, 10), OpeningCost: d.sometimes(8), Suppliers: []int{0}[:d.below(2)]},
	}}
	for i := range firstDoor + orders {
		// Each place has a strip of its own to start from, so that no two are likely to meet.
		x := math.Mod(float64(i)*math.E+d.upTo(20), 20)
		p.Travel[0].Points = append(p.Travel[0].Points, Point{x, d.upTo(20)})
	}
	if d.flip() {
		p.Travel = append(p.Travel, uphill(&p.Travel[0]))
	}
	for range 2 + d.below(2) {
		p.Fleets = append(p.Fleets, drawFleet(d, len(p.Travel)))
	}
	windows, releases := d.flip(), d.flip()
	for i := range orders {
		p.Orders = append(p.Orders, drawOrder(d, firstDoor+i, windows, releases))
	}
	return p
}

// uphill is asymmetric, and has durations that are not its distances.
func uphill(flat *Travel) (t Travel) {
	for a, from := range flat.Points {
		var distances, durations []float64
		for b, to := range flat.Points {
			distances = append(distances, flat.Distance(a, b)+max(to.X-from.X, 0)/2)
			durations = append(durations, flat.Distance(a, b)/2+max(to.Y-from.Y, 0))
		}
		t.Distances = append(t.Distances, distances)
		t.Durations = append(t.Durations, durations)
	}
	return t
}

func drawFleet(d dice, travels int) Fleet {
	f := Fleet{
		Facility: d.below(2), Travel: d.below(travels), Pace: 0.51 + d.upTo(1),
		Count: d.limit(1, 2), Capacity: AtMost(float64(4 + d.below(6))),
		Range: d.limit(35, 70), MaxTrips: d.limit(1, 3),
		Start: d.sometimes(20), End: d.limit(120, 200), Shift: d.limit(60, 120),
		LoadTime: d.sometimes(1), StopTime: d.sometimes(2), RefuelTime: d.sometimes(0.3),
		FixedCost: d.sometimes(25), DistanceCost: 0.5 + d.upTo(1), TimeCost: d.sometimes(0.4),
	}
	if d.both() {
		f.OnDuty = true
		f.Since = f.Start / 2
		f.Count = AtMost(1)
	}
	return f
}

func drawOrder(d dice, place int, windows, releases bool) Order {
	o := Order{Place: place, Size: 1 + d.below(4), Service: d.sometimes(3)}
	if windows {
		o.Earliest = d.sometimes(d.upTo(80))
		o.Latest = d.limit(int(o.Earliest)+20, int(o.Earliest)+70)
	}
	if releases {
		o.Release = d.sometimes(d.upTo(40))
	}
	switch int(d.upTo(6)) {
	case 1:
		o.LatestLoad = AtMost(o.Release + 25)
	case 2:
		o.Optional = true
		o.Prize = d.upTo(30)
	case 3:
		o.Sources = []Source{{Facility: d.below(2), Cost: d.sometimes(5), Release: d.sometimes(o.Release + 10)}}
	}
	return o
}

// oneTripEach keeps exhaustive search quick.
func oneTripEach(_ dice, p *Problem) {
	p.Fleets = p.Fleets[:2]
	for i := range p.Fleets {
		p.Fleets[i].MaxTrips = AtMost(1)
		p.Fleets[i].Capacity = AtMost(min(p.Fleets[i].Capacity.Value(), 7))
	}
}

// addSites fills up the three places for sites, with no more than n. It returns the first new site.
func addSites(p *Problem, n int, draw func() Site) (first int) {
	first = len(p.Sites)
	for ; n > 0 && len(p.Sites) < 3; n-- {
		site := draw()
		site.Place = 2 + len(p.Sites)
		p.Sites = append(p.Sites, site)
	}
	return first
}

func addOptions(d dice, p *Problem, firstSite int, draw func() Option) {
	for i := range p.Orders {
		for s := firstSite; s < len(p.Sites); s++ {
			if d.flip() {
				option := draw()
				option.Site = s
				p.Orders[i].Options = append(p.Orders[i].Options, option)
			}
		}
	}
}

func addLockers(d dice, p *Problem) {
	first := addSites(p, 2, func() Site {
		return Site{Capacity: d.limit(1, 3), Setup: d.sometimes(4), Earliest: d.sometimes(30), Latest: d.limit(80, 150)}
	})
	addOptions(d, p, first, func() Option { return Option{Cost: d.upTo(6), Space: 1, Service: d.sometimes(1)} })
}

// addVendors makes vendors of the sites that are not launch stops.
func addVendors(d dice, p *Problem) {
	addSites(p, 3, func() Site {
		return Site{Setup: d.sometimes(4), Earliest: d.sometimes(25), Latest: d.limit(60, 150)}
	})
	var vendors []int
	for s, site := range p.Sites {
		if site.Carriers == 0 {
			vendors = append(vendors, s)
		}
	}
	for range len(p.Orders) / 2 {
		o := &p.Orders[int(d.upTo(float64(len(p.Orders))))]
		sites := rapid.Permutation(vendors).Draw(d.t, "")[:min(1+d.below(2), len(vendors))]
		o.Pickups = append(o.Pickups, Pickup{Size: 1 + d.below(2), Sites: sites})
	}
}

func addLaunchStops(d dice, p *Problem) {
	p.Fleets = p.Fleets[:2]
	for i := range p.Fleets {
		f := &p.Fleets[i]
		f.NoDoor = d.flip()
		if d.flip() {
			f.MaxSorties = AtMost(float64(2 + d.below(6)))
		}
		if d.flip() {
			f.SortieShift = AtMost(10.5 + d.upTo(50))
		}
		if d.flip() {
			f.SortiesEnd = AtMost(40.5 + d.upTo(60))
		}
	}
	first := addSites(p, 2, func() Site { return Site{Setup: d.sometimes(2), Carriers: 1 + d.below(3)} })
	recharge := d.sometimes(15)
	addOptions(d, p, first, func() Option {
		return Option{Cost: d.upTo(2), Sorties: d.below(4), Service: 1 + d.upTo(6), Recharge: d.upTo(recharge)}
	})
}

func addUrgency(d dice, p *Problem) {
	p.Cutoff = 25.25 + d.upTo(40)
	for i := range p.Orders {
		p.Orders[i].UrgentCost = d.sometimes(d.upTo(20) - 4)
	}
	p.Fleets[0].Patient = d.both()
}

// makeSizes makes the fleets differ only in capacity and price.
func makeSizes(_ dice, p *Problem) {
	first := p.Fleets[0]
	first.MaxTrips = AtMost(1)
	for i, f := range p.Fleets {
		p.Fleets[i] = first
		p.Fleets[i].Capacity = AtMost(float64(3 + 2*i))
		p.Fleets[i].FixedCost = float64(5 * i)
		p.Fleets[i].DistanceCost = f.DistanceCost
	}
}
