package planner

import (
	"github.com/lastmile/lastmile/optimize"
	"github.com/lastmile/lastmile/scenario"
)

// traffic returns how the times of a type of vehicle vary on a day, or nil if a plan need not care.
func (m *model) traffic(day int, v *scenario.Vehicle) *optimize.Traffic {
	s := m.scenario
	var t optimize.Traffic
	if len(s.Traffic.Speeds) > 0 && v.TrafficShare > 0 {
		speeds := make([]optimize.Speed, len(s.Traffic.Speeds))
		for i, speed := range s.Traffic.Speeds {
			speeds[i] = optimize.Speed{From: m.midnight(day) + speed.From, Factor: 1 / v.Feels(1/speed.Factor)}
		}
		t.Speeds = [][]optimize.Speed{speeds}
	}
	if s.OnTime > 0 {
		t.DayCV = v.TrafficShare * s.Traffic.DayCV
		t.LegCV = v.TrafficShare * s.Traffic.LegCV
		t.StopCV = s.Doorstep.TimeCV
	}
	if t.Speeds == nil && t.DayCV+t.LegCV+t.StopCV == 0 {
		return nil
	}
	return &t
}
