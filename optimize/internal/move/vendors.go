package move

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/route"
)

// DropVendors takes one or two visits to vendors out of c's trip, and supplies their orders afresh.
func (mv *Mover) DropVendors(c int32) bool {
	t := mv.state.TripOf(c)
	if t == nil {
		return false
	}
	nodes := mv.model.Nodes
	list := t.AppendAll(mv.first[:0])
	for range 1 + mv.random.Below(2) {
		site := mv.randomVendor(list)
		list = slices.DeleteFunc(list, func(v int32) bool {
			return nodes[v].Pickup != model.NoPickup && nodes[v].Site == site
		})
	}
	return len(list) < t.Size() && mv.Rewrite(t, list)
}

// randomVendor returns the site of one of the list's visits to vendors, if it has any.
func (mv *Mover) randomVendor(list []int32) int32 {
	nodes := mv.model.Nodes
	site := int32(model.AtDoor)
	visits := 0
	for i, v := range list {
		if n := &nodes[v]; n.Pickup != model.NoPickup && (i == 0 || nodes[list[i-1]].Site != n.Site) {
			visits++
			if mv.random.Below(visits) == 0 {
				site = n.Site
			}
		}
	}
	return site
}

// resupply mends a list of stops after a move has parted pick-ups from their deliveries. It drops those that no
// longer come before their delivery, and adds those that are missing. It works in place.
func (mv *Mover) resupply(f *model.Fleet, list []int32) []int32 {
	m := mv.model
	if !m.Has.Pickups {
		return list
	}
	list = mv.dropStrayPickups(list)
	for at := 0; at < len(list); at++ {
		n := &m.Nodes[list[at]]
		if n.Pickup != model.NoPickup {
			continue
		}
		pickups := m.Orders[n.Owner].Pickups
		first := mv.random.Below(len(pickups))
		for k := range pickups {
			if p := (first + k) % len(pickups); mv.supplied[n.Owner]&(2<<p) == 0 {
				gap, w := mv.supplier(f, list[:at+1], pickups[p])
				list = slices.Insert(list, gap, w)
				at++
			}
		}
		mv.supplied[n.Owner] = 0
	}
	return list
}

// dropStrayPickups keeps only the pick-ups that come before their delivery. For each order in the list,
// it sets bit 0 of mv.supplied, and bit p+1 if its pick-up p is kept.
func (mv *Mover) dropStrayPickups(list []int32) []int32 {
	kept := len(list)
	for _, v := range slices.Backward(list) {
		n := &mv.model.Nodes[v]
		switch {
		case n.Pickup == model.NoPickup:
			mv.supplied[n.Owner] = 1
		case mv.supplied[n.Owner] == 0:
			continue
		default:
			mv.supplied[n.Owner] |= 2 << n.Pickup
		}
		kept--
		list[kept] = v
	}
	return list[:copy(list, list[kept:])]
}

// supplier returns a gap before the list's last stop, and the choice to put there: at an earlier visit if one will
// do, else at the vendor and gap with the shortest detour.
func (mv *Mover) supplier(f *model.Fleet, list, choices []int32) (gap int, chosen int32) {
	m, net := mv.model, f.Network
	gap, chosen = m.LastVendorVisit(list, choices)
	if chosen != 0 {
		return gap, chosen
	}
	gap, chosen = len(list)-1, choices[0]
	least := math.Inf(1)
	a := f.Facility
	for i, v := range list {
		b := m.Nodes[v].Spot
		for k := 0; k < len(choices) && a != b; k++ {
			via := m.Nodes[choices[k]].Spot
			detour := net.Distance(a, via) + net.Distance(via, b) - net.Distance(a, b)
			if detour < least && !mv.random.Chance(route.BlinkRate) {
				gap, chosen = i, choices[k]
				least = detour
			}
		}
		a = b
	}
	return gap, chosen
}
