package model

import (
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Fleet is a number of identical vehicles at one facility.
type Fleet struct {
	Facility int32
	Travel   int // index into Input.Travel
	Count    int
	Capacity int64
	MaxTrips int
	Range    float64
	NoDoor   bool
	Patient  bool // its trips never pay an urgent cost

	Pace, Refuel       float64 // ticks per unit of distance
	LoadTime, StopTime int64
	Shift              int64
	Open, Close        span.Span // what stands before the first trip and after the last

	MaxSorties, SortieShift, SortiesEnd int64

	FixedCost, PerDistance, PerTick float64

	BulkLimits [2]float64 // on weight and volume, in the problem's own units

	Energy float64 // per unit of distance

	// A fleet without breaks has a BreakLasts of 0. Rested is when the first stretch begins, from the start of Open.
	BreakAfter, BreakLasts, Rested int64

	// New fills in the rest.
	MaxBulk      Bulk
	Index        int
	Network      *network.Network
	Alternatives []*Fleet // the other fleets at its facility
	Sizes        []*Fleet // those of them that differ from it only in capacity and price
	// HasRouteRules is set if a rule needs all of a vehicle's trips, and not only the span of its day.
	HasRouteRules bool

	Traffic Traffic

	MayPause    bool           // it has Chargers, or takes breaks
	Chargers    []FleetCharger // that it may use
	Battery     float64        // the range of a fleet with Chargers, whose Range is then +Inf; else +Inf itself
	bestCharger FleetCharger   // has the least Pace and the least Price
}

// Drive returns the time of the leg from spot a to spot b, whose length is known.
func (f *Fleet) Drive(a, b int32, distance float64) int64 {
	if f.Network.Times != nil {
		return f.Network.Times[int(a)*f.Network.Spots+int(b)]
	}
	return int64(distance * f.Pace)
}

// OnDuty reports whether a vehicle's paid time starts at a fixed moment.
func (f *Fleet) OnDuty() bool { return f.Open.Late < span.Never }

// DrivingRate returns what a unit of distance costs, with the pay for driving it.
func (f *Fleet) DrivingRate() float64 { return f.PerDistance + f.PerTick*f.Pace }

// DoorStop returns the span of a stop by a vehicle of f at the door of order c.
func (m *Model) DoorStop(c int32, f *Fleet) span.Span {
	stop := m.Nodes[c].Service
	stop.Duration += f.StopTime
	return stop
}

func (m *Model) addFleets(fleets []Fleet, bulkScale [2]float64) {
	for i, f := range fleets {
		f.Index = i
		f.Traffic.measure()
		f.MaxBulk = scaleLimits(f.BulkLimits, bulkScale)
		f.Network = m.Networks[f.Travel]
		if f.MaxTrips == 0 {
			f.Count = 0
		}
		f.HasRouteRules = m.Cutoff > 0 && !f.Patient || f.MaxSorties < Unlimited || f.SortieShift < span.Never
		m.addChargers(&f)
		f.HasRouteRules = f.HasRouteRules || f.MayPause
		m.Fleets = append(m.Fleets, &f)
	}
	for _, f := range m.Fleets {
		for _, g := range m.Fleets {
			if g != f && g.Facility == f.Facility {
				f.Alternatives = append(f.Alternatives, g)
			}
			if (g.Capacity != f.Capacity || g.MaxBulk != f.MaxBulk) && m.resemble(f, g) {
				f.Sizes = append(f.Sizes, g)
			}
		}
	}
}

// resemble reports whether a vehicle of g could drive any route of f, to the same timetable.
func (m *Model) resemble(f, g *Fleet) bool {
	sameWork := f.Facility == g.Facility && f.Network == g.Network && f.MaxTrips == 1 && g.MaxTrips == 1 &&
		f.Range == g.Range && f.NoDoor == g.NoDoor && (f.Patient == g.Patient || m.Cutoff == 0)
	sameTimes := f.Pace == g.Pace && f.LoadTime == g.LoadTime && f.StopTime == g.StopTime && f.Shift == g.Shift &&
		f.Open == g.Open && f.Close == g.Close && f.PerTick == g.PerTick && f.Traffic.equals(&g.Traffic)
	sameSorties := f.MaxSorties == g.MaxSorties && f.SortieShift == g.SortieShift && f.SortiesEnd == g.SortiesEnd
	if f.MayPause || g.MayPause {
		return false
	}
	if !sameWork || !sameTimes || !sameSorties {
		return false
	}
	for i := range m.Sites {
		if m.Sites[i].bars(f) != m.Sites[i].bars(g) {
			return false
		}
	}
	return true
}
