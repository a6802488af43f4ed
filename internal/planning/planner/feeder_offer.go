package planner

import "github.com/lastmile/lastmile/scenario"

// An arrival is the terms on which a task can be at a base.
type arrival struct {
	ready     float64 // when it can be loaded there
	perParcel float64 // its share of a feeder
}

// offers gives the terms on which one of today's planned feeders brings a task to a hub, if one does.
type offers func(t *Task, hub int) (at arrival, offered bool)

// A feederLeg is the way to a hub under routed supply.
type feederLeg struct {
	vehicle  *scenario.Vehicle
	tripCost float64 // of a round trip to this hub alone, without loading
	perLoad  float64 // the cost of loading a parcel

	traffic     *scenario.Traffic
	there, back float64 // seconds at free flow
	handling    float64

	// The estimate, for a task that no planned feeder carries.
	sharedBy float64 // parcels on its feeder
	waitsFor float64 // parcels whose loading it waits for
}

func newFeederLeg(s *scenario.Scenario, facility int) *feederLeg {
	hub := &s.Strategy.Facilities[facility]
	v := hub.SuppliedBy
	km, driving := s.SupplyTrip(facility)
	_, there := s.Travel.Leg(v, s.Strategy.Facilities[hub.Supplier].Place, hub.Place)
	return &feederLeg{
		vehicle:  v,
		tripCost: km*kmCost(s, v) + (driving+v.StopTime)/3600*v.CostPerHour + s.SupplyCharges(facility),
		perLoad:  v.LoadTime / 3600 * v.CostPerHour,
		traffic:  &s.Traffic,
		there:    there,
		back:     driving - there,
		handling: hub.HandlingTime,
	}
}

// shareOf returns what each parcel pays, if so many share a feeder.
func (leg *feederLeg) shareOf(parcels float64) float64 { return leg.tripCost/parcels + leg.perLoad }

// arrive returns when a feeder reaches the hub, if it starts loading so many parcels at the time load.
func (leg *feederLeg) arrive(load, parcels float64) float64 {
	return leg.traffic.Arrival(leg.vehicle, load+leg.vehicle.LoadTime*parcels, leg.there)
}

// ready returns when those parcels can be loaded at the hub. The second stop time is what a feeder's plan
// allows for the orders that are not first off.
func (leg *feederLeg) ready(load, parcels float64) float64 {
	return leg.arrive(load, parcels) + 2*leg.vehicle.StopTime + leg.handling
}

// canCarry reports whether a feeder of its own could bring t, loading at the time release. Since feeders are
// hired by the trip, this is what makes sure that every planned delivery can be supplied.
func (leg *feederLeg) canCarry(t *Task, release, end float64) bool {
	v := leg.vehicle
	back := leg.traffic.Arrival(v, leg.arrive(release, float64(t.Parcels))+v.StopTime, leg.back)
	return float64(t.Parcels) <= v.Holds(&t.Order) && back-release <= v.Shift && back <= end
}

// estimateFeeders supposes that a feeder is shared by the tasks that are nearest to its hub, and that a
// task waits for the loading of one delivery vehicle's parcels at most.
func (s *supply) estimateFeeders() {
	m := s.model
	if !m.scenario.Strategy.Routed {
		return
	}
	perDay := make([]float64, len(m.scenario.Strategy.Facilities))
	for _, t := range m.tasks {
		if hub := s.nearest(t.Place, true); hub >= 0 && t.Hub == NoHub {
			perDay[hub] += float64(t.Parcels) / float64(m.days())
		}
	}
	for _, b := range s.bases {
		if leg := b.feeder; leg != nil {
			leg.sharedBy = max(min(leg.vehicle.Capacity, perDay[b.facility]), 1)
			leg.waitsFor = min(leg.sharedBy, b.largest)
		}
	}
}

// arrival returns the terms on which t can be at a base on a day.
func (s *supply) arrival(t *Task, b *base, day int) (_ arrival, possible bool) {
	calendar := s.model.scenario.Calendar
	today := day == s.model.state.Day
	release := t.releaseOn(day, calendar)
	leg := b.feeder
	switch {
	case t.Hub != NoHub && today:
		return arrival{ready: max(release, t.AtHub)}, t.Hub == b.facility
	case t.Hub != NoHub:
		return arrival{ready: release}, t.Hub == b.facility
	case leg == nil || t.Parcels == 0: // what is collected goes back on a feeder that returns empty
		return arrival{ready: release}, true
	case !leg.canCarry(t, release, calendar.End):
		return arrival{}, false
	case today && s.offers != nil:
		return s.offers(t, b.facility)
	default:
		ready := leg.ready(release, max(leg.waitsFor, float64(t.Parcels)))
		return arrival{ready, leg.shareOf(leg.sharedBy)}, true
	}
}

// longestLead returns how long a feeder may take to bring t to a hub that reaches it.
func (s *supply) longestLead(t *Task) float64 {
	longest := 0.0
	for _, b := range s.bases {
		if b.feeder == nil || t.Hub != NoHub {
			continue
		}
		hub := &s.model.scenario.Strategy.Facilities[b.facility]
		if s.model.scenario.Travel.Distance(hub.Place, t.Place) <= hub.Reach {
			ready := b.feeder.ready(t.Release, max(b.feeder.sharedBy, float64(t.Parcels)))
			longest = max(longest, ready-t.Release)
		}
	}
	return longest
}
