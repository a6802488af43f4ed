package alns

import (
	"fmt"
	"math"
)

// Emec follows Emeç, Çatay and Bozkaya (2016), with their tuned parameters.
func Emec(a *search) {
	a.segment = 100
	a.reaction = 0.1
	a.scores = [...]float64{newBest: 20, better: 16, accepted: 13, rejected: 0}
	a.restartAfter = 4000
	a.threshold = a.annealing(0.05, math.Pow(0.9998, 25000))
	a.removeBetween(0.1, 30, 0.4, 60)

	const worstBias, shawBias = 3, 6
	worst := func(bias float64, key func(int32) float64) func() {
		return func() { a.removeWorst(bias, key) }
	}
	shaw := func(distance, start, trip, size float64) func() {
		return func() { a.removeRelated(shawBias, true, a.shaw(distance, start, trip, size)) }
	}
	var routes, zonings, noises wheel
	inZones := func(run func()) func() { return a.after(&zonings, run) }
	noisy := func(insert func()) func() { return a.after(&noises, insert) }
	a.removals = a.addWheel(
		op("remove random", a.removeRandom),
		op("remove worst-distance", worst(worstBias, a.legsAround)),
		op("remove worst-time", worst(worstBias, a.slack)),
		op("remove shaw", shaw(9, 3, 5, 2)),
		op("remove proximity", shaw(1, 0, 0, 0)),
		op("remove time", shaw(0, 1, 0, 0)),
		op("remove demand", shaw(0, 0, 0, 1)),
		op("remove historical", worst(alwaysFirst, a.regression)),
		op("remove neighbourhood", worst(alwaysFirst, a.meanLegSaved)),
		op("remove node-neighbourhood", func() { a.removeRelated(alwaysFirst, false, a.model.Networks[0].Distance) }),
		op("remove route", func() { a.spin(routes) }),
		op("remove zone", inZones(a.removeZones)),
		op("remove route-neighbourhood", a.removeBesideTrips),
	)
	a.insertions = a.addWheel(
		op("insert greedy", noisy(a.byRegret(1))),
		op("insert regret-2", noisy(a.byRegret(2))),
		op("insert regret-3", noisy(a.byRegret(3))),
		op("insert regret-4", noisy(a.byRegret(4))),
		op("insert regret-m", noisy(a.byRegret(math.MaxInt))),
		op("insert zone", noisy(inZones(a.insertInZones))),
		op("insert new-routes", noisy(func() { a.insertOpening(0.2, 2) })),
	)
	routes = a.addWheel(
		op("route single", func() {
			a.count = 1
			a.removeGroups(byTrip, a.atRandom, true)
		}),
		op("route multiple", func() { a.removeGroups(byTrip, a.atRandom, true) }),
	)
	for _, z := range layZonings(a.model, a.scales.points) {
		zonings = append(zonings, op("zones "+z.name, func() { a.zoning = z }))
	}
	a.addWheel(zonings...)
	noise := func(cost float64) float64 {
		return max(cost+0.025*a.scales.costliestLeg*(2*a.random.Fraction()-1), 0)
	}
	noises = a.addWheel(op("noise off", func() {}), op("noise on", func() { a.noise = noise }))
	a.restarts = a.addWheel(op("restart greedy", a.byRegret(1)), op("restart regret-2", a.byRegret(2)))
	if a.model.Has.Pickups {
		a.addVendorRules(0.35)
	}
}

// JallerPahwa follows Jaller and Pahwa (2023). Their report gives no parameters, so these are ours.
func JallerPahwa(a *search) {
	a.segment = 100
	a.reaction = 0.1
	a.scores = [...]float64{newBest: 15, better: 10, accepted: 3, rejected: 0}
	a.polishEvery = 500
	a.threshold = a.annealing(0.01, 0.002)
	a.removeBetween(0.1, 4, 0.4, 60)

	groups := func(kind grouping, setKeys func([]group)) func() {
		return func() { a.removeGroups(kind, setKeys, kind != byTrip) }
	}
	a.removals = a.addWheel(
		op("remove random-customer", a.removeRandom),
		op("remove related-customer", func() { a.removeRelated(alwaysFirst, false, a.unrelatedness) }),
		op("remove worst-customer", func() { a.removeWorst(alwaysFirst, a.detourCost) }),
		op("remove random-route", groups(byTrip, a.atRandom)),
		op("remove related-route", groups(byTrip, a.byRelatedness)),
		op("remove worst-route", groups(byTrip, byUse)),
		op("remove random-vehicle", groups(byVehicle, a.atRandom)),
		op("remove related-vehicle", groups(byVehicle, a.byRelatedness)),
		op("remove worst-vehicle", groups(byVehicle, byUse)),
		op("remove random-facility", groups(byFacility, a.atRandom)),
		op("remove related-facility", a.removeNearFacility),
		op("remove worst-facility", groups(byFacility, byUse)),
	)
	noise := func(cost float64) float64 { return cost * (0.8 + 0.4*a.random.Fraction()) }
	perturbed := func(insert func()) func() {
		return func() {
			a.noise = noise
			insert()
		}
	}
	a.insertions = a.addWheel(
		op("insert best-precise", a.insertInTurn),
		op("insert best-perturb", perturbed(a.insertInTurn)),
		op("insert greedy-precise", a.byRegret(1)),
		op("insert greedy-perturb", perturbed(a.byRegret(1))),
		op("insert regret-2", a.byRegret(2)),
		op("insert regret-3", a.byRegret(3)),
	)
	a.localSearches = a.addWheel(
		op("improve move-customer", a.moveCustomer),
		op("improve move-facility", a.moveFacility),
		op("improve intra-opt", a.intraOpt),
		op("improve inter-opt", a.interOpt),
		op("improve swap-customer", a.swapCustomers),
		op("improve swap-facility", a.swapFacilities),
	)
}

// Saker follows Saker, Eltawil and Ali (2023). They give no scores, decay or threshold, so those are ours.
func Saker(a *search) {
	m := a.model
	a.segment = 1
	a.reaction = 0.2
	a.scores = [...]float64{newBest: 25, better: 5, accepted: 1, rejected: 0}
	a.threshold = a.recordToRecord(0.02)
	a.removeBetween(0.05, math.MaxInt, 0.05, math.MaxInt)

	var removals wheel
	for percent := 5; percent <= 25; percent += 5 {
		removals = append(removals, op(fmt.Sprintf("remove random-%d%%", percent), func() {
			a.count = max(m.OrderCount()*percent/100, min(percent/5, m.OrderCount()))
			a.removeRandom()
		}))
	}
	strings := op("remove strings", func() { a.mover.RemoveStrings(a.evaluator.RandomOrder()) })
	a.removals = a.addWheel(append(removals, strings)...)

	// The locker weight makes every option look one typical leg cheaper.
	lockerWeights := make([]float64, len(m.Nodes))
	leg := a.state.TypicalLeg()
	for v := int(m.EndOrder); v < len(m.Nodes); v++ {
		lockerWeights[v] = -leg
	}
	a.insertions = a.addWheel(
		op("insert greedy", a.insertInTurn),
		op("insert locker-weighted", func() {
			a.evaluator.Bias = lockerWeights
			a.insertInTurn()
		}),
	)
}

// SakerHillClimbing is Saker, but accepts no worse plan.
func SakerHillClimbing(a *search) {
	Saker(a)
	a.threshold = hillClimbing
}

// removeBetween sets the size of a removal, as a share of the orders with a cap.
func (a *search) removeBetween(low float64, lowCap int, high float64, highCap int) {
	n := a.model.OrderCount()
	a.fewest = max(min(int(low*float64(n)), lowCap), 1)
	a.most = max(min(int(high*float64(n)), highCap), a.fewest, min(n, 4))
}

// after returns an operation that spins a wheel, which may be filled in later, and then runs.
func (a *search) after(w *wheel, run func()) func() {
	return func() {
		a.spin(*w)
		run()
	}
}
