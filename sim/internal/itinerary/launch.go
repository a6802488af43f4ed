package itinerary

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Carrier is the day so far of one robot or drone.
type Carrier struct {
	Sorties   int
	FirstLoad float64
	Charged   float64 // when it is back from its last sortie and ready for the next
}

// A Sortie is a carrier's round trip from a parked vehicle.
type Sortie struct {
	Carrier   int // among the vehicle's
	Number    int // among the carrier's sorties of the day, from 1
	Parcels   int
	Collected int
	Km        float64

	Load, Depart, Arrive, Leave, Return float64
}

// launch sends out each load of each order. The vehicle leaves when all carriers are back, and they
// recharge as it drives.
func (it *Itinerary) launch(stops []Stop, arrive float64, luck Luck) (broken *Fault) {
	v := it.Fleet.Carrier
	it.At.Carriers = slices.Clone(it.At.Carriers)
	parked := arrive + it.Fleet.Vehicle.StopTime
	leave := parked
	for i := range stops {
		stop := &stops[i]
		draw := luck.at(stop, arrive)
		stop.Absent = draw.Absent
		stop.Arrive = arrive
		stop.Late = 0
		stop.Sorties = nil
		holds := v.Holds(&stop.Order.Order)
		out, home := stop.Size, stop.Order.PickupParcels
		for out+home > 0 && !stop.Absent || stop.Sorties == nil {
			k := it.nextCarrier(parked)
			free := max(it.At.Carriers[k].Charged, parked)
			s := it.sortie(stop, k, int(min(float64(out), holds)), free, draw.TimeFactor)
			s.Collected = int(min(float64(home), holds))
			if stop.Sorties == nil {
				stop.Start = free
				it.At.Waited += s.Load - free
			}
			broken = cmp.Or(broken, it.checkWindow(stop, s.Arrive), it.assign(s))
			stop.Sorties = append(stop.Sorties, s)
			out -= s.Parcels
			home -= s.Collected
			leave = max(leave, s.Return)
		}
	}
	for i := range stops {
		stops[i].Leave = leave
	}
	return broken
}

// nextCarrier returns the first carrier that is free. Where their trips are limited they go in strict
// rotation instead, so that none runs out before the others.
func (it *Itinerary) nextCarrier(parked float64) int {
	next := 0
	for k, c := range it.At.Carriers {
		best := it.At.Carriers[next]
		sooner := max(c.Charged, parked) < max(best.Charged, parked)
		if !math.IsInf(it.Fleet.Carrier.MaxTrips, 1) {
			sooner = c.Sorties < best.Sorties
		}
		if sooner {
			next = k
		}
	}
	return next
}

// assign adds a sortie to its carrier's day, and checks the carrier's limits.
func (it *Itinerary) assign(s Sortie) *Fault {
	v := it.Fleet.Carrier
	c := &it.At.Carriers[s.Carrier]
	if c.Sorties == 0 {
		c.FirstLoad = s.Load
	}
	c.Sorties++
	c.Charged = s.Return + v.Refuelling(s.Km)
	switch {
	case float64(c.Sorties) > v.MaxTrips:
		return Breaks("carrier's max_trips", "each %s has made its %g trips", v.Name, v.MaxTrips)
	case s.Return-c.FirstLoad > v.Shift+Tolerance:
		return Breaks("carrier's shift", "a %s would work from %s to %s",
			v.Name, input.FormatClock(c.FirstLoad), input.FormatClock(s.Return))
	}
	return nil
}

// sortie times a carrier that is free from a given time. It sets off so as not to wait at the door.
func (it *Itinerary) sortie(stop *Stop, carrier, parcels int, free, factor float64) Sortie {
	v := it.Fleet.Carrier
	out, back := it.scenario.Travel.Sortie(v, stop.Place, stop.Order.Place)
	loading := v.LoadTime * float64(parcels)
	flight := out / v.Speed * 3600
	earliest := it.opening(stop.Order)
	s := Sortie{Carrier: carrier, Number: it.At.Carriers[carrier].Sorties + 1, Parcels: parcels, Km: out + back}
	s.Load = max(free, earliest-flight-loading)
	s.Depart = s.Load + loading
	s.Arrive = s.Depart + flight
	s.Leave = s.Arrive + factor*v.StopTime + factor*it.serviceTime(stop)
	s.Return = s.Leave + back/v.Speed*3600
	return s
}
