package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/network"
)

// spatialOrder returns the indexes of the orders along a Z-curve, or by place if there are no points.
func spatialOrder(in *Input) []int {
	keys := make([]uint64, len(in.Orders))
	order := make([]int, len(in.Orders))
	travel := &in.Travel[0]
	low, high := bounds(travel.Points)
	side := max(high.X-low.X, high.Y-low.Y, math.SmallestNonzeroFloat32)
	for i := range in.Orders {
		place := in.Orders[i].Place
		order[i] = i
		keys[i] = uint64(place)
		if travel.Distances == nil {
			at := travel.Points[place]
			keys[i] = interleave(uint64((at.X-low.X)/side*0xffff), uint64((at.Y-low.Y)/side*0xffff))
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}

func bounds(points []network.Point) (low, high network.Point) {
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low = network.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = network.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return low, high
}

func interleave(x, y uint64) (key uint64) {
	for bit := range 16 {
		key |= (x>>bit&1)<<(2*bit) | (y>>bit&1)<<(2*bit+1)
	}
	return key
}
