// Package optimize turns a routing [Problem] into a [Solution].
//
// It knows no units: use any, consistently. Times are resolved to 2^-24 of a unit, in the
// plan's favour, so a checker should allow that much for each leg and stop.
//
// This package holds the public types, and checks and translates them. The search itself is in the
// packages under internal, which docs/optimiser.md describes.
package optimize

import "math"

// A Problem is a set of orders and the means to deliver them. [Solve] does not change it.
type Problem struct {
	// Travel holds one entry for each way of moving. All entries number their places alike.
	Travel     []Travel
	Facilities []Facility
	Fleets     []Fleet
	Orders     []Order
	Sites      []Site
	Chargers   []Charger

	// A trip that cannot put off its loading until Cutoff pays the UrgentCost of its orders,
	// unless its fleet is Patient.
	Cutoff float64

	// OnTime is the share of the windows, and of the returns by a fleet's End, that a plan should keep when times
	// vary as its fleets' Traffic says. An order that cannot have that margin is served on mean times.
	// At one half or less, and so at 0, the plan is made on mean times.
	OnTime float64

	// With SharedStops, consecutive door stops at one Place pay one StopTime.
	// Each keeps its own window and Service.
	SharedStops bool
}

// A Limit is an upper bound. The zero Limit does not bind.
type Limit struct {
	value float64
	set   bool
}

// AtMost returns the Limit v. Positive infinity does not bind.
func AtMost(v float64) Limit {
	if math.IsInf(v, 1) {
		return Limit{}
	}
	return Limit{v, true}
}

// Value returns the bound, or positive infinity if there is none.
func (l Limit) Value() float64 {
	if !l.set {
		return math.Inf(1)
	}
	return l.value
}

// A Bulk is how heavy and how large some goods are.
type Bulk struct{ Weight, Volume float64 }

// A Facility is where trips load, start and end.
type Facility struct {
	Place       int
	Capacity    Limit   // on the size of all orders that pass through
	OpeningCost float64 // paid if any order passes through
	Suppliers   []int   // every facility upstream, through which this one's orders pass too
}

// A Fleet is a number of identical vehicles at one facility.
type Fleet struct {
	Facility int
	Travel   int     // index into Problem.Travel
	Pace     float64 // time per unit of distance; unused if the Travel has Durations

	Traffic *Traffic // nil if its times never vary

	Count    Limit // vehicles
	Capacity Limit // size aboard, on every leg
	Range    Limit // distance on a full charge, which every trip leaves with
	MaxTrips Limit // trips of one vehicle

	// These limit the Bulk aboard on every leg. They may be passed by rounding: one part in 10^12.
	MaxWeight Limit
	MaxVolume Limit

	Start float64 // earliest loading: a busy vehicle starts late
	End   Limit   // latest return
	Shift Limit   // on paid time, which runs from the first loading to the last return

	// BreakAfter limits each stretch of work: from the first loading or the end of a break, to the start of the
	// next break or the last return. A break takes BreakLasts, is paid, and counts towards the Shift. It is a
	// [Pause], or so long a time at the facility between a return (or Since) and the next loading.
	BreakAfter Limit
	BreakLasts float64
	RestedAt   float64 // when an OnDuty vehicle's current stretch began; at most Start

	// These three bind only at launch stops, which are the Sites that have Carriers.
	//
	// MaxSorties limits the sum of Option.Sorties over a vehicle's whole route. Where it is set, the sorties
	// of a visit go to the carriers in strict rotation, so that each carrier keeps within its share.
	MaxSorties Limit
	// SortieShift limits the time from a vehicle's arrival at its first launch stop until it leaves its last.
	// It holds if each trip loads at its Load and is driven as early as it can be.
	SortieShift Limit
	// SortiesEnd is the time by which a vehicle must have left its last launch stop.
	SortiesEnd Limit

	Patient bool // its trips never pay an UrgentCost
	NoDoor  bool // it hands orders over only at Sites

	// An OnDuty vehicle's paid time, if it is used, runs from Since instead. Since is at most Start.
	OnDuty bool
	Since  float64

	LoadTime   float64 // per unit of size
	StopTime   float64 // per stop, on top of the order's Service
	RefuelTime float64 // between two trips, per unit of range that the vehicle lacks

	FixedCost    float64 // per vehicle used
	DistanceCost float64
	TimeCost     float64 // per unit of paid time
	Energy       float64 // per unit of distance; only for a Charger's Cost
}

// An Order is one delivery, one collection, or both at one stop.
type Order struct {
	Place   int
	Size    int
	Service float64

	Bulk Bulk // of what is delivered, apart from its Pickups

	// Collect is the size that comes aboard at the order's stop, after the delivery, and rides to the facility.
	// Size may then be 0. It takes no loading time, and neither fills nor opens a facility.
	Collect     int
	CollectBulk Bulk

	// Service starts between Earliest and Latest.
	Earliest float64
	Latest   Limit

	// The loading of the order's trip starts between Release and LatestLoad.
	Release    float64
	LatestLoad Limit

	UrgentCost float64 // may be negative

	// Sources lists the facilities that may serve the order. If it is nil, all may.
	Sources []Source

	// An Optional order may be left out at a cost of Prize. Any other order is left out only
	// if no room is found, and then as little Size and Collect as possible is.
	Optional bool
	Prize    float64

	Options []Option // where it may be handed over instead of at its Place
	Pickups []Pickup // what the same trip must collect before the delivery
}

// A Site is a place where one visit serves several orders: a locker, a vendor, or a stop from
// which carriers such as drones go out. Consecutive stops at a Site are one visit.
type Site struct {
	Place    int
	Capacity Limit   // on the Space of the options taken
	Setup    float64 // per visit, on top of one StopTime
	Carriers int     // that serve options at the same time; with any, the site is a launch stop
	Fleets   []int   // that may stop here; nil means all

	// A visit starts between Earliest and Latest.
	Earliest float64
	Latest   Limit
}

// An Option is a way to hand an order over at a Site. Its times replace the order's own.
type Option struct {
	Site    int
	Cost    float64
	Space   int
	Sorties int     // 0 means 1; each goes to the first of the Site's Carriers that is free
	Service float64 // per sortie

	// Recharge is how long a carrier needs after each of these sorties, at a launch stop, before its next.
	// The vehicle may leave when all carriers are back. They recharge as it drives, so the leg after
	// the visit takes at least until all are charged.
	Recharge float64

	Earliest float64
	Latest   Limit
}

// A Pickup is a part of an order that any one of some Sites supplies. Its Size is on top of the order's.
type Pickup struct {
	Size  int
	Sites []int
}

// A Source is a facility that may serve an order, and its terms.
type Source struct {
	Facility int
	Cost     float64
	Release  float64 // applies if it is later than the order's own
}
