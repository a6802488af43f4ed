package scenario

import (
	"math"
	"slices"
)

// A Strategy is what the operator owns.
type Strategy struct {
	Name        string     `digest:"-"`
	Description string     `digest:"-"` // for the report
	Facilities  []Facility // those that the fleets name, and their suppliers
	Fleets      []Fleet
	Points      []Point
	Chargers    []Charger
	Nearest     bool // assign = "nearest"
	Routed      bool // supply = "routed"
}

// A Facility is a depot or hub.
type Facility struct {
	Name      string
	Place     Place
	Capacity  float64 // parcels a day
	Reach     float64
	FixedCost float64 // per day
	Optional  bool    // the design decides whether it opens

	Supplier     int      // index in the strategy's Facilities, or -1
	Candidates   []int    // for Supplier, if the design is to choose
	SuppliedBy   *Vehicle // nil without a Supplier
	HandlingTime float64  // from a feeder's arrival until its parcels can be loaded
}

// A Point is a locker or a shop at which customers collect their orders.
type Point struct {
	Name      string
	Place     Place
	Capacity  float64 // compartments
	Reach     float64
	FixedCost float64 // per day
	Optional  bool

	Compensation      float64 // per order
	CompensationPerKm float64 // from the customer to the point, one way

	SetupTime     float64 // per visit, on top of the vehicle's stop time
	ServiceTime   float64 // per order, instead of the order's own
	Opens, Closes float64
}

// A Fleet is the vehicles of one type at one facility.
type Fleet struct {
	Facility int // index in the strategy's Facilities
	Vehicle  *Vehicle

	// Counts holds the vehicles owned: one figure for all days, or one for each from the first day
	// of the history. It is nil until the design has sized the fleet.
	Counts []int
	offset int // days of history

	// Each of Pool hired drivers is there on a day with the chance Turnout. Without a pool it is +Inf.
	Pool    float64
	Turnout float64

	// Each vehicle of a mobile hub has Carried robots or drones of the type Carrier.
	Carrier    *Vehicle
	Carried    int
	Supervised int  // how many carriers share one supervisor's wage; 0 means 1
	Door       bool // the vehicle itself may deliver
	stops      []Place
	spacing    float64 // of a grid of stops around anchor, instead
	anchor     Place

	// A Feeder fleet brings parcels from its facility to the hubs that it supplies.
	Feeder bool
}

// Owned returns the number of vehicles owned on a day. The history's days are 0 and below.
// Outside a list of counts, it is their rounded mean.
func (f Fleet) Owned(day int) int {
	if i := f.offset + day - 1; i >= 0 && i < len(f.Counts) {
		return f.Counts[i]
	}
	sum := 0
	for _, n := range f.Counts {
		sum += n
	}
	return int(math.Round(float64(sum) / float64(max(len(f.Counts), 1))))
}

// DayCosts returns what a vehicle costs a day with all that it carries, owned and rented. A rented vehicle
// comes with its carriers. If those have no rent of their own, they cost what owning them does.
func (f Fleet) DayCosts() (owned, rented float64) {
	owned, rented = f.Vehicle.FixedCost, f.Vehicle.RentalCost
	if f.Carrier == nil {
		return owned, rented
	}
	carrierRent := f.Carrier.RentalCost
	if math.IsInf(carrierRent, 1) {
		carrierRent = f.Carrier.FixedCost
	}
	return owned + float64(f.Carried)*f.Carrier.FixedCost, rented + float64(f.Carried)*carrierRent
}

// CarrierWage returns what an hour of one carrier's sorties costs: its share of a supervisor's wage.
func (f Fleet) CarrierWage() float64 { return f.Carrier.CostPerHour / float64(max(f.Supervised, 1)) }

// HiredAtCost returns f with no vehicle owned, and any number for hire at the cost of owning one.
// What such a fleet uses shows how many are worth having.
func (f Fleet) HiredAtCost() Fleet {
	owning, _ := f.DayCosts()
	f.Counts = []int{0}
	f.Vehicle = clonePointer(f.Vehicle)
	f.Vehicle.RentalCost = owning
	if f.Carrier != nil {
		f.Carrier = clonePointer(f.Carrier)
		f.Carrier.RentalCost = 0
	}
	return f
}

// Chain returns a facility's index and then those of its suppliers, nearest first.
func (s *Strategy) Chain(facility int) []int {
	var chain []int
	for ; facility >= 0; facility = s.Facilities[facility].Supplier {
		chain = append(chain, facility)
	}
	return chain
}

// Fed reports whether a facility gets its parcels by feeder trips. Under routed supply, those do
// that have a supplier and supply no other.
func (s *Strategy) Fed(facility int) bool {
	return s.Routed && s.Facilities[facility].Supplier >= 0 &&
		!slices.ContainsFunc(s.Facilities, func(f Facility) bool { return f.Supplier == facility })
}

// Undecided reports whether the strategy leaves a site, a supplier or a count to the design.
func (s *Strategy) Undecided() bool {
	return slices.ContainsFunc(s.Facilities, func(f Facility) bool { return f.Optional || f.Candidates != nil }) ||
		slices.ContainsFunc(s.Points, func(p Point) bool { return p.Optional }) ||
		slices.ContainsFunc(s.Fleets, func(f Fleet) bool { return f.Counts == nil })
}

// SupplyTrip returns the length and driving time of a round trip from a facility's supplier.
func (s *Scenario) SupplyTrip(facility int) (km, seconds float64) {
	f := &s.Strategy.Facilities[facility]
	if f.Supplier < 0 {
		return 0, 0
	}
	from := s.Strategy.Facilities[f.Supplier].Place
	km, seconds = s.Travel.Leg(f.SuppliedBy, from, f.Place)
	kmBack, secondsBack := s.Travel.Leg(f.SuppliedBy, f.Place, from)
	return km + kmBack, seconds + secondsBack
}

// With returns a copy of s under another strategy, whose feeder fleets it makes anew. Feeders are
// hired by the trip, so that like per-parcel supply they cost their distance and hours alone.
func (s *Scenario) With(strategy Strategy) *Scenario {
	fleets := slices.DeleteFunc(slices.Clone(strategy.Fleets), func(f Fleet) bool { return f.Feeder })
	for i, hub := range strategy.Facilities {
		if strategy.Fed(i) && !slices.ContainsFunc(fleets, func(f Fleet) bool { return f.Feeds(hub) }) {
			v := *hub.SuppliedBy
			v.Break = Break{}
			v.FixedCost = 0
			v.RentalCost = 0
			v.MaxTrips = 1
			fleets = append(fleets, Fleet{
				Facility: hub.Supplier, Vehicle: &v, Counts: []int{0}, Pool: unlimited, Feeder: true,
			})
		}
	}
	changed := *s
	changed.Strategy = strategy
	changed.Strategy.Fleets = fleets
	return &changed
}

// Feeds reports whether f is the feeder fleet of a hub.
func (f Fleet) Feeds(hub Facility) bool {
	return f.Feeder && hub.Supplier == f.Facility && hub.SuppliedBy.Name == f.Vehicle.Name
}
