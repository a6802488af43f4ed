package optimize

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// compile restates a fleet's traffic, which may be nil.
func (t *Traffic) compile(onTime float64) (out model.Traffic) {
	if t == nil {
		return out
	}
	if slices.ContainsFunc(slices.Concat(t.Speeds...), func(s Speed) bool { return s.Factor != 1 }) {
		for _, speeds := range t.Speeds {
			out.Speeds = append(out.Speeds, periodsOf(speeds))
		}
	}
	out.Margin = t.margin(onTime)
	return out
}

func periodsOf(speeds []Speed) (periods model.Speeds) {
	factor := 1.0
	for _, s := range speeds {
		periods = append(periods, model.Period{Until: s.From * span.TicksPerUnit, Factor: factor, Slow: 1 / factor})
		factor = s.Factor
	}
	return append(periods, model.Period{Until: math.Inf(1), Factor: factor, Slow: 1 / factor})
}

// margin returns the room that keeps a deadline with the given chance.
func (t *Traffic) margin(chance float64) model.Margin {
	if chance <= 0.5 {
		return model.Margin{}
	}
	z := math.Sqrt2 * math.Erfinv(2*chance-1)
	squaredExcess := func(cv float64) float64 {
		variance := math.Log1p(cv * cv)
		excess := max(math.Expm1(z*math.Sqrt(variance)-variance/2), 0)
		return excess * excess
	}
	return model.Margin{Day: squaredExcess(t.DayCV), Leg: squaredExcess(t.LegCV), Stop: squaredExcess(t.StopCV)}
}
