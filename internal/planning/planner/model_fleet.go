package planner

import (
	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// kmCost returns what a km of v costs, with its priced emissions.
func kmCost(s *scenario.Scenario, v *scenario.Vehicle) float64 {
	return v.CostPerKm + s.EmissionCost(v)
}

// addFleet adds the strategy's fleet i on a day: each vehicle in use, then the owned and the rented ones.
func (m *model) addFleet(day, i int) {
	f := &m.scenario.Strategy.Fleets[i]
	state := m.state.Fleets[i]
	if day > m.state.Day {
		state = ExpectedFleet(f, day)
	}
	unused := m.unusedVehicle(day, f)
	for k, v := range state.Used {
		if busy, canWork := m.busyVehicle(unused, f, v); canWork {
			m.addGroup(Group{day, i, k}, busy, 1)
		}
	}
	owned := f.Owned(day)
	m.addGroup(Group{day, i, unusedOwned}, unused, float64(owned-len(state.Used)))
	_, unused.FixedCost = f.DayCosts()
	m.addGroup(Group{day, i, unusedRented}, unused, state.Limit-float64(max(owned, len(state.Used))))
}

func (m *model) addGroup(g Group, fleet optimize.Fleet, count float64) {
	if count > 0 {
		fleet.Count = optimize.AtMost(count)
		m.problem.Fleets = append(m.problem.Fleets, fleet)
		m.groups = append(m.groups, g)
	}
}

// unusedVehicle describes a vehicle of f that has its whole day ahead.
func (m *model) unusedVehicle(day int, f *scenario.Fleet) optimize.Fleet {
	v := f.Vehicle
	fleet := optimize.Fleet{
		Facility: m.facility(day, f.Facility),
		NoDoor:   !f.Door,
		Traffic:  m.traffic(day, v),

		Start: m.state.Now,
		End:   optimize.AtMost(m.midnight(day) + m.scenario.Calendar.End),
		Shift: optimize.AtMost(v.Shift),

		Capacity:  optimize.AtMost(v.Capacity),
		MaxWeight: optimize.AtMost(v.MaxWeight),
		MaxVolume: optimize.AtMost(v.MaxVolume),
		Range:     optimize.AtMost(v.Range),
		MaxTrips:  optimize.AtMost(v.MaxTrips),

		LoadTime:   v.LoadTime,
		StopTime:   v.StopTime,
		RefuelTime: v.Refuelling(1),

		DistanceCost: kmCost(m.scenario, v),
		TimeCost:     v.CostPerHour / 3600,
		Energy:       v.KWhPerKm,
	}
	if v.Break.After > 0 {
		fleet.BreakAfter = optimize.AtMost(v.Break.After)
		fleet.BreakLasts = v.Break.Lasts
	}
	if day > m.state.Day {
		fleet.Start = m.midnight(day) + m.scenario.Calendar.Start
		fleet.Patient = true
	}
	if v.Speed > 0 {
		fleet.Pace = 3600 / v.Speed
	}
	if f.Carrier != nil {
		fleet.MaxSorties = optimize.AtMost(float64(f.Carried) * f.Carrier.MaxTrips)
		if calendar := m.scenario.Calendar; f.Carrier.Shift < min(v.Shift, calendar.End-calendar.Start) {
			fleet.SortieShift = optimize.AtMost(f.Carrier.Shift + v.StopTime) // they start once it has parked
		}
	}
	return fleet
}

// busyVehicle describes what is left of the day of a vehicle in use. Its hours until its last return
// are spent whatever it does next.
func (m *model) busyVehicle(fleet optimize.Fleet, f *scenario.Fleet, v Vehicle) (_ optimize.Fleet, canWork bool) {
	end := min(m.scenario.Calendar.End, v.FirstLoad+f.Vehicle.Shift)
	tripsLeft := f.Vehicle.MaxTrips - float64(v.Trips)
	fleet.OnDuty = true
	fleet.Since = v.Return
	fleet.Start = max(v.Free, fleet.Start)
	// A driver whom delays have kept past a break is due for it now.
	fleet.RestedAt = min(max(v.RestedAt, v.Return-f.Vehicle.Break.After), fleet.Start)
	if m.scenario.OnTime > 0 {
		// An End gets a margin, and the end of a shift must not.
		fleet.Shift = optimize.AtMost(max(v.FirstLoad+f.Vehicle.Shift-v.Return, 0))
	} else {
		fleet.End = optimize.AtMost(end)
		fleet.Shift = optimize.Limit{}
	}
	fleet.MaxTrips = optimize.AtMost(tripsLeft)
	if v.Sorties > 0 {
		fleet.MaxSorties = optimize.AtMost(fleet.MaxSorties.Value() - float64(v.Sorties))
		fleet.SortieShift = optimize.Limit{}
		if sortiesEnd := v.FirstSortie + f.Carrier.Shift; sortiesEnd < end {
			fleet.SortiesEnd = optimize.AtMost(sortiesEnd)
		}
	}
	return fleet, tripsLeft > 0 && fleet.Start < end
}

// addChargers adds the strategy's chargers, in their order.
func (m *model) addChargers() {
	strategy := &m.scenario.Strategy
	for _, c := range strategy.Chargers {
		m.problem.Chargers = append(m.problem.Chargers, optimize.Charger{
			Place:  m.place(c.Place),
			Rate:   c.Rate,
			Cost:   c.CostPerKWh,
			Fleets: m.fleetsWhere(func(g Group) bool { return strategy.Fleets[g.Fleet].CanCharge() }),
		})
	}
}

// fleetsWhere returns the problem's fleets whose group passes a test. It is never nil, which would mean all.
func (m *model) fleetsWhere(keep func(Group) bool) []int {
	fleets := []int{}
	for i, g := range m.groups {
		if keep(g) {
			fleets = append(fleets, i)
		}
	}
	return fleets
}
