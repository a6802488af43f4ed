package stats

import "math"

// What the statistics of a cell count as independent. Replications of a file meet the same orders,
// so they are pooled.
const (
	EachDay         = "day"
	ReplayedDay     = "replayed day"
	EachReplication = "replication"
	WholeReplay     = "replay"
)

// UnitOf returns what is independent where days pass something on, or come from a file.
func UnitOf(linked, replayed bool) string {
	switch {
	case linked && replayed:
		return WholeReplay
	case linked:
		return EachReplication
	case replayed:
		return ReplayedDay
	}
	return EachDay
}

// A Series is the days that one cell played.
type Series struct {
	Unit       string // what is independent among them
	Sequential bool   // their number was chosen by looking at them
	Days       []Day
}

// A Day is what the statistics need of a day.
type Day struct {
	When          When
	Cost, Parcels float64
}

// When names a day. Its Draw is 0 where no input is uncertain.
type When struct{ Draw, Replication, Day int }

// SharedUnit returns the finest unit that is independent in all the series.
func SharedUnit(all ...Series) string {
	var linked, replayed bool
	for _, s := range all {
		linked = linked || s.Unit == EachReplication || s.Unit == WholeReplay
		replayed = replayed || s.Unit == ReplayedDay || s.Unit == WholeReplay
	}
	return UnitOf(linked, replayed)
}

// Paired sums the days that all the series have, by their shared unit. Every draw meets the same days, so a
// unit holds its days of all the draws.
func Paired(all ...Series) []Sample {
	unit := SharedUnit(all...)
	return sumShared(all, func(when When) When {
		when.Draw = 0
		if unit == EachReplication || unit == WholeReplay {
			when.Day = 0
		}
		if unit == ReplayedDay || unit == WholeReplay {
			when.Replication = 0
		}
		return when
	})
}

// ByDraw sums the days that all the series have, by their draw. It also returns the draws' numbers.
func ByDraw(all ...Series) (numbers []int, samples []Sample) {
	met := map[int]bool{}
	samples = sumShared(all, func(when When) When {
		if !met[when.Draw] {
			met[when.Draw] = true
			numbers = append(numbers, when.Draw)
		}
		return When{Draw: when.Draw}
	})
	return numbers, samples
}

func sumShared(all []Series, groupOf func(When) When) []Sample {
	holders := map[When]int{}
	for _, series := range all {
		for _, d := range series.Days {
			holders[d.When]++
		}
	}
	out := make([]Sample, len(all))
	for k, series := range all {
		s := &out[k]
		index := map[When]int{}
		for _, d := range series.Days {
			if holders[d.When] < len(all) {
				continue
			}
			at := groupOf(d.When)
			if _, met := index[at]; !met {
				index[at] = len(s.Cost)
				s.Cost = append(s.Cost, 0)
				s.Parcels = append(s.Parcels, 0)
			}
			s.Cost[index[at]] += d.Cost
			s.Parcels[index[at]] += d.Parcels
		}
	}
	return out
}

// Value returns all cost over all parcels.
func (s Series) Value() float64 {
	var cost, parcels float64
	for _, d := range s.Days {
		cost += d.Cost
		parcels += d.Parcels
	}
	return cost / parcels
}

// Ratio estimates the cost per parcel.
func (s Series) Ratio() Estimate {
	return estimateFrom(func(samples []Sample) Estimate { return Ratio(samples[0]) }, s)
}

// Less estimates s's cost per parcel less the other's, paired over the days that both have.
func (s Series) Less(other Series) Estimate {
	return estimateFrom(func(samples []Sample) Estimate { return Difference(samples[0], samples[1]) }, s, other)
}

// estimateFrom applies an estimator to the units. Where there are draws, it adds the error of having only so
// many. That is taken as if they were independent, which overstates it for a space-filling design.
func estimateFrom(estimator func([]Sample) Estimate, all ...Series) Estimate {
	e := estimator(Paired(all...))
	e.Sequential = all[0].Sequential
	if len(all[0].Days) == 0 || all[0].Days[0].When.Draw == 0 {
		return e
	}
	_, byDraw := ByDraw(all...)
	overDraws := estimator(byDraw)
	total := math.Hypot(e.Error, overDraws.Error)
	// The degrees of freedom are Welch and Satterthwaite's.
	part := func(of Estimate) float64 { return math.Pow(of.Error/total, 4) / of.freedom() }
	if total > 0 {
		e.pooledFreedom = 1 / (part(e) + part(overDraws))
	}
	e.Error = total
	return e
}

// Differences returns a figure for each unit that both series have. Their mean is s's cost per parcel less the
// other's, and their spread gives its error by the delta method.
func (s Series) Differences(other Series) []float64 {
	pair := Paired(s, other)
	x, shares := pair[0].linearised()
	y, others := pair[1].linearised()
	for i := range shares {
		shares[i] = x - y + float64(len(shares))*(shares[i]-others[i])
		if math.Abs(shares[i]) < rounding*x {
			shares[i] = 0
		}
	}
	return shares
}
