package model

import (
	"math"

	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Bulk is a weight and a volume. Each is counted in whole units, of which all the orders together have bulkScale.
// Sums are then exact, and an excess of one is comparable with an excess of the other.
type Bulk [2]int64

const bulkScale = 1 << 54

// NoBulkLimit does not bind.
const NoBulkLimit = span.Never

// Cargo is what a stop does to the load, beyond the Size that it delivers.
type Cargo struct {
	Collect    int64 // the size that comes aboard
	Drop, Take Bulk  // what leaves the vehicle, and what then comes aboard
}

// CargoInput is an order's Cargo in the problem's own units.
type CargoInput struct {
	Collect    int64
	Drop, Take [2]float64
}

// Amount returns for how much order c counts when it is left out.
func (m *Model) Amount(c int32) int64 {
	if m.Cargo != nil {
		return max(m.Nodes[c].Size+m.Cargo[c].Collect, 1)
	}
	return max(m.Nodes[c].Size, 1)
}

// IsLargerThan reports whether a vehicle of f takes more than one of g, by any measure.
func (f *Fleet) IsLargerThan(g *Fleet) bool {
	return f.Capacity > g.Capacity || f.MaxBulk[0] > g.MaxBulk[0] || f.MaxBulk[1] > g.MaxBulk[1]
}

// scaleBulk returns how many units of a Bulk there are to each of the problem's, or 0 for a measure that cannot bind.
func scaleBulk(in *Input) (scale [2]float64) {
	for k := range scale {
		total := 0.0
		for i := range in.Orders {
			total += in.Orders[i].Cargo.Drop[k] + in.Orders[i].Cargo.Take[k]
		}
		for i := range in.Fleets {
			if total > 0 && in.Fleets[i].BulkLimits[k] < total {
				scale[k] = min(bulkScale/total, math.MaxFloat64)
			}
		}
	}
	return scale
}

// scaleLimits converts a fleet's limits, rounding in the plan's favour.
func scaleLimits(limits, scale [2]float64) Bulk {
	scaled := Bulk{NoBulkLimit, NoBulkLimit}
	for k, limit := range limits {
		if scale[k] > 0 && limit*scale[k] < bulkScale {
			scaled[k] = int64(math.Ceil(limit * scale[k] * (1 + 1e-12)))
		}
	}
	return scaled
}

// addCargo fills in Cargo, unless nothing is collected and no weight or volume can bind.
func (m *Model) addCargo(in *Input, scale [2]float64) {
	matters := scale != [2]float64{}
	for i := range in.Orders {
		matters = matters || in.Orders[i].Cargo.Collect > 0
	}
	if !matters {
		return
	}
	m.Cargo = make([]Cargo, len(m.Nodes))
	for c := m.FirstOrder; c < m.EndOrder; c++ {
		given := &in.Orders[m.Orders[c].Index].Cargo
		cargo := Cargo{Collect: given.Collect}
		for k := range scale {
			cargo.Drop[k] = int64(given.Drop[k] * scale[k])
			cargo.Take[k] = int64(given.Take[k] * scale[k])
		}
		for _, v := range m.Orders[c].Choices {
			m.Cargo[v] = cargo
		}
	}
}

// findCargoFeatures sets the features that come from Cargo.
func (m *Model) findCargoFeatures(has *Features) {
	has.Cargo = m.Cargo != nil
	for _, cargo := range m.Cargo {
		has.Bulk = has.Bulk || cargo.Drop != Bulk{} || cargo.Take != Bulk{}
		has.Collections = has.Collections || cargo.Collect > 0 || cargo.Take != Bulk{}
	}
}
