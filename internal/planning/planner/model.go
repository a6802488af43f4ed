package planner

import (
	"slices"

	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// A model is tasks and the means at hand, in the optimiser's terms. Over several days, it has
// each facility, fleet and point once a day.
type model struct {
	state    *State
	scenario *scenario.Scenario
	tasks    []Task
	lastDay  int
	problem  optimize.Problem

	// dayLength is how much later each day's clock runs than the day's before: see model_clock.go.
	dayLength float64

	groups  []Group // by fleet of the problem
	sites   []Stop  // by site of the problem; without Order and Item
	places  []scenario.Place
	siteOf  map[siteKey]int
	placeOf map[placeKey]int
	taskOf  map[string]int
}

func newModel(s *State, tasks []Task) *model {
	m := &model{
		state: s, scenario: s.Scenario, tasks: tasks, lastDay: s.Day,
		siteOf: map[siteKey]int{}, placeOf: map[placeKey]int{}, taskOf: make(map[string]int, len(tasks)),
	}
	for i, t := range tasks {
		m.lastDay = max(m.lastDay, t.LastDay)
		m.taskOf[t.ID] = i
	}
	return m
}

// addDeliveries makes m the problem of delivering its tasks, and returns the terms of their supply.
func (m *model) addDeliveries(feeders offers) *supply {
	m.setClock()
	firstDay := m.lastDay + 1
	for _, t := range m.tasks {
		firstDay = min(firstDay, t.FirstDay)
	}
	for day := m.state.Day; day <= m.lastDay; day++ {
		m.addFacilities(day)
		for i, f := range m.scenario.Strategy.Fleets {
			if !f.Feeder && day >= firstDay {
				m.addFleet(day, i)
			}
		}
	}
	supply := newSupply(m, feeders)
	m.addOrders(supply)
	m.addChargers()
	m.problem.SharedStops = m.scenario.Doorstep.SharedStops
	m.problem.OnTime = m.scenario.OnTime
	if !m.state.LastDecision() {
		m.problem.Cutoff = m.state.Next
	}
	return supply
}

// days returns how many days the model covers.
func (m *model) days() int { return m.lastDay - m.state.Day + 1 }

// facility returns the problem's index of the strategy's facility i on a day.
func (m *model) facility(day, i int) int {
	return (day-m.state.Day)*len(m.scenario.Strategy.Facilities) + i
}

func (m *model) addFacilities(day int) {
	strategy := &m.scenario.Strategy
	for i, f := range strategy.Facilities {
		room := f.Capacity
		if day == m.state.Day {
			room -= float64(m.state.Through[i])
		}
		facility := optimize.Facility{Place: m.place(f.Place), Capacity: optimize.AtMost(room)}
		for _, supplier := range strategy.Chain(i)[1:] {
			facility.Suppliers = append(facility.Suppliers, m.facility(day, supplier))
		}
		m.problem.Facilities = append(m.problem.Facilities, facility)
	}
}

func (m *model) addOrders(supply *supply) {
	// Giving way means nothing if every task does.
	someInsist := slices.ContainsFunc(m.tasks, func(t Task) bool { return !t.GivesWay })
	m.problem.Orders = make([]optimize.Order, len(m.tasks))
	for i := range m.tasks {
		t := &m.tasks[i]
		earliest, latest := m.window(t)
		o := optimize.Order{
			Place: m.place(t.Place), Size: t.Parcels, Service: t.Service,
			Bulk: t.bulk(t.Parcels), Collect: t.PickupParcels, CollectBulk: t.bulk(t.PickupParcels),
			Earliest: earliest, Latest: m.deadline(latest, earliest, t.LastDay),
			LatestLoad: optimize.AtMost(t.LeaveBy + supply.longestLead(t)),
			Sources:    supply.sources(t),
			Options:    m.options(t),
			Pickups:    m.pickups(t),
		}
		if !m.state.LastDecision() {
			o.UrgentCost = t.PriceNow
		}
		switch {
		case t.Prize > 0:
			o.Prize = min(t.Prize, largestPrice)
		case t.GivesWay && someInsist:
			o.Prize = min(10*supply.prohibitive*float64(t.AllParcels()), largestPrice)
		}
		o.Optional = o.Prize > 0
		m.problem.Orders[i] = o
	}
}

// largestPrice is the most that the optimiser accepts.
const largestPrice = 1e9
