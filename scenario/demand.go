package scenario

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// demand is the distribution that days are drawn from.
type demand struct {
	travel    *Travel
	zones     weighted[zone]
	perDay    []float64 // a cycle, from day 1
	variation float64   // of the daily count; negative for Poisson
	parcels   weighted[int]
	service   float64
	habits    habits

	dynamicShare  float64
	start, cutoff float64
	intervals     int // equal parts of the time from start to cutoff
	arrivals      weighted[int]
	windows       []window
}

type zone struct {
	centre Place
	spread float64 // standard deviation along each axis
}

type window struct{ earliest, latest, cutoff, weight float64 }

// weighted picks items in proportion to their weights.
type weighted[T any] struct {
	items []T
	upTo  []float64
}

func (w *weighted[T]) add(item T, weight float64) {
	if weight > 0 {
		w.items = append(w.items, item)
		w.upTo = append(w.upTo, w.total()+weight)
	}
}

func (w *weighted[T]) total() float64 {
	if len(w.upTo) == 0 {
		return 0
	}
	return w.upTo[len(w.upTo)-1]
}

// pick maps u in [0, 1) to an item.
func (w *weighted[T]) pick(u float64) T {
	return w.items[min(sort.SearchFloat64s(w.upTo, u*w.total()), len(w.items)-1)]
}

// draw returns one day's orders. Each attribute has its own stream and takes the same draws for
// every order, so a sweep over one key leaves all else about the day as it was.
func (d *demand) draw(seed uint64, day int) []Order {
	places, sizes := stream.New(seed, "place"), stream.New(seed, "parcels")
	times, windows := stream.New(seed, "time"), stream.New(seed, "window")
	orders := make([]Order, d.count(stream.New(seed, "count"), day))
	for i := range orders {
		z := d.zones.pick(places.Float64())
		o := Order{
			ID: fmt.Sprintf("%d-%d", day, i+1), Place: z.centre, Parcels: d.parcels.pick(sizes.Float64()),
			Service: d.service, Placed: d.start, MaxDelay: undecided, Latest: unlimited,
		}
		o.Place = d.travel.shifted(o.Place, z.spread*places.NormFloat64(), z.spread*places.NormFloat64())
		dynamic := times.Float64() < d.dynamicShare
		interval := d.arrivals.pick(times.Float64())
		within := times.Float64()
		if dynamic {
			o.Placed += math.Ceil((d.cutoff - d.start) * (float64(interval) + within) / float64(d.intervals))
		}
		d.chooseWindow(&o, windows.Float64())
		orders[i] = o
	}
	orders = d.habits.apply(seed, orders, day)
	sortByPlacing(orders)
	return orders
}

func (d *demand) count(rng *rand.Rand, day int) int {
	n := len(d.perDay)
	mean := d.perDay[((day-1)%n+n)%n]
	switch {
	case mean == 0:
		return 0
	case d.variation < 0:
		return int(distuv.Poisson{Lambda: mean, Src: rng}.Rand())
	case d.variation == 0:
		return int(math.Round(mean))
	}
	// A gamma has any mean and spread, and is never negative.
	shape := 1 / (d.variation * d.variation)
	return int(min(distuv.Gamma{Alpha: shape, Beta: shape / mean, Src: rng}.Rand()+rng.Float64(), 2*maxOrdersPerDay))
}

// chooseWindow picks among the windows that are still on offer when o is placed.
func (d *demand) chooseWindow(o *Order, u float64) {
	var offered weighted[window]
	for _, w := range d.windows {
		if o.Placed <= max(w.cutoff, d.start) {
			offered.add(w, w.weight)
		}
	}
	if len(offered.items) > 0 {
		w := offered.pick(u)
		o.Earliest, o.Latest = w.earliest, w.latest
	}
}

func sortByPlacing(orders []Order) {
	slices.SortStableFunc(orders, func(a, b Order) int { return cmp.Compare(a.Placed, b.Placed) })
}
