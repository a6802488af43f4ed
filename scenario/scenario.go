// Package scenario turns TOML and data files into checked cells that are ready to simulate.
//
// Whatever units the files use, distances here are kilometres, times are seconds (after
// midnight, for a time of day) and masses are kilograms. A limit that does not bind is +Inf.
// Everything that [Load] returns is read-only, and safe for concurrent use.
package scenario

import (
	"math"
	"time"

	"github.com/lastmile/lastmile/scenario/internal/order"
)

// A Scenario is all that is known before the first simulated order arrives, under one strategy.
// It holds no order of the simulated days, so a policy may see all of it.
type Scenario struct {
	Name       string `digest:"-"`
	Calendar   Calendar
	Travel     *Travel
	Strategy   Strategy
	Vendors    []Vendor
	Collection Collection
	Prices     Prices
	Search     Search
	Traffic    Traffic
	Doorstep   Doorstep
	Grid       Emissions // per kWh

	// OnTime is the share of the windows and closing times that plans leave room to keep. At 0 they use mean times.
	OnTime float64

	demand   *drawnDemand // nil without [demand]
	history  [][]Order    // nil unless the orders file has one
	pastDays int          // to draw instead
	pastSeed uint64
}

// A Calendar sets the days, and the decisions within each.
type Calendar struct {
	Days         int
	Replications int
	Start, End   float64
	Slot         float64

	// Open lets the last day leave orders over, charged by what they add to a day of StandIn orders.
	Open    bool
	StandIn StandIn
}

// StandIn shapes a day of stand-in orders: Grid by Grid of them, scaled by the mean of the
// lowest share Keep of the history's spare capacities.
type StandIn struct {
	Grid int
	Keep float64
}

// Decisions returns the times of a day's decisions.
func (c Calendar) Decisions() []float64 {
	var times []float64
	for k := 0.0; c.Start+k*c.Slot < c.End; k++ {
		times = append(times, c.Start+k*c.Slot)
	}
	return times
}

// Seen returns the first decision at or after the time placed, or +Inf if the day has none left.
func (c Calendar) Seen(placed float64) float64 {
	if seen := c.Start + max(math.Ceil((placed-c.Start)/c.Slot), 0)*c.Slot; seen < c.End {
		return seen
	}
	return math.Inf(1)
}

// Prices are the costs that belong to no vehicle or facility.
type Prices struct {
	Currency  string
	Emissions Emissions // per kg
	Delay     float64   // per order and day that it waits
	Excess    float64   // per parcel that is not served
	Late      float64   // per hour of each late order
}

// Emissions holds a figure for each pollutant.
type Emissions struct{ CO2, CO, NOx, PM float64 }

// Cost returns what these masses cost at the given prices.
func (e Emissions) Cost(prices Emissions) float64 {
	return e.CO2*prices.CO2 + e.CO*prices.CO + e.NOx*prices.NOx + e.PM*prices.PM
}

// Search is the optimiser's budget and method.
type Search struct {
	Effort    float64       // scales the iterations of every solve
	TimeLimit time.Duration // per decision, instead of Effort; 0 if not set
	Method    string
}

// An Order is a delivery to one place, a collection from it, or both.
type Order struct {
	ID      string
	Place   Place
	Parcels int     // to deliver; 0 only if it has PickupParcels
	Service float64 // on top of the vehicle's stop time

	Day      int // on which it is placed, from 1
	Placed   float64
	MaxDelay int // days that it may wait

	// Service starts within this window. Unless it is Dated, these are times of day that hold on
	// whichever day the order is delivered. If it is, they count from the midnight that begins Day,
	// and can pass 24 hours by many days. [Order.Window] gives the window on any day.
	Earliest, Latest float64
	Dated            bool

	Willing bool   // to collect it from a point
	Items   []Item // premium products, on top of the parcels

	PickupParcels int // to collect at the door, and bring back to the facility

	// These are of all its parcels, in both directions. Each parcel has an equal share.
	WeightKg, VolumeL float64
}

// AllParcels returns the parcels that serving the order moves, in both directions.
func (o Order) AllParcels() int { return o.Parcels + o.PickupParcels }

// Bulk returns the weight and the volume of so many of the order's parcels.
func (o Order) Bulk(parcels int) (kg, litres float64) {
	share := float64(parcels) / float64(max(o.AllParcels(), 1))
	return share * o.WeightKg, share * o.VolumeL
}

// Window returns the order's window in seconds after the midnight that begins the given day.
// A dated window that opened on an earlier day opens at 0. One that closed then has a negative latest.
func (o Order) Window(day int) (earliest, latest float64) {
	if !o.Dated {
		return o.Earliest, o.Latest
	}
	waited := float64(day-o.Day) * order.SecondsPerDay
	return max(o.Earliest-waited, 0), o.Latest - waited
}

// A Vehicle is a type of vehicle.
type Vehicle struct {
	Name      string
	Capacity  float64 // parcels
	MaxWeight float64 // kg
	MaxVolume float64 // litres
	Speed     float64 // km/h; on a map its top speed, and otherwise unused where travel has durations
	Range     float64 // on a full charge
	Shift     float64
	MaxTrips  float64
	Flies     bool   // as a carrier, it goes in a straight line
	Profile   string // on a map: "car", "bicycle" or "foot"; empty means "car"

	TrafficShare float64 // how much of the traffic it feels, from 0 to 1

	StopTime   float64
	LoadTime   float64 // per parcel
	RefuelTime float64 // for the whole range
	Break      Break
	KWhPerKm   float64

	CostPerKm       float64
	CostPerHour     float64
	OvertimePerHour float64   // on top of that, past its shift or the calendar's end
	FixedCost       float64   // per day owned
	RentalCost      float64   // per day, for each beyond those owned; +Inf if there are no more
	Emissions       Emissions // per km
}

// A Break is a driver's rest: one that Lasts so long is due After each stretch of work. The zero Break never is.
type Break struct{ After, Lasts float64 }

// Holds returns how many of an order's parcels the vehicle can carry at once.
func (v *Vehicle) Holds(o *Order) float64 {
	parcels := v.Capacity
	kg, litres := o.Bulk(1)
	if kg > 0 {
		parcels = min(parcels, math.Floor(v.MaxWeight/kg+1e-9))
	}
	if litres > 0 {
		parcels = min(parcels, math.Floor(v.MaxVolume/litres+1e-9))
	}
	return parcels
}

// Refuelling returns the time that the vehicle needs at its base to regain km of its range.
func (v *Vehicle) Refuelling(km float64) float64 { return v.RefuelTime * km / v.Range }
