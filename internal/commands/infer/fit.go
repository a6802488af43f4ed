package infer

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// fit writes the [demand] that the log's days could have been drawn from.
func (d *draft) fit() {
	var b strings.Builder
	orders := slices.Concat(d.days...)
	means, variation := volumes(d.days)
	fmt.Fprintf(&b, "per_day = %s  # a cycle, from the log's first day\n", list("%.1f", means))
	b.WriteString("scale = 1  # sweep it for growth\n")
	if variation > 0 {
		fmt.Fprintf(&b, "per_day_cv = %.3f\n", min(variation, 2))
	}
	b.WriteString(fitSizes(orders))
	b.WriteString(d.fitArrivals(orders))
	service := 0.0
	for _, o := range orders {
		service += o.Service / float64(len(orders))
	}
	if service > 0 {
		fmt.Fprintf(&b, "service_time = \"%.1fs\"  # the mean\n", service)
	}
	b.WriteString(d.fitWindows(orders))
	clusters := d.clusterise(d.samplePlaces(clusterSample))
	b.WriteString("clusters = [\n")
	for _, c := range clusters {
		spread := d.inUnits(math.Sqrt(c.squares / float64(2*c.members)))
		fmt.Fprintf(&b, "  { %s, weight = %d, spread = %.3f },\n", d.place(c.centre), c.members, spread)
	}
	d.Demand = b.String() + "]\n"
	d.note("demand: fitted to %d orders on %d days, as %d clusters", len(orders), len(d.days), len(clusters))
}

func fitSizes(orders []scenario.Order) string {
	counts := map[int]int{}
	for _, o := range orders {
		counts[o.Parcels]++
	}
	sizes := slices.Sorted(maps.Keys(counts))
	var weights []int
	for _, size := range sizes {
		weights = append(weights, counts[size])
	}
	return fmt.Sprintf("parcels = %s\nparcel_weights = %s\n", list("%d", sizes), list("%d", weights))
}

func (d *draft) fitArrivals(orders []scenario.Order) string {
	hours := make([]int, int((d.Cutoff-d.Start)/hour))
	dynamic := 0
	for _, o := range orders {
		if o.Placed > d.Start && len(hours) > 0 {
			hours[min(int((o.Placed-d.Start)/hour), len(hours)-1)]++
			dynamic++
		}
	}
	if dynamic == 0 {
		return ""
	}
	return fmt.Sprintf("dynamic_share = %.3f\ncutoff = %q\narrivals = %s  # by the hour\n",
		float64(dynamic)/float64(len(orders)), input.FormatClock(d.Cutoff), list("%d", hours))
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

// clusterise runs k-means on places that are in random order.
func (d *draft) clusterise(places []scenario.Place) []cluster {
	clusters := make([]cluster, min(max(len(places)/30, 1), mostClusters))
	for k := range clusters {
		clusters[k].centre = places[k]
	}
	for range 20 {
		next := make([]cluster, len(clusters))
		for _, p := range places {
			nearest := 0
			least := math.Inf(1)
			for k, c := range clusters {
				if km := d.straight(c.centre, p); km < least {
					nearest = k
					least = km
				}
			}
			c := &next[nearest]
			c.members++
			c.squares += least * least
			c.centre.X += (p.X - c.centre.X) / float64(c.members)
			c.centre.Y += (p.Y - c.centre.Y) / float64(c.members)
		}
		clusters = slices.DeleteFunc(next, func(c cluster) bool { return c.members == 0 })
	}
	return clusters
}
