package itinerary

import (
	"cmp"
	"slices"
)

// A Sortie is a carrier's round trip from a parked vehicle.
type Sortie struct {
	Carrier int // among the vehicle's
	Parcels int
	Km      float64

	Load, Depart, Arrive, Leave, Return float64
}

// launch gives each load of each order to the first carrier that is free. Carriers recharge from
// the parked vehicle, which leaves when all are back and charged.
func (it *Itinerary) launch(stops []Stop, arrive float64) (late *Fault) {
	v := it.Fleet.Carrier
	free := slices.Repeat([]float64{arrive + it.Fleet.Vehicle.StopTime}, it.Fleet.Carried)
	for i := range stops {
		stop := &stops[i]
		stop.Arrive = arrive
		stop.Start = slices.Min(free)
		for left := stop.Size; left > 0 || stop.Sorties == nil; {
			carrier := slices.Index(free, slices.Min(free))
			s := it.sortie(stop, carrier, int(min(float64(left), v.Capacity)), free[carrier])
			if stop.Sorties == nil {
				it.Waited += s.Load - free[carrier]
			}
			free[carrier] = s.Return + v.Refuelling(s.Km)
			late = cmp.Or(late, it.checkWindow(stop.Order, s.Arrive))
			stop.Sorties = append(stop.Sorties, s)
			left -= s.Parcels
		}
	}
	for i := range stops {
		stops[i].Leave = slices.Max(free)
	}
	return late
}

// sortie times a carrier that is free from a given time. It sets off so as not to wait at the door.
func (it *Itinerary) sortie(stop *Stop, carrier, parcels int, free float64) Sortie {
	v := it.Fleet.Carrier
	out, back := it.scenario.Travel.Sortie(v, stop.Place, stop.Order.Place)
	loading := v.LoadTime * float64(parcels)
	flight := out / v.Speed * 3600
	earliest, _ := stop.Order.Window(it.day)
	s := Sortie{Carrier: carrier, Parcels: parcels, Km: out + back}
	s.Load = max(free, earliest-flight-loading)
	s.Depart = s.Load + loading
	s.Arrive = s.Depart + flight
	s.Leave = s.Arrive + v.StopTime + stop.Order.Service
	s.Return = s.Leave + back/v.Speed*3600
	return s
}
