package record

import "math"

// Layout is the version of what a Unit stores. A unit of the first release has 0.
const Layout = 1

// Upgrade fills in the fields that a unit lacks because an earlier release stored it.
func (u *Unit) Upgrade() {
	if u.Layout >= 1 {
		return
	}
	// Every plan came true, and nothing was disrupted.
	for i := range u.Trips {
		u.Trips[i].PlannedReturn = u.Trips[i].Return
	}
	for i := range u.Stops {
		u.Stops[i].PlannedArrive = u.Stops[i].Arrive
	}
	for i := range u.Days {
		u.Days[i].Extra = NeverDisrupted()
		u.Days[i].KWh = math.NaN() // it was not counted
	}
	u.Layout = Layout
}

// NeverDisrupted returns the Extra of a scenario that has no disruptions.
func NeverDisrupted() Extra {
	none := math.NaN()
	return Extra{none, none, none, none}
}
