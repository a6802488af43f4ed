package route

import (
	"github.com/lastmile/lastmile/optimize/internal/model"
	"github.com/lastmile/lastmile/optimize/internal/span"
)

// A Setting is what the rest of a vehicle's day leaves to one of its trips.
type Setting struct {
	Free, ReturnBy      int64   // the earliest start of its loading, and its latest return
	IdleFrom, IdleUntil int64   // a later loading, or an earlier return, makes its vehicle wait
	ShiftLeft           int64   // by how much the day may grow
	Refuel              float64 // the ticks after it, for each unit of its length
	Hire                float64 // what the vehicle would save without it, its own work aside
	Urgent              bool    // it is likely to pay its orders' urgent costs
}

// SettingAlone returns the setting of an empty trip with a new vehicle of f.
func SettingAlone(f *model.Fleet) Setting {
	return Setting{
		Free: f.Open.Finish(), ReturnBy: f.Close.Late, ShiftLeft: f.Shift - f.Open.Duration,
		IdleFrom: f.Open.Late + f.Open.Duration,
		Hire:     f.FixedCost + f.PerTick*float64(f.Open.Duration),
	}
}

// Setting returns the setting of a trip whose vehicle is settled.
func (t *Trip) Setting() Setting {
	v, f := t.Vehicle, t.Fleet
	k := v.turnOf(t)
	setting := SettingAlone(f)
	setting.Urgent = v.Bill.urgent != 0
	if len(v.Turns) > 1 {
		setting.Hire = 0
	}
	if k < len(v.Turns)-1 {
		setting.Refuel = f.Refuel
	}
	if turn := &v.Turns[k]; turn.after != (span.Span{}) {
		setting.Free = turn.Before.Finish()
		refuel := v.refuellingAfter(k, t.Summary.Distance)
		setting.ReturnBy = turn.after.Late - refuel
		setting.IdleFrom = turn.Before.FinishFrom(span.Never)
		setting.IdleUntil = turn.after.Early - refuel
		setting.ShiftLeft = f.Shift - v.Bill.day.Duration
	}
	return setting
}

// FacilityRoom returns how much more a facility may send out, its suppliers' limits aside.
func (s *State) FacilityRoom(facility int32) int64 {
	return s.Model.Facilities[facility].Capacity - s.through[facility]
}

// SiteRoom returns how much more space may be taken at a site.
func (s *State) SiteRoom(site int32) int64 { return s.Model.Sites[site].Capacity - s.held[site] }
