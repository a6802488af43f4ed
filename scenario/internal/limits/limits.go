// Package limits bounds the size of the input, for the keys and the data files alike.
package limits

// Limits on input. Each is far above real use, and stops a slip before it eats the machine.
const (
	Cells        = 100_000
	Uncertain    = 100       // inputs with a range
	Days         = 1_000_000 // in one replication, and replications in one cell
	OrdersPerDay = 100_000
	Parcels      = 1_000_000 // in one order
	Bulk         = 1e6       // kg or litres in one order
	Vehicles     = 100_000   // in one fleet
	Decisions    = 2880      // in one day
	Locations    = 10_000    // in a matrix
	Carried      = 100       // robots or drones on one vehicle
	Blocks       = 40_000    // in a siting grid
	Centres      = 500
	Trucks       = 10_000 // of one carrier
	DelayDays    = 365
	Coordinate   = 1e8
)
