package engine

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/itinerary"
)

// A surge is in the day's orders, and a slowdown in its luck. The other disruptions are here.

// withClosures returns s with no capacity at the facilities that are closed today.
func withClosures(s *scenario.Scenario, disruptions []scenario.Disruption) *scenario.Scenario {
	for i, f := range s.Strategy.Facilities {
		if closes(disruptions, f.Name) {
			s = s.Clone()
			s.Strategy.Facilities[i].Capacity = 0
		}
	}
	return s
}

func closes(disruptions []scenario.Disruption, facility string) bool {
	return slices.ContainsFunc(disruptions, func(x scenario.Disruption) bool {
		return x.Kind == scenario.FacilityClosed && x.Facility == facility
	})
}

// breaksDown reports whether a vehicle that is about to leave a stop cannot. Each breakdown strikes the
// first delivery vehicle that tries to after its time.
func (d *day) breaksDown(t *trip) bool {
	for i, x := range d.breakdowns {
		mayStrike := !t.itinerary.Fleet.Feeder && (x.Facility == "" || x.Facility == t.itinerary.Base.Name)
		if mayStrike && d.events.Now() >= x.At {
			d.breakdowns = slices.Delete(d.breakdowns, i, i+1)
			return true
		}
	}
	return false
}

// strand takes a broken vehicle out of the day. Another of its type comes from the base, and fetches its
// parcels and its driver.
func (d *day) strand(t *trip) {
	it := t.itinerary
	v := t.vehicle
	v.broken = true
	for len(v.trips) > 1 {
		d.recall(v.trips[1])
	}
	var undelivered []*policy.Order
	parcels := 0
	for _, stop := range it.Stops[it.At.Done:] {
		if stop.Serves() {
			undelivered = append(undelivered, stop.Order)
			parcels += stop.Size
		}
	}
	d.rideBack(t, undelivered)
	it.Stops = it.Stops[:it.At.Done]
	it.HomeKm = 0
	it.Return = d.fetch(t, parcels)
	t.phase = stranded
	t.left = it.At
	t.fixed = it.At.Done
	d.at(it.Return, t, func() { d.comeHome(t, it.Return) })
}

// fetch books the round trip to a stranded vehicle, at mean times, and returns when it ends.
func (d *day) fetch(t *trip, parcels int) (back float64) {
	it := t.itinerary
	s := d.scenario
	kind := it.Fleet.Vehicle
	now := d.events.Now()
	kmOut, secondsOut := s.Travel.Leg(kind, it.Base.Place, it.At.Place)
	kmBack, secondsBack := s.Travel.Leg(kind, it.At.Place, it.Base.Place)
	arrive := s.Traffic.Arrival(kind, now, secondsOut)
	leave := arrive + kind.StopTime + kind.LoadTime*float64(parcels)
	back = s.Traffic.Arrival(kind, leave, secondsBack)
	d.ledger.Drive(it.Fleet, kmOut+kmBack)
	d.ledger.Pay(it.Fleet, back-now)
	d.ledger.PayZones(itinerary.ZoneCharges(s.Travel, kind, it.Base.Place, it.At.Place, now, arrive) +
		itinerary.ZoneCharges(s.Travel, kind, it.At.Place, it.Base.Place, leave, back))
	d.numbered++
	rows := &d.engine.rows
	rows.Trips = append(rows.Trips, record.Trip{
		When: d.when(), Vehicle: d.numbered, VehicleType: kind.Name, Role: "recovery",
		Facility: it.Base.Name, Place: d.placeRow(it.Base.Place), Trip: 1,
		Commit: now, Load: now, Depart: now, Return: back, PlannedReturn: back, Km: kmOut + kmBack,
	})
	rows.Stops = append(rows.Stops, record.Stop{
		When: d.when(), Vehicle: d.numbered, Trip: 1, Seq: 1, Kind: "fetch", Place: d.placeRow(it.At.Place),
		Parcels: parcels, Arrive: arrive, PlannedArrive: arrive, Start: arrive, Leave: leave,
	})
	return back
}

// kindsOf lists the kinds of some disruptions, each once.
func kindsOf(disruptions []scenario.Disruption) string {
	var kinds []string
	for _, x := range disruptions {
		if !slices.Contains(kinds, x.Kind) {
			kinds = append(kinds, x.Kind)
		}
	}
	return strings.Join(kinds, " + ")
}

// setAgainst fills in what the disruptions added to each of e's days. Calm played the same days without them.
func (e *engine) setAgainst(calm *engine) {
	late := map[int]int{} // parcels, by day
	calmDay := map[orderKey]int{}
	for _, o := range calm.orders {
		calmDay[orderKey{o.Day, o.ID}] = o.row.DeliveryDay
		if o.late {
			late[o.row.DeliveryDay] -= o.AllParcels()
		}
	}
	for _, o := range e.orders {
		usual := calmDay[orderKey{o.Day, o.ID}]
		if o.late || usual > 0 && o.row.DeliveryDay > usual {
			late[o.row.DeliveryDay] += o.AllParcels()
		}
	}
	for i := range e.rows.Days {
		day, usual := &e.rows.Days[i], calm.rows.Days[i]
		day.Extra = record.Extra{
			ExtraCost:     day.Cost - usual.Cost,
			ExtraLate:     float64(late[day.Day]),
			ExtraUnserved: float64(day.Unserved - usual.Unserved),
			ExtraDeferred: float64(day.Deferred - usual.Deferred),
		}
	}
}

type orderKey struct {
	day int
	id  string
}
