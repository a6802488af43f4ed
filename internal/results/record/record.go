// Package record defines the rows of the result tables. A tag names a field's column. NaN, an empty
// string and, with the option nullzero, a zero are stored as null.
package record

import "math"

// A Unit is all that one piece of work adds to the tables: a day, or a run of linked days.
type Unit struct {
	Layout     int            // see Upgrade
	Design     string         // what the design chose, in words
	Reasons    map[string]int // parcels unserved, by reason
	Days       []Day
	Trips      []Trip
	Stops      []Stop
	Orders     []Order
	Facilities []Facility
	Legs       []Leg // only on a map
}

// When names a simulated day.
type When struct {
	Replication int `col:"replication"`
	Day         int `col:"day"`
}

// A Place has whichever coordinates the scenario uses.
type Place struct {
	X        float64 `col:"x_km"`
	Y        float64 `col:"y_km"`
	Lat      float64 `col:"lat"`
	Lon      float64 `col:"lon"`
	Location string  `col:"location"`
}

// PlaceAt returns the Place at x and y, which are km, or longitude and latitude if it is geographic.
func PlaceAt(x, y float64, location string, geographic bool) Place {
	if none := math.NaN(); geographic {
		return Place{none, none, y, x, location}
	}
	return Place{x, y, math.NaN(), math.NaN(), location}
}

// A Day is the ledger of one day.
type Day struct {
	When
	Orders   int `col:"orders"`
	Parcels  int `col:"parcels"`
	Served   int `col:"served_parcels"`
	Unserved int `col:"unserved_parcels"`
	Deferred int `col:"deferred_parcels"`

	Cost         float64 `col:"cost"`
	Fixed        float64 `col:"cost_fixed"`
	Operating    float64 `col:"cost_operating"`
	Emissions    float64 `col:"cost_emissions"`
	Labour       float64 `col:"cost_labour"`
	Running      float64 `col:"cost_distance"`
	Supply       float64 `col:"cost_supply"`
	Compensation float64 `col:"cost_compensation"`
	Delay        float64 `col:"cost_delay"`
	Excess       float64 `col:"cost_excess"`
	LeftOver     float64 `col:"cost_left_over"`
	Overtime     float64 `col:"cost_overtime"`
	Lateness     float64 `col:"cost_lateness"`
	Zones        float64 `col:"cost_zones"`
	Charging     float64 `col:"cost_charging"`

	Km         float64 `col:"distance_km"`
	SupplyKm   float64 `col:"supply_km"`
	CarrierKm  float64 `col:"carrier_km"`
	CustomerKm float64 `col:"customer_km"`
	CO2        float64 `col:"co2_kg"`
	CO         float64 `col:"co_kg"`
	NOx        float64 `col:"nox_kg"`
	PM         float64 `col:"pm_kg"`

	Vehicles   int     `col:"vehicles"`
	Owned      int     `col:"owned"`
	Rented     int     `col:"rented"`
	Trips      int     `col:"trips"`
	PaidHours  float64 `col:"paid_h"`
	LoadFactor float64 `col:"load_factor"`
	Delivered  int     `col:"delivered_orders"`
	MeanWait   float64 `col:"mean_wait_s"`

	LateOrders     int     `col:"late_orders"`
	LateTrips      int     `col:"late_trips"`
	FailedAttempts int     `col:"failed_attempts"`
	OvertimeHours  float64 `col:"overtime_h"`

	Collected  int     `col:"collected_parcels"`
	KWh        float64 `col:"energy_kwh"`
	ChargedKWh float64 `col:"charged_kwh"`
	QueueHours float64 `col:"charger_wait_h"`
	GridCO2    float64 `col:"grid_co2_kg"`
	GridCO     float64 `col:"grid_co_kg"`
	GridNOx    float64 `col:"grid_nox_kg"`
	GridPM     float64 `col:"grid_pm_kg"`

	Disruption string `col:"disruption"`
	Extra
}

// Extra is what disruptions added to a day, against the same day without any.
type Extra struct {
	ExtraCost     float64 `col:"extra_cost"`
	ExtraLate     float64 `col:"extra_late_parcels"`
	ExtraUnserved float64 `col:"extra_unserved_parcels"`
	ExtraDeferred float64 `col:"extra_deferred_parcels"`
}

// A Trip is one round of a vehicle.
type Trip struct {
	When
	Vehicle     int     `col:"vehicle"`
	VehicleType string  `col:"vehicle_type"`
	Role        string  `col:"role"`
	CarriedBy   int     `col:"carried_by,nullzero"`
	Rented      bool    `col:"rented"`
	Facility    string  `col:"facility"`
	Trip        int     `col:"trip"`
	Commit      float64 `col:"commit_s"`
	Load        float64 `col:"load_s"`
	Depart      float64 `col:"depart_s"`
	Return      float64 `col:"return_s"`
	Parcels     int     `col:"parcels"`
	Km          float64 `col:"distance_km"`
	Place

	PlannedReturn float64 `col:"planned_return_s"`
}

// A Stop is one order at one stop.
type Stop struct {
	When
	Vehicle int     `col:"vehicle"`
	Trip    int     `col:"trip"`
	Seq     int     `col:"seq"`
	Order   string  `col:"order"`
	Kind    string  `col:"kind"`
	Site    string  `col:"site"`
	Product string  `col:"product"`
	Parcels int     `col:"parcels"`
	Arrive  float64 `col:"arrive_s"`
	Start   float64 `col:"start_s"`
	Leave   float64 `col:"leave_s"`
	Place

	PlannedArrive float64 `col:"planned_arrive_s"`
	Late          float64 `col:"late_s"`
	ChargedKm     float64 `col:"charged_km,nullzero"`
}

// An Order is one order and what became of it. Its day is that on which it was placed.
type Order struct {
	When
	Order string `col:"order"`
	Place
	Parcels     int     `col:"parcels"`
	Placed      float64 `col:"placed_s"`
	Earliest    float64 `col:"earliest_s"`
	Latest      float64 `col:"latest_s"`
	MaxDelay    int     `col:"max_delay_days"`
	Products    string  `col:"products"`
	Outcome     string  `col:"outcome"`
	Reason      string  `col:"reason"`
	DeliveryDay int     `col:"delivery_day,nullzero"`
	Delivery    float64 `col:"delivery_s"`

	PickupParcels int     `col:"pickup_parcels"`
	WeightKg      float64 `col:"weight_kg,nullzero"`
	VolumeL       float64 `col:"volume_l,nullzero"`
}

// A Facility is one day of a facility, a point or a vendor.
type Facility struct {
	When
	Facility string `col:"facility"`
	Kind     string `col:"kind"`
	Place
	Parcels int    `col:"parcels"`
	Owned   int    `col:"owned"`
	Rented  int    `col:"rented"`
	Fleet   string `col:"fleet"`
}
