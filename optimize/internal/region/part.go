package region

import (
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// A part is a region as a model of its own. It has only the fleets and the sites that the region can use.
type part struct {
	model *model.Model

	fleets     []*model.Fleet // of the whole model, by the part's
	wholeNodes []int32        // by the part's
	ownNodes   map[int32]int32
}

// newPart returns nil if the region has no vehicle.
func newPart(whole *model.Input, m *model.Model, r *region) *part {
	p := &part{ownNodes: make(map[int32]int32, len(r.orders))}
	in := &model.Input{Travel: whole.Travel, Cutoff: whole.Cutoff, SharedStops: whole.SharedStops}
	for i, count := range r.vehicles {
		if count > 0 {
			f := whole.Fleets[i]
			f.Count = int(count)
			in.Fleets = append(in.Fleets, f)
			p.fleets = append(p.fleets, m.Fleets[i])
		}
	}
	if p.fleets == nil {
		return nil
	}
	for d, f := range whole.Facilities {
		if f.Capacity < model.Unlimited {
			f.Capacity = r.throughput[d]
		}
		if r.open[d] {
			f.OpeningCost = 0
		}
		in.Facilities = append(in.Facilities, f)
	}
	for _, c := range whole.Chargers {
		c.Barred = p.barred(c.Barred)
		in.Chargers = append(in.Chargers, c)
	}
	p.addOrders(in, whole, m, r)
	p.model = model.New(in)
	p.wholeNodes = make([]int32, len(p.model.Nodes))
	for i, c := range r.orders {
		own, order := &p.model.Orders[p.model.NodeOf[i]], &m.Orders[c]
		p.pair(own.Choices, order.Choices)
		for k := range order.Pickups {
			p.pair(own.Pickups[k], order.Pickups[k])
		}
	}
	return p
}

// addOrders copies the region's orders into in, with the sites that they name.
func (p *part) addOrders(in, whole *model.Input, m *model.Model, r *region) {
	ownSites := map[int]int{}
	ownSite := func(i int) int {
		if _, met := ownSites[i]; !met {
			site := whole.Sites[i]
			site.Barred = p.barred(site.Barred)
			if site.Capacity < model.Unlimited {
				site.Capacity = r.space[i]
			}
			ownSites[i] = len(in.Sites)
			in.Sites = append(in.Sites, site)
		}
		return ownSites[i]
	}
	in.Orders = make([]model.OrderInput, len(r.orders))
	for i, c := range r.orders {
		o := &in.Orders[i]
		*o = whole.Orders[m.Orders[c].Index]
		o.Sources, o.Options, o.Pickups = slices.Clone(o.Sources), slices.Clone(o.Options), slices.Clone(o.Pickups)
		for k := range o.Options {
			o.Options[k].Site = int32(ownSite(int(o.Options[k].Site)))
		}
		for k := range o.Pickups {
			sites := slices.Clone(o.Pickups[k].Sites)
			for j := range sites {
				sites[j] = ownSite(sites[j])
			}
			o.Pickups[k].Sites = sites
		}
	}
}

// barred turns a list by the whole model's fleets into one by the part's.
func (p *part) barred(whole []bool) (own []bool) {
	for i := 0; whole != nil && i < len(p.fleets); i++ {
		own = append(own, whole[p.fleets[i].Index])
	}
	return own
}

func (p *part) pair(own, whole []int32) {
	for i, v := range own {
		p.wholeNodes[v] = whole[i]
		p.ownNodes[whole[i]] = v
	}
}

// inward returns a route of the whole model in the part's terms.
func (p *part) inward(r route.Route) route.Route {
	fleet := p.model.Fleets[slices.Index(p.fleets, r.Fleet)]
	return renumbered(r, fleet, func(v int32) int32 { return p.ownNodes[v] })
}

// outward is the inverse of inward.
func (p *part) outward(r route.Route) route.Route {
	return renumbered(r, p.fleets[r.Fleet.Index], func(v int32) int32 { return p.wholeNodes[v] })
}

func renumbered(r route.Route, fleet *model.Fleet, node func(int32) int32) route.Route {
	nodes := slices.Clone(r.Nodes)
	for i, v := range nodes {
		if v != route.EndOfTrip {
			nodes[i] = node(v)
		}
	}
	return route.Route{Fleet: fleet, Nodes: nodes}
}
