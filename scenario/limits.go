package scenario

// Limits on input. Each is far above real use, and stops a slip before it eats the machine.
const (
	maxCells        = 100_000
	maxDays         = 1_000_000 // in one replication, and replications in one cell
	maxOrdersPerDay = 100_000
	maxParcels      = 1_000_000 // in one order
	maxVehicles     = 100_000   // in one fleet
	maxDecisions    = 2880      // in one day
	maxLocations    = 10_000    // in a matrix
	maxCarried      = 100       // robots or drones on one vehicle
	maxBlocks       = 40_000    // in a siting grid
	maxCentres      = 500
	maxTrucks       = 10_000 // of one carrier
	maxDelayDays    = 365
	maxCoordinate   = 1e8
)
