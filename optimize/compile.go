package optimize

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/network"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// modelInput restates a valid problem in the search's terms: times in ticks, and limits as plain numbers.
func (p *Problem) modelInput() *model.Input {
	in := &model.Input{Cutoff: span.Ticks(p.Cutoff), Orders: make([]model.OrderInput, len(p.Orders))}
	in.SharedStops = p.SharedStops
	for i := range p.Travel {
		in.Travel = append(in.Travel, p.Travel[i].compile())
	}
	for i := range p.Facilities {
		in.Facilities = append(in.Facilities, p.Facilities[i].compile(i))
	}
	for i := range p.Fleets {
		f := &p.Fleets[i]
		in.Fleets = append(in.Fleets, f.compile(&p.Travel[f.Travel]))
		in.Fleets[i].Traffic = f.Traffic.compile(p.OnTime)
	}
	for i := range p.Sites {
		in.Sites = append(in.Sites, p.Sites[i].compile(len(p.Fleets)))
	}
	for i := range p.Chargers {
		in.Chargers = append(in.Chargers, p.Chargers[i].compile(len(p.Fleets)))
	}
	for i := range p.Orders {
		in.Orders[i] = p.Orders[i].compile()
	}
	return in
}

func (t *Travel) compile() network.Travel {
	out := network.Travel{Geometry: t.geometry(), Distances: t.Distances, Durations: t.Durations}
	out.Classes = t.Classes
	out.Points = make([]network.Point, len(t.Points))
	for i, p := range t.Points {
		out.Points[i] = network.Point(p)
	}
	return out
}

func (f *Facility) compile(index int) model.Facility {
	chain := []int32{int32(index)}
	for _, s := range f.Suppliers {
		if !slices.Contains(chain, int32(s)) {
			chain = append(chain, int32(s))
		}
	}
	return model.Facility{Place: f.Place, Capacity: f.Capacity.whole(), OpeningCost: f.OpeningCost, Chain: chain}
}

func (f *Fleet) compile(travel *Travel) model.Fleet {
	out := model.Fleet{
		Facility: int32(f.Facility),
		Travel:   f.Travel,
		Count:    int(min(f.Count.whole(), math.MaxInt32)),
		Capacity: f.Capacity.whole(),
		MaxTrips: int(min(f.MaxTrips.whole(), math.MaxInt32)),
		Range:    f.Range.Value() * (1 + 1e-12),
		NoDoor:   f.NoDoor,
		Patient:  f.Patient,

		Pace:     f.Pace * span.TicksPerUnit,
		Refuel:   f.RefuelTime * span.TicksPerUnit,
		LoadTime: span.Ticks(f.LoadTime),
		StopTime: span.Ticks(f.StopTime),
		Shift:    f.Shift.ticks(),
		Open:     span.Span{Early: span.Ticks(f.Start), Late: span.Never},
		Close:    span.Span{Late: f.End.ticks()},

		BulkLimits: [2]float64{f.MaxWeight.Value(), f.MaxVolume.Value()},

		MaxSorties:  f.MaxSorties.whole(),
		SortieShift: f.SortieShift.ticks(),
		SortiesEnd:  f.SortiesEnd.ticks(),

		FixedCost:   f.FixedCost,
		PerDistance: f.DistanceCost,
		PerTick:     f.TimeCost / span.TicksPerUnit,
	}
	if travel.Durations != nil {
		out.Pace = span.TicksPerUnit // used only where the durations equal the distances
	}
	f.compilePauses(&out)
	if f.OnDuty {
		since := span.Ticks(f.Since)
		out.Open = span.Span{Duration: span.Ticks(f.Start) - since, Early: since, Late: since}
	}
	return out
}

func (s *Site) compile(fleets int) model.Site {
	out := model.Site{
		Place:    s.Place,
		Capacity: s.Capacity.whole(),
		Setup:    span.Ticks(s.Setup),
		Hours:    within(0, s.Earliest, s.Latest),
		Carriers: s.Carriers,
	}
	out.Barred = barred(s.Fleets, fleets)
	return out
}

// barred says which of so many fleets are not among those allowed. It returns nil if allowed is nil.
func barred(allowed []int, fleets int) []bool {
	if allowed == nil {
		return nil
	}
	out := slices.Repeat([]bool{true}, fleets)
	for _, f := range allowed {
		out[f] = false
	}
	return out
}

func (o *Order) compile() model.OrderInput {
	out := model.OrderInput{
		Place:    o.Place,
		Size:     int64(o.Size),
		Service:  within(o.Service, o.Earliest, o.Latest),
		Release:  span.Ticks(o.Release),
		Deadline: o.LatestLoad.ticks(),
		Urgent:   o.UrgentCost,
		Optional: o.Optional,
		Prize:    o.Prize,
	}
	out.Cargo = model.CargoInput{Collect: int64(o.Collect), Drop: o.Bulk.compile(), Take: o.CollectBulk.compile()}
	if o.Sources != nil {
		out.Sources = make([]model.Source, len(o.Sources))
	}
	for i, s := range o.Sources {
		terms := model.Terms{Cost: s.Cost, Release: span.Ticks(s.Release)}
		out.Sources[i] = model.Source{Facility: int32(s.Facility), Terms: terms}
	}
	for _, option := range o.Options {
		out.Options = append(out.Options, model.Option{
			Site:     int32(option.Site),
			Cost:     option.Cost,
			Space:    int64(option.Space),
			Sorties:  int64(option.Sorties),
			Recharge: span.Ticks(option.Recharge),
			Service:  within(option.Service, option.Earliest, option.Latest),
		})
	}
	for _, pickup := range o.Pickups {
		out.Pickups = append(out.Pickups, model.Pickup{Size: int64(pickup.Size), Sites: pickup.Sites})
	}
	return out
}

func (b Bulk) compile() [2]float64 { return [2]float64{b.Weight, b.Volume} }

// within returns the span of an activity that starts within a window.
func within(duration, earliest float64, latest Limit) span.Span {
	return span.Span{Duration: span.Ticks(duration), Early: span.Ticks(earliest), Late: latest.ticks()}
}

// ticks returns a limit on time, rounded in the plan's favour.
func (l Limit) ticks() int64 {
	if l.Value() > span.MaxTime {
		return span.Never
	}
	return int64(math.Ceil(l.value * span.TicksPerUnit))
}

// whole returns a limit on a count or a size.
func (l Limit) whole() int64 { return int64(min(l.Value(), model.Unlimited)) }
