package optimize

import (
	"fmt"
	"math"
)

func newAdaptive(s *state, b *budget, method string) *adaptive {
	a := &adaptive{state: s, budget: b}
	a.survey()
	switch method {
	case "emec":
		a.asEmec()
	case "jaller-pahwa":
		a.asJallerPahwa()
	default:
		a.asSaker(method == "saker-hill-climbing")
	}
	return a
}

// removeBetween sets the size of a removal, as a share of the orders with a cap.
func (a *adaptive) removeBetween(low float64, lowCap int, high float64, highCap int) {
	n := a.orders()
	a.fewest = max(min(int(low*float64(n)), lowCap), 1)
	a.most = max(min(int(high*float64(n)), highCap), a.fewest, min(n, 4))
}

// asEmec follows Emeç, Çatay and Bozkaya (2016), with their tuned parameters.
func (a *adaptive) asEmec() {
	a.segment, a.reaction, a.scores, a.restartAfter = 100, 0.1, [...]float64{20, 16, 13, 0}, 4000
	a.threshold = a.annealing(0.05, math.Pow(0.9998, 25000))
	a.removeBetween(0.1, 30, 0.4, 60)
	const worstBias, shawBias = 3, 6
	worst := func(bias float64, key func(int32) float64) func() { return func() { a.removeWorst(bias, key) } }
	shaw := func(distance, start, trip, size float64) func() {
		return func() { a.removeRelated(shawBias, true, a.shaw(distance, start, trip, size)) }
	}
	var routes, zonings, noises wheel
	a.removals = a.wheel(
		op("remove random", a.removeRandom),
		op("remove worst-distance", worst(worstBias, a.legsAround)),
		op("remove worst-time", worst(worstBias, a.slack)),
		op("remove shaw", shaw(9, 3, 5, 2)),
		op("remove proximity", shaw(1, 0, 0, 0)),
		op("remove time", shaw(0, 1, 0, 0)),
		op("remove demand", shaw(0, 0, 0, 1)),
		op("remove historical", worst(math.Inf(1), a.regression)),
		op("remove neighbourhood", worst(math.Inf(1), a.meanLegSaved)),
		op("remove node-neighbourhood", func() { a.removeRelated(math.Inf(1), false, a.network.distance) }),
		op("remove route", func() { a.spin(routes) }),
		op("remove zone", func() { a.spin(zonings); a.removeZones() }),
		op("remove route-neighbourhood", a.removeBesideTrips),
	)
	noisy := func(insert func()) func() { return func() { a.spin(noises); insert() } }
	a.insertions = a.wheel(
		op("insert greedy", noisy(a.byRegret(1))),
		op("insert regret-2", noisy(a.byRegret(2))),
		op("insert regret-3", noisy(a.byRegret(3))),
		op("insert regret-4", noisy(a.byRegret(4))),
		op("insert regret-m", noisy(a.byRegret(math.MaxInt))),
		op("insert zone", noisy(func() { a.spin(zonings); a.insertInZones() })),
		op("insert new-routes", noisy(func() { a.insertOpening(0.2, 2) })),
	)
	routes = a.wheel(
		op("route single", func() { a.count = 1; a.removeUnits(byTrip, a.atRandom, true) }),
		op("route multiple", func() { a.removeUnits(byTrip, a.atRandom, true) }),
	)
	for k, name := range []string{"horizontal", "vertical", "right-sided", "left-sided"} {
		zonings = append(zonings, op("zones "+name, func() { a.zoning = k }))
	}
	a.wheel(zonings...)
	shaken := func(cost float64) float64 { return max(cost+0.025*a.memory.dearestLeg*(2*a.random.unit()-1), 0) }
	noises = a.wheel(op("noise off", func() {}), op("noise on", func() { a.noise = shaken }))
	a.restarts = a.wheel(op("restart greedy", a.byRegret(1)), op("restart regret-2", a.byRegret(2)))
	if a.pickups {
		a.addVendorRules(0.35)
	}
}

// asJallerPahwa follows Jaller and Pahwa (2023). Their report gives no parameters, so these are ours.
func (a *adaptive) asJallerPahwa() {
	a.segment, a.reaction, a.scores, a.polishEvery = 100, 0.1, [...]float64{15, 10, 3, 0}, 500
	a.threshold = a.annealing(0.01, 0.002)
	a.removeBetween(0.1, 4, 0.4, 60)
	removals := wheel{
		op("remove random-customer", a.removeRandom),
		op("remove related-customer", func() { a.removeRelated(math.Inf(1), false, a.unrelatedness) }),
		op("remove worst-customer", func() { a.removeWorst(math.Inf(1), a.detourCost) }),
	}
	for kind, name := range []string{byTrip: "route", byVehicle: "vehicle", byFacility: "facility"} {
		whole, related := kind != byTrip, a.removeNearFacility
		if kind != byFacility {
			related = func() { a.removeUnits(kind, a.byRelatedness, whole) }
		}
		removals = append(removals,
			op("remove random-"+name, func() { a.removeUnits(kind, a.atRandom, whole) }),
			op("remove related-"+name, related),
			op("remove worst-"+name, func() { a.removeUnits(kind, byUse, whole) }))
	}
	a.removals = a.wheel(removals...)
	shaken := func(cost float64) float64 { return cost * (0.8 + 0.4*a.random.unit()) }
	perturbed := func(insert func()) func() { return func() { a.noise = shaken; insert() } }
	a.insertions = a.wheel(
		op("insert best-precise", a.insertInTurn), op("insert best-perturb", perturbed(a.insertInTurn)),
		op("insert greedy-precise", a.byRegret(1)), op("insert greedy-perturb", perturbed(a.byRegret(1))),
		op("insert regret-2", a.byRegret(2)), op("insert regret-3", a.byRegret(3)),
	)
	a.localSearches = a.wheel(
		op("improve move-customer", a.moveCustomer), op("improve move-facility", a.moveFacility),
		op("improve intra-opt", a.intraOpt), op("improve inter-opt", a.interOpt),
		op("improve swap-customer", a.swapCustomers), op("improve swap-facility", a.swapFacilities),
	)
}

// asSaker follows Saker, Eltawil and Ali (2023). They give no scores, decay or threshold, so those are ours.
func (a *adaptive) asSaker(climbing bool) {
	a.segment, a.reaction, a.scores = 1, 0.2, [...]float64{25, 5, 1, 0}
	if a.threshold = a.recordToRecord(0.02); climbing {
		a.threshold = hillClimbing
	}
	a.removeBetween(0.05, math.MaxInt, 0.05, math.MaxInt)
	var removals wheel
	for percent := 5; percent <= 25; percent += 5 {
		removals = append(removals, op(fmt.Sprintf("remove random-%d%%", percent), func() {
			a.count = max(a.orders()*percent/100, min(percent/5, a.orders()))
			a.removeRandom()
		}))
	}
	a.removals = a.wheel(append(removals, op("remove strings", func() { a.ruin(a.randomOrder()) }))...)
	bonus := a.typicalLeg()
	a.insertions = a.wheel(op("insert greedy", a.insertInTurn), op("insert locker-weighted", func() {
		a.siteBonus = bonus
		a.insertInTurn()
		a.siteBonus = 0
	}))
}
