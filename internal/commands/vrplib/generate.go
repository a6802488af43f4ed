package vrplib

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// categories is Table 4 of Emeç, Çatay and Bozkaya (2016): the share of nodes that are vendors,
// the share of the rest that order premium products, and the number of products.
var categories = []struct {
	vendors, premium float64
	products         int
}{
	{0.125, 0.2, 2}, {0.125, 0.2, 3}, {0.125, 0.2, 4}, {0.2, 0.333, 2}, {0.2, 0.333, 3}, {0.2, 0.333, 4},
	{0.125, 0.333, 3}, {0.2, 0.2, 3}, {0.166, 0.25, 3}, {0.25, 0.5, 3}, {0.125, 0.2, 1},
}

// Premium returns, in VRPLIB's format, an e-grocery instance made from the first nodes of a Solomon
// instance, or from all of them for 0.
func (in *Instance) Premium(category, nodes int, seed uint64) (string, error) {
	if nodes == 0 {
		nodes = len(in.nodes) - 1
	}
	switch {
	case category < 1 || category > len(categories):
		return "", input.Errorf("", 0, "there is no category %d; choose from 1 to %d", category, len(categories))
	case !in.isLikeSolomons():
		return "", input.Errorf(in.file, 0,
			"is not like Solomon's files; it needs coordinates, windows, one depot and one kind of vehicle")
	case nodes < 2 || nodes >= len(in.nodes):
		return "", input.Errorf(in.file, 0,
			"has %d nodes beside the depot, and %d are asked for; take from 2 to that many", len(in.nodes)-1, nodes)
	}
	kind := categories[category-1]
	rng := stream.New(seed, "premium", category)
	out := *in
	out.Name = fmt.Sprintf("M-%s-%d-%d", in.Name, nodes, category)
	out.nodes = slices.Clone(in.nodes[:nodes+1])
	drawn := rng.Perm(nodes)
	vendors := drawn[:max(int(math.Round(kind.vendors*float64(nodes))), 1)]
	for k, i := range vendors {
		v := &out.nodes[i+1]
		v.demand = 0
		v.early, v.late = out.nodes[0].early, out.nodes[0].late
		for product := range kind.products { // every vendor has a product, and every product a vendor
			if product == k%kind.products || product%len(vendors) == k || rng.Float64() < 0.3 {
				v.stock = append(v.stock, product+1)
			}
		}
	}
	volumes := []int{1, 1 + rng.IntN(3), 1 + rng.IntN(3), 1 + rng.IntN(3)}[:kind.products]
	customers := drawn[len(vendors):]
	for _, i := range customers[:int(math.Ceil(kind.premium*float64(len(customers))))] {
		out.makePremium(i+1, volumes, rng)
	}
	return out.format(), nil
}

func (in *Instance) isLikeSolomons() bool {
	hasExtras := func(n node) bool { return n.stock != nil || n.release > 0 }
	return in.matrix == nil && in.location == nil && slices.Equal(in.depots, []int{0}) && !in.named &&
		!math.IsInf(in.nodes[0].late, 1) && !slices.ContainsFunc(in.nodes, hasExtras)
}

// makePremium turns part of a customer's demand into premium items, and lets its window close
// late enough to fetch them. It gives up items that would not fit into the day.
func (in *Instance) makePremium(i int, volumes []int, rng *rand.Rand) {
	n := &in.nodes[i]
	for _, product := range rng.Perm(len(volumes)) {
		if most := min(n.demand/volumes[product], 3); most > 0 && (n.items == nil || rng.Float64() < 0.5) {
			n.items = append(n.items, item{product + 1, volumes[product] * (1 + rng.IntN(most))})
			n.demand -= n.items[len(n.items)-1].volume
		}
	}
	for len(n.items) > 0 {
		arrival := math.Ceil(in.soonest(0, in.nodes[0].early, i, n.items))
		if max(arrival, n.early)+n.service+in.distance(i, 0) <= in.nodes[0].late {
			n.late = max(n.late, arrival)
			return
		}
		n.demand += n.items[0].volume
		n.items = n.items[1:]
	}
}

// soonest returns the earliest arrival at a customer with all the items.
func (in *Instance) soonest(here int, now float64, customer int, items []item) float64 {
	if len(items) == 0 {
		return now + in.distance(here, customer)
	}
	best := math.Inf(1)
	for v, vendor := range in.nodes {
		stocked := func(it item) bool { return slices.Contains(vendor.stock, it.product) }
		if left := slices.DeleteFunc(slices.Clone(items), stocked); len(left) < len(items) {
			if next := now + in.distance(here, v) + vendor.service; next+in.distance(v, customer) < best {
				best = min(best, in.soonest(v, next, customer, left))
			}
		}
	}
	return best
}

func (in *Instance) format() string {
	var b strings.Builder
	fmt.Fprintf(&b, "NAME : %s\nTYPE : EDRP\nDIMENSION : %d\nCAPACITY : %g\nEDGE_WEIGHT_TYPE : EUC_2D\n",
		in.Name, len(in.nodes), in.vehicles[0].capacity)
	section := func(name string, rows func(n node) []string) {
		b.WriteString(name + "_SECTION\n")
		for i, n := range in.nodes {
			for _, row := range rows(n) {
				fmt.Fprintln(&b, i+1, row)
			}
		}
	}
	row := func(values ...any) []string { return []string{strings.Trim(fmt.Sprintln(values...), "[]\n")} }
	section("NODE_COORD", func(n node) []string { return row(n.at.X, n.at.Y) })
	section("DEMAND", func(n node) []string { return row(n.demand) })
	section("TIME_WINDOW", func(n node) []string { return row(n.early, n.late) })
	section("SERVICE_TIME", func(n node) []string { return row(n.service) })
	section("VENDOR", func(n node) []string { return row(n.stock)[:min(len(n.stock), 1)] })
	section("PREMIUM", func(n node) (rows []string) {
		for _, it := range n.items {
			rows = append(rows, row(it.product, it.volume)...)
		}
		return rows
	})
	return b.String() + "DEPOT_SECTION\n1\n-1\nEOF\n"
}
