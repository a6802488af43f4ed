package vrplib

import (
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// An item is a customer's volume of one premium product.
type item struct{ product, volume int }

// readPremium reads our sections for vendors: "vendor product..." and "customer product volume".
func (in *Instance) readPremium(d *document) error {
	stocked := map[int]bool{}
	for _, l := range d.rows("VENDOR_SECTION") {
		n, err := in.nodeAt(l, "the vendor")
		if err != nil {
			return err
		}
		if n.demand > 0 || n.stock != nil || len(l.words) < 2 {
			return l.errorf("a vendor has no demand, and one row: its node and then its products")
		}
		for _, word := range l.words[1:] {
			product, err := l.integer(word, "a product", 1, maxValue)
			if err != nil {
				return err
			}
			n.stock = append(n.stock, product)
			stocked[product] = true
		}
	}
	for _, l := range d.rows("PREMIUM_SECTION") {
		v, err := l.values("number", "product", "volume")
		if err != nil {
			return err
		}
		n, err := in.nodeAt(l, "the customer")
		switch {
		case err != nil:
			return err
		case n.stock != nil:
			return l.errorf("node %g is a vendor, and cannot order", v[0])
		case !stocked[int(v[1])]:
			return l.errorf("no vendor stocks product %g; add it to a row of VENDOR_SECTION", v[1])
		}
		n.items = append(n.items, item{int(v[1]), int(v[2])})
		n.line = l.number
	}
	return nil
}

func (d *document) rows(key string) []line {
	if p := d.parts[key]; p != nil {
		return p.rows
	}
	return nil
}

func (in *Instance) nodeAt(l line, what string) (*node, error) {
	i, err := l.integer(l.words[0], what, 1, len(in.nodes))
	if err == nil && in.nodes[i-1].depot {
		err = l.errorf("%s is node %d, which is a depot", what, i)
	}
	if err != nil {
		return nil, err
	}
	return &in.nodes[i-1], nil
}

func (n *node) customer() bool { return !n.depot && !n.charger && n.stock == nil }

func (n *node) volume() int {
	volume := n.demand
	for _, it := range n.items {
		volume += it.volume
	}
	return volume
}

// addVendors gives the problem its sites, and its orders their pick-ups.
func (in *Instance) addVendors(p *optimize.Problem) {
	sites := map[int][]int{} // by product
	for i, n := range in.nodes {
		for _, product := range slices.Compact(slices.Sorted(slices.Values(n.stock))) {
			sites[product] = append(sites[product], len(p.Sites))
		}
		if n.stock != nil {
			site := optimize.Site{Place: i, Setup: n.service, Earliest: n.early, Latest: optimize.AtMost(n.late)}
			p.Sites = append(p.Sites, site)
		}
	}
	for k := range p.Orders {
		for _, it := range in.nodes[p.Orders[k].Place].items {
			pickup := optimize.Pickup{Size: it.volume, Sites: sites[it.product]}
			p.Orders[k].Pickups = append(p.Orders[k].Pickups, pickup)
		}
	}
}

// peakLoad returns the most that a trip carries. Each item comes aboard at the last vendor before
// its customer that stocks it, since no other choice loads any leg less.
func (c *checker) peakLoad(r route, trip []int) (peak int) {
	change := make([]int, len(trip)+1) // before each visit
	for k, i := range trip {
		n := &c.in.nodes[i]
		change[0] += n.demand
		change[k+1] += n.collect - n.volume()
		for _, it := range n.items {
			from := k - 1
			for from >= 0 && !slices.Contains(c.in.nodes[trip[from]].stock, it.product) {
				from--
			}
			change[from+1] += it.volume
			if from < 0 {
				c.fault("pick-up: route %d reaches customer %d before any vendor of product %d",
					r.number, i, it.product)
			}
		}
	}
	load := 0
	for _, step := range change {
		load += step
		peak = max(peak, load)
	}
	return peak
}
