package infer

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// fit writes the [demand] that the log's days could have been drawn from.
func (d *draft) fit() {
	var b strings.Builder
	orders := slices.Concat(d.days...)
	means, variation := volumes(d.days)
	fmt.Fprintf(&b, "per_day = %s  # a cycle, from the log's first day\nscale = 1  # sweep it for growth\n", list("%.1f", means))
	if variation > 0 {
		fmt.Fprintf(&b, "per_day_cv = %.3f\n", min(variation, 2))
	}
	sizes, hours, dynamic := map[int]int{}, make([]int, int((d.Cutoff-d.Start)/3600)), 0
	for _, o := range orders {
		if sizes[o.Parcels]++; o.Placed > d.Start && len(hours) > 0 {
			hours[min(int((o.Placed-d.Start)/3600), len(hours)-1)]++
			dynamic++
		}
	}
	var weights []int
	for _, size := range slices.Sorted(maps.Keys(sizes)) {
		weights = append(weights, sizes[size])
	}
	fmt.Fprintf(&b, "parcels = %s\nparcel_weights = %s\n", list("%d", slices.Sorted(maps.Keys(sizes))), list("%d", weights))
	if dynamic > 0 {
		fmt.Fprintf(&b, "dynamic_share = %.3f\ncutoff = %q\narrivals = %s  # by the hour\n", float64(dynamic)/float64(len(orders)), input.FormatClock(d.Cutoff), list("%d", hours))
	}
	clusters := clusterise(d.cell.Travel, orders)
	b.WriteString("clusters = [\n")
	for _, c := range clusters {
		fmt.Fprintf(&b, "  { %s, weight = %d, spread = %.3f },\n", d.place(c.centre), c.members, math.Sqrt(c.squares/float64(2*c.members)))
	}
	d.Demand = b.String() + "]\n"
	d.note("demand: fitted to %d orders on %d days, as %d clusters; windows and service times are not fitted", len(orders), len(d.days), len(clusters))
}

func list[T any](format string, values []T) string {
	var parts []string
	for _, v := range values {
		parts = append(parts, fmt.Sprintf(format, v))
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// volumes returns the mean orders of each weekday, given two weeks, or else of all days, and the
// coefficient of variation around those means. That is 0 if there are too few days to tell.
func volumes(days [][]scenario.Order) (means []float64, variation float64) {
	cycle := 1
	if len(days) >= 14 {
		cycle = 7
	}
	means = make([]float64, cycle)
	for i, orders := range days {
		means[i%cycle] += float64(len(orders)) / float64((len(days)-1-i%cycle)/cycle+1)
	}
	if len(days) < cycle+3 {
		return means, 0
	}
	for i, orders := range days {
		if mean := means[i%cycle]; mean > 0 {
			variation += math.Pow(float64(len(orders))/mean-1, 2)
		}
	}
	return means, math.Sqrt(variation / float64(len(days)-cycle))
}

type cluster struct {
	centre  scenario.Place
	members int
	squares float64 // of the km from its members to its centre
}

const (
	mostClusters  = 40
	clusterSample = 20_000
)

// clusterise runs k-means on a sample of the orders.
func clusterise(travel *scenario.Travel, orders []scenario.Order) []cluster {
	sample := stream.New(1, "clusters").Perm(len(orders))[:min(len(orders), clusterSample)]
	clusters := make([]cluster, min(max(len(sample)/30, 1), mostClusters))
	for k := range clusters {
		clusters[k].centre = orders[sample[k]].Place
	}
	for range 20 {
		next := make([]cluster, len(clusters))
		for _, i := range sample {
			p, nearest, least := orders[i].Place, 0, math.Inf(1)
			for k, c := range clusters {
				if km := travel.Distance(c.centre, p) / travel.Detour; km < least {
					nearest, least = k, km
				}
			}
			c := &next[nearest]
			c.members, c.squares = c.members+1, c.squares+least*least
			c.centre.X, c.centre.Y = c.centre.X+(p.X-c.centre.X)/float64(c.members), c.centre.Y+(p.Y-c.centre.Y)/float64(c.members)
		}
		clusters = slices.DeleteFunc(next, func(c cluster) bool { return c.members == 0 })
	}
	return clusters
}
