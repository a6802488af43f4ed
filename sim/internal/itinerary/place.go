package itinerary

import (
	"slices"

	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// locate finds where a stop is, and checks that this fleet may make it for this order.
func (it *Itinerary) locate(stop *Stop) *Fault {
	s := it.scenario
	o := stop.Order
	if stop.IsPause() {
		return it.locatePause(stop)
	}
	if !it.canMake(stop) {
		return Breaks("stops", "this fleet can make no %s stop at site %d, as for the order %s",
			stop.Kind, stop.Site, o.ID)
	}
	if !it.Fleet.Feeder && s.Travel.Distance(it.Base.Place, o.Place) > it.Base.Reach {
		return Breaks("reach", "the order %s is beyond the reach of %s", o.ID, it.Base.Name)
	}
	switch stop.Kind {
	case policy.Door:
		stop.Place = o.Place
		if !it.Fleet.Door {
			return Breaks("door", "this fleet does not deliver at the door, as for the order %s", o.ID)
		}
	case policy.Point:
		point := &s.Strategy.Points[stop.Site]
		stop.Place = point.Place
		stop.SiteName = point.Name
		if o.PickupParcels > 0 {
			return Breaks("collection", "the order %s has parcels to collect at its door", o.ID)
		}
		if !o.Willing || s.Travel.Distance(o.Place, point.Place) > point.Reach {
			return Breaks("collection", "the customer of the order %s is not willing, or lives beyond the reach of %s",
				o.ID, point.Name)
		}
	case policy.Launch:
		isStop := func(p scenario.Place) bool { return samePlace(p, stop.Place) }
		if !slices.ContainsFunc(s.LaunchStops(it.Fleet, o.Place), isStop) {
			return Breaks("carrier range",
				"the stop is not one from which this fleet's carriers can serve the order %s", o.ID)
		}
		if it.Fleet.Carrier.Holds(&o.Order) < 1 {
			return Breaks("capacity", "a parcel of the order %s is too much for a %s", o.ID, it.Fleet.Carrier.Name)
		}
	case policy.Pickup:
		vendor := &s.Vendors[stop.Site]
		stop.Place = vendor.Place
		stop.SiteName = vendor.Name
		hasItem := stop.Item >= 0 && stop.Item < len(o.Items)
		if !hasItem || !slices.Contains(vendor.Products, o.Items[stop.Item].Product) {
			return Breaks("stock", "%s does not stock item %d of the order %s", vendor.Name, stop.Item, o.ID)
		}
	case policy.Feed:
		hub := s.Strategy.Facilities[stop.Site]
		stop.Place = hub.Place
		stop.SiteName = hub.Name
		if !s.Strategy.Fed(stop.Site) || !it.Fleet.Feeds(hub) {
			return Breaks("supply", "this fleet is not the feeder of %s", hub.Name)
		}
	}
	return nil
}

// locatePause finds a charger. A break is wherever the vehicle stands by then.
func (it *Itinerary) locatePause(stop *Stop) *Fault {
	if (stop.Kind == policy.Break || stop.WithBreak) && it.Fleet.Vehicle.Break.Lasts == 0 {
		return Breaks("stops", "the drivers of %s have no break", it.Fleet.Vehicle.Name)
	}
	if stop.Kind == policy.Break {
		return nil
	}
	chargers := it.scenario.Strategy.Chargers
	if !it.Fleet.CanCharge() || stop.Site < 0 || stop.Site >= len(chargers) || !(stop.WantedKm >= 0) {
		return Breaks("stops", "this fleet cannot charge for %g km at site %d", stop.WantedKm, stop.Site)
	}
	stop.Place = chargers[stop.Site].Place
	stop.SiteName = chargers[stop.Site].Name
	return nil
}

// canMake reports whether the stop is of a kind that this fleet makes, at a site that exists.
func (it *Itinerary) canMake(stop *Stop) bool {
	among := func(sites int) bool { return stop.Site >= 0 && stop.Site < sites }
	if it.Fleet.Feeder {
		return stop.Kind == policy.Feed && among(len(it.scenario.Strategy.Facilities))
	}
	switch stop.Kind {
	case policy.Door, policy.Launch:
		return true
	case policy.Point:
		return among(len(it.scenario.Strategy.Points))
	case policy.Pickup:
		return among(len(it.scenario.Vendors))
	default:
		return false
	}
}

func samePlace(a, b scenario.Place) bool {
	return a.Location == b.Location && (a.Location != "" || a.X == b.X && a.Y == b.Y)
}

// sharesVisit reports whether the next stop is part of the same visit to a site.
func (stop *Stop) sharesVisit(next *Stop) bool {
	return stop.Kind != policy.Door && !stop.IsPause() && stop.Kind == next.Kind &&
		stop.SiteName == next.SiteName && samePlace(stop.Place, next.Place)
}
