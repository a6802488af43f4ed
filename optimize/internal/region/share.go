package region

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/random"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// absentClaim is how many planned orders weigh as much as one that is left out, when what is spare is shared out.
const absentClaim = 100

// shareOut gives each region the vehicles and the room at facilities and sites that it uses, and a share of what is
// spare. The shares add up to no more than the limits, so the regions' plans are feasible together.
func shareOut(m *model.Model, regions []*region, source *random.Source) {
	for _, r := range regions {
		r.countUse(m)
	}
	facilityClaims, siteClaims := claimsOf(m, regions)
	for d := range m.Facilities {
		for _, r := range regions {
			for _, other := range regions {
				r.open[d] = r.open[d] || other != r && other.throughput[d] > 0
			}
		}
		throughput := func(r *region) *int64 { return &r.throughput[d] }
		share(regions, m.Facilities[d].Capacity, facilityClaims[d], source, throughput)
	}
	for i, f := range m.Fleets {
		vehicles := func(r *region) *int64 { return &r.vehicles[i] }
		share(regions, int64(f.Count), facilityClaims[f.Facility], source, vehicles)
	}
	for site, claims := range siteClaims {
		if claims != nil {
			share(regions, m.Sites[site].Capacity, claims, source, func(r *region) *int64 { return &r.space[site] })
		}
	}
}

// claimsOf weighs, for each facility and each site with a capacity, the orders of each region that could use it.
func claimsOf(m *model.Model, regions []*region) (byFacility, bySite [][]float64) {
	byFacility = make([][]float64, len(m.Facilities))
	for d := range byFacility {
		byFacility[d] = make([]float64, len(regions))
	}
	bySite = make([][]float64, len(m.Sites))
	for i, r := range regions {
		for k, c := range r.orders {
			claim := 1.0
			if k >= len(r.orders)-r.absent {
				claim = absentClaim
			}
			for d := range m.FirstOrder {
				if m.Serves(c, d) {
					for _, upstream := range m.Facilities[d].Chain {
						byFacility[upstream][i] += claim
					}
				}
			}
			for _, v := range m.Orders[c].Choices[1:] {
				if site := m.Nodes[v].Site; m.Sites[site].Capacity < model.Unlimited {
					if bySite[site] == nil {
						bySite[site] = make([]float64, len(regions))
					}
					bySite[site][i] += claim
				}
			}
		}
	}
	return byFacility, bySite
}

// countUse sets what the region may use to what it does use.
func (r *region) countUse(m *model.Model) {
	r.vehicles = make([]int64, len(m.Fleets))
	r.throughput = make([]int64, len(m.Facilities))
	r.open = make([]bool, len(m.Facilities))
	r.space = make([]int64, len(m.Sites))
	for _, known := range r.routes {
		r.vehicles[known.Fleet.Index]++
		var load int64
		for _, v := range known.Nodes {
			if v == route.EndOfTrip || m.Nodes[v].Pickup != model.NoPickup {
				continue
			}
			n := &m.Nodes[v]
			load += n.Size
			if n.Site != model.AtDoor {
				r.space[n.Site] += n.Space
			}
		}
		for _, d := range m.Facilities[known.Fleet.Facility].Chain {
			r.throughput[d] += load
		}
	}
}

// share adds to each region's allowance its part of what all of them leave of a limit. The parts follow the claims,
// and are rounded up or down at random, so that a single spare vehicle goes to each region in its turn.
func share(regions []*region, limit int64, claims []float64, source *random.Source, allowance func(*region) *int64) {
	spare, total := limit, 0.0
	for i, r := range regions {
		spare -= *allowance(r)
		total += claims[i]
	}
	if total == 0 {
		return
	}
	rounding, claimed, given := source.Fraction(), 0.0, int64(0)
	for i, r := range regions {
		claimed += claims[i]
		due := min(int64(float64(spare)*claimed/total+rounding), spare)
		*allowance(r) += due - given
		given = due
	}
}
