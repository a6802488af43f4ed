package crossing

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lastmile/lastmile/internal/results/stats"
)

// A Probe is a value at which both strategies play.
type Probe struct {
	Value float64
	Steps int // days, or replications where days pass something on

	// Differences has one strategy's cost less the other's in each step. All probes meet the same days.
	// The caller fills it in.
	Differences []float64
}

// These are the numbers of intervals that hold together at 95%, for each use of a probe.
const (
	forSign     = 25 // many probes are looked at many times, and a wrong sign would hide a crossing or invent one
	forLeaning  = 5  // the probe only has to agree with its neighbours
	forInterval = 2  // allows for the stopping, and for the error of the slope
)

func estimate(differences []float64) stats.Estimate {
	mean, deviation := stat.MeanStdDev(differences, nil)
	n := len(differences)
	return stats.Estimate{Value: mean, Error: deviation / math.Sqrt(float64(n)), Units: n}
}

func (p *Probe) mean() float64 { return stat.Mean(p.Differences, nil) }

// sign returns that of the difference, or 0 if its interval has both.
func (p *Probe) sign(intervals int) float64 {
	switch low, high := estimate(p.Differences).Interval(intervals); {
	case low > 0:
		return 1
	case high < 0:
		return -1
	}
	return 0
}

// bound returns how far from zero the difference may be.
func (p *Probe) bound() float64 {
	low, high := estimate(p.Differences).Interval(forSign)
	return max(-low, high)
}

// tied reports whether the strategies cost the same on every day.
func (p *Probe) tied() bool { return floats.Norm(p.Differences, 1) == 0 }

// riseTo estimates how much greater the difference is at q. The days' luck that they share cancels.
func (p *Probe) riseTo(q *Probe) stats.Estimate {
	n := min(len(p.Differences), len(q.Differences))
	return estimate(floats.SubTo(make([]float64, n), q.Differences[:n], p.Differences[:n]))
}
