// Package demand draws days of orders from a description of where, when and how much customers order.
package demand

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// A Model is the distribution that days are drawn from.
type Model struct {
	Space     *geo.Space
	Zones     weighted.List[Zone]
	PerDay    []float64 // a cycle, from day 1
	Variation float64   // of the daily count; negative for Poisson
	Parcels   weighted.List[int]
	Service   float64

	PickupShare       float64 // of the orders, which are collections
	WeightKg, VolumeL float64 // of a mean parcel
	SizeCV            float64 // of one lognormal factor on both, for each order

	DynamicShare  float64
	Start, Cutoff float64
	Intervals     int // equal parts of the time from Start to Cutoff
	Arrivals      weighted.List[int]
	Windows       []Window
}

// A Zone is a place that orders are scattered around.
type Zone struct {
	Centre geo.Place
	Spread float64 // standard deviation along each axis
}

// A Window is a delivery window that customers can choose until its Cutoff.
type Window struct{ Earliest, Latest, Cutoff, Weight float64 }

// Draw returns one day's orders. Each attribute has its own stream and takes the same draws for
// every order, so a sweep over one key leaves all else about the day as it was.
func (m *Model) Draw(seed uint64, day int) []order.Order {
	places, sizes := stream.New(seed, "place"), stream.New(seed, "parcels")
	times, windows := stream.New(seed, "time"), stream.New(seed, "window")
	orders := make([]order.Order, m.count(stream.New(seed, "count"), day))
	for i := range orders {
		z := m.Zones.Pick(places.Float64())
		o := order.Order{
			ID: fmt.Sprintf("%d-%d", day, i+1), Place: z.Centre, Parcels: m.Parcels.Pick(sizes.Float64()),
			Service: m.Service, Placed: m.Start, MaxDelay: order.Undecided, Latest: math.Inf(1),
		}
		o.Place = m.Space.Shifted(o.Place, z.Spread*places.NormFloat64(), z.Spread*places.NormFloat64())
		dynamic := times.Float64() < m.DynamicShare
		interval := m.Arrivals.Pick(times.Float64())
		within := times.Float64()
		if dynamic {
			o.Placed += math.Ceil((m.Cutoff - m.Start) * (float64(interval) + within) / float64(m.Intervals))
		}
		m.chooseWindow(&o, windows.Float64())
		orders[i] = o
	}
	m.drawGoods(seed, orders)
	return orders
}

// drawGoods gives the orders their weights and volumes, and turns some into collections.
func (m *Model) drawGoods(seed uint64, orders []order.Order) {
	if m.PickupShare+m.WeightKg+m.VolumeL == 0 {
		return
	}
	sizes, pickups := stream.New(seed, "size"), stream.New(seed, "pickup")
	for i := range orders {
		o := &orders[i]
		size := float64(o.Parcels) * stream.Lognormal(sizes, m.SizeCV)
		o.WeightKg = size * m.WeightKg
		o.VolumeL = size * m.VolumeL
		if pickups.Float64() < m.PickupShare {
			o.PickupParcels = o.Parcels
			o.Parcels = 0
		}
	}
}

func (m *Model) count(rng *rand.Rand, day int) int {
	n := len(m.PerDay)
	mean := m.PerDay[((day-1)%n+n)%n]
	switch {
	case mean == 0:
		return 0
	case m.Variation < 0:
		return int(distuv.Poisson{Lambda: mean, Src: rng}.Rand())
	case m.Variation == 0:
		return int(math.Round(mean))
	}
	// A gamma has any mean and spread, and is never negative.
	shape := 1 / (m.Variation * m.Variation)
	drawn := distuv.Gamma{Alpha: shape, Beta: shape / mean, Src: rng}.Rand()
	return int(min(drawn+rng.Float64(), 2*limits.OrdersPerDay))
}

// chooseWindow picks among the windows that are still on offer when o is placed.
func (m *Model) chooseWindow(o *order.Order, u float64) {
	var offered weighted.List[Window]
	for _, w := range m.Windows {
		if o.Placed <= max(w.Cutoff, m.Start) {
			offered.Add(w, w.Weight)
		}
	}
	if len(offered.Items) > 0 {
		w := offered.Pick(u)
		o.Earliest, o.Latest = w.Earliest, w.Latest
	}
}
