package scenario

import "slices"

// checkDay judges the keys for the day as it happens.
func (k *keyCheck) checkDay() {
	c := k.cell
	doorstep, service := k.top.Table("doorstep"), k.top.Table("service")
	k.needs(c.Doorstep.AbsentShare > 0, "no customer is out; set absent_share", doorstep.Field("when_absent"))
	k.needs(c.Doorstep.AbsentShare > 0 && c.Doorstep.WhenAbsent == NextDay,
		"no order is tried again on the next day", doorstep.Field("max_attempts"))
	k.needs(c.Traffic.DayCV+c.Traffic.LegCV+c.Doorstep.TimeCV > 0,
		"no time varies; set traffic.day_cv, traffic.leg_cv or doorstep.time_cv", service.Field("on_time"))
	k.needs(k.mayRunLate(), alwaysOnTime, service.Field("late_cost_per_hour"))
	for i, item := range k.top.Field("disruption").List() {
		x := c.Disruptions[i]
		used := x.Facility == "" || k.anyFacility(x.Facility, func(*Strategy, int) bool { return true })
		why := "no strategy uses the facility" + k.inThisRun()
		if used {
			why = "it begins after the last day"
		}
		k.needs(used && x.Day <= c.Calendar.Days, why, item)
	}
}

const alwaysOnTime = "every plan comes true, so nothing is late; see [traffic] and [doorstep]"

// mayRunLate reports whether a trip can take longer than its plan.
func (k *keyCheck) mayRunLate() bool {
	c := k.cell
	varies := c.Traffic.DayCV+c.Traffic.LegCV+c.Doorstep.TimeCV > 0
	diverts := c.Doorstep.AbsentShare > 0 && c.Doorstep.WhenAbsent == ToPoint
	queues := k.anyStrategy(func(s *Strategy) bool { return len(s.Chargers) > 0 })
	return varies || diverts || queues || c.hasDisruption(Breakdown, Slowdown)
}

// hasTraffic reports whether driving times can differ from those at free flow.
func (c *Cell) hasTraffic() bool {
	return c.Traffic.DayCV+c.Traffic.LegCV > 0 || len(c.Traffic.Speeds) > 0 || c.hasDisruption(Slowdown)
}

func (c *Cell) hasDisruption(kinds ...string) bool {
	return slices.ContainsFunc(c.Disruptions, func(x Disruption) bool { return slices.Contains(kinds, x.Kind) })
}
