package policy

import (
	"context"
	"math"
	"slices"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// A task is an order, real or imagined, and when a plan may send it.
type task struct {
	Order
	first, last int     // days
	release     float64 // of its loading, on the first day
	leaveBy     float64 // its loading starts by then; +Inf unless first is last
	priceNow    float64 // for going at this decision; it may be negative
	prize       float64 // if above 0, it is served only where that costs less
	spare       bool    // it can wait for a later day, so it gives way to others if room is short
}

// today returns the task of delivering o on the day of the observation.
func (obs *Observation) today(o Order) task {
	return task{Order: o, first: obs.Day, last: obs.Day, release: obs.Now, leaveBy: math.Inf(1), spare: o.Due > obs.Day}
}

func (obs *Observation) tasksToday() []task {
	tasks := make([]task, len(obs.Orders))
	for i, o := range obs.Orders {
		tasks[i] = obs.today(o)
	}
	return tasks
}

// A model is tasks and the means at hand, in the optimiser's terms. Over several days, it has
// each facility, fleet and point once a day.
type model struct {
	*scenario.Scenario
	obs     *Observation
	tasks   []task
	days    int
	problem optimize.Problem

	crews   []crew // by fleet of the problem
	sites   []Stop // by site of the problem; without Order and Item
	siteOf  map[siteKey]int
	places  []scenario.Place
	placeOf map[placeKey]int
	taskOf  map[string]int
	costly  float64 // more than any one order can cost to serve
}

// A crew is a fleet of the problem: one busy vehicle, or a fleet's unused ones, owned or rented.
type crew struct {
	day, fleet int
	vehicle    int // or owned, or rented
}

const (
	owned  = -1
	rented = -2
)

type placeKey struct {
	x, y     float64
	location string
}

func keyOf(p scenario.Place) placeKey {
	if p.Location != "" {
		return placeKey{location: p.Location} // its coordinates may be NaN
	}
	return placeKey{x: p.X, y: p.Y}
}

func emptyModel(obs *Observation, tasks []task) *model {
	m := &model{
		Scenario: obs.Scenario, obs: obs, tasks: tasks, days: 1,
		siteOf: map[siteKey]int{}, placeOf: map[placeKey]int{}, taskOf: make(map[string]int, len(tasks)),
	}
	for i, t := range tasks {
		m.days, m.taskOf[t.ID] = max(m.days, t.last-obs.Day+1), i
	}
	return m
}

func newModel(ctx context.Context, obs *Observation, tasks []task) (*model, error) {
	m := emptyModel(obs, tasks)
	first := m.days
	for _, t := range tasks {
		first = min(first, t.first-obs.Day)
	}
	for day := range m.days {
		m.addFacilities(day)
		for i, f := range m.Strategy.Fleets {
			if !f.Feeder && day >= first {
				m.addFleet(day, i)
			}
		}
	}
	m.addOrders()
	if !math.IsInf(obs.Next, 1) {
		m.problem.Cutoff = obs.Next
	}
	return m, m.addTravel(ctx)
}

func (m *model) place(p scenario.Place) int {
	i, known := m.placeOf[keyOf(p)]
	if !known {
		i, m.placeOf[keyOf(p)], m.places = len(m.places), len(m.places), append(m.places, p)
	}
	return i
}

// facility numbers a facility on a day, counted from the observation's.
func (m *model) facility(day, i int) int { return day*len(m.Strategy.Facilities) + i }

func (m *model) addFacilities(day int) {
	for i, f := range m.Strategy.Facilities {
		room := f.Capacity
		if day == 0 {
			room -= float64(m.obs.Through[i])
		}
		facility := optimize.Facility{Place: m.place(f.Place), Capacity: optimize.AtMost(room)}
		for _, supplier := range m.Strategy.Chain(i)[1:] {
			facility.Suppliers = append(facility.Suppliers, m.facility(day, supplier))
		}
		m.problem.Facilities = append(m.problem.Facilities, facility)
	}
}

// kmCost returns what a km of v costs, with its priced emissions.
func kmCost(s *scenario.Scenario, v *scenario.Vehicle) float64 {
	return v.CostPerKm + v.Emissions.Cost(s.Prices.Emissions)
}

// expectedFleet is a fleet's state at the start of a day whose turnout is not known yet.
func expectedFleet(f *scenario.Fleet, day int) FleetState {
	state := FleetState{Limit: float64(f.Owned(day))}
	if _, rental := f.DayCosts(); !math.IsInf(rental, 1) {
		if state.Limit += f.Pool; !math.IsInf(f.Pool, 1) {
			state.Limit = float64(f.Owned(day)) + math.Floor(f.Pool*f.Turnout)
		}
	}
	return state
}

func (m *model) addFleet(day, i int) {
	f := &m.Strategy.Fleets[i]
	v, state, start := f.Vehicle, m.obs.Fleets[i], m.obs.Now
	if day > 0 {
		state, start = expectedFleet(f, m.obs.Day+day), m.Calendar.Start
	}
	like := optimize.Fleet{
		Facility: m.facility(day, f.Facility), NoDoor: !f.Door, Patient: day > 0, Start: start, End: optimize.AtMost(m.Calendar.End),
		Capacity: optimize.AtMost(v.Capacity), Range: optimize.AtMost(v.Range), MaxTrips: optimize.AtMost(v.MaxTrips), Shift: optimize.AtMost(v.Shift),
		LoadTime: v.LoadTime, StopTime: v.StopTime, RefuelTime: v.Refuelling(1), DistanceCost: kmCost(m.Scenario, v), TimeCost: v.CostPerHour / 3600,
	}
	if v.Speed > 0 {
		like.Pace = 3600 / v.Speed
	}
	add := func(fleet optimize.Fleet, vehicle int, count float64) {
		if count > 0 {
			fleet.Count = optimize.AtMost(count)
			m.problem.Fleets, m.crews = append(m.problem.Fleets, fleet), append(m.crews, crew{m.obs.Day + day, i, vehicle})
		}
	}
	for k, used := range state.Used {
		// Its hours until its last return are spent whatever it does next.
		busy, end := like, min(m.Calendar.End, used.FirstLoad+v.Shift)
		busy.OnDuty, busy.Since, busy.Start = true, used.Return, max(used.Free, start)
		busy.End, busy.Shift, busy.MaxTrips = optimize.AtMost(end), optimize.Limit{}, optimize.AtMost(v.MaxTrips-float64(used.Trips))
		if float64(used.Trips) < v.MaxTrips && busy.Start < end {
			add(busy, k, 1)
		}
	}
	own := f.Owned(m.obs.Day + day)
	add(like, owned, float64(own-len(state.Used)))
	_, like.FixedCost = f.DayCosts()
	add(like, rented, state.Limit-float64(max(own, len(state.Used))))
}

// noWay stands in for a leg that no road covers: longer, in km and seconds, than any day allows.
const noWay = 1e7

func (m *model) addTravel(ctx context.Context) error {
	metrics := map[string]optimize.Metric{"euclidean": optimize.Euclidean, "manhattan": optimize.Manhattan, "great-circle": optimize.GreatCircle}
	if metric, measured := metrics[m.Travel.Metric]; measured || len(m.crews) == 0 {
		points := make([]optimize.Point, len(m.places))
		for i, p := range m.places {
			if measured {
				points[i] = optimize.Point{X: p.X, Y: p.Y}
			}
		}
		m.problem.Travel = []optimize.Travel{{Points: points, Metric: metric, Detour: m.Travel.Detour}}
		return nil
	}
	var travellers []string
	for i, c := range m.crews {
		v := m.Strategy.Fleets[c.fleet].Vehicle
		if m.Travel.Metric == "osrm" && !slices.Contains(travellers, v.Name) || travellers == nil {
			km, seconds, err := m.Travel.Matrices(ctx, v, m.places)
			if err != nil {
				return err
			}
			for _, row := range slices.Concat(km, seconds) {
				for j, cell := range row {
					if cell > noWay {
						row[j] = noWay
					}
				}
			}
			if !m.Travel.HasDurations() {
				seconds = nil
			}
			travellers, m.problem.Travel = append(travellers, v.Name), append(m.problem.Travel, optimize.Travel{Distances: km, Durations: seconds})
		}
		m.problem.Fleets[i].Travel = max(slices.Index(travellers, v.Name), 0)
	}
	return nil
}
