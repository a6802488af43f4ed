package scenario

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/limits"
)

var (
	unlimited  = math.Inf(1)
	kmPerUnits = map[string]float64{"km": 1, "mi": 1.609344, "m": 0.001}
)

// A decoder turns one resolved tree into cells. Later parts read what earlier ones stored.
type decoder struct {
	*files
	dataFaults []error

	kmPerUnit   float64
	currency    string
	calendar    Calendar
	travel      *Travel
	historyDays int
	vehicles    map[string]*Vehicle
	facilities  map[string]facilityEntry
	points      []Point
	chargers    []Charger
	strategies  []Strategy // all of the file's, swept or not
	financed    bool
	workingDays float64
}

func decode(root *config.Node, axes []Axis, shared *files, use *keyUse) ([]*Cell, error) {
	d := &decoder{files: shared}
	top := config.Read(root, "")
	if root.Get("siting") != nil {
		return nil, top.Field("siting").Errorf("makes this a siting study; use `lastmile site`")
	}
	var base Scenario
	common := Cell{Axes: axes, Details: top.Table("output").Field("details").Bool(true), hasher: &shared.hasher}
	base.Name, common.Seed = d.readHead(top)
	d.sweep.Name = base.Name
	calendar := top.Table("calendar")
	d.calendar = readCalendar(calendar)
	travel := top.Table("travel")
	d.travel = d.readTravel(travel)
	d.readFinance(top.Table("finance"))
	d.readVehicles(top.Table("vehicle"))
	d.readFacilities(top.Table("facility"))
	orders, collection := top.Table("orders"), top.Table("collection")
	d.readPoints(top.Table("point"), collection)
	d.readChargers(top.Table("charger"))
	base.Grid = readEmissions(top.Table("grid"), Emissions{}, 0.001)
	vendors, catalogue := d.readVendors(top.Table("vendor"), top.Table("product"), top.Table("premium"))
	base.Vendors = vendors
	base.Collection = d.readCollection(collection)
	common.habits = readHabits(orders, collection, catalogue)
	base.demand = d.readDemand(top.Table("demand"), common.habits)
	d.readOrders(orders, calendar.Field("days"), &base, &common)
	base.Calendar = d.calendar
	base.Travel = d.travel
	base.Prices = Prices{
		Currency: d.currency, Emissions: readEmissions(top.Table("emission_price"), Emissions{}, 1),
		Delay: orders.Field("delay_cost").Amount(0), Excess: orders.Field("excess_cost").Amount(0),
	}
	base.Search = readSearch(top.Table("search"))
	service, doorstep := top.Table("service"), top.Table("doorstep")
	common.Service = readService(service)
	base.OnTime = service.Field("on_time").Between(0.5, 0.9999, 0)
	base.Prices.Late = service.Field("late_cost_per_hour").Amount(0)
	base.Traffic = readTraffic(top.Table("traffic"))
	base.Doorstep = readDoorstep(doorstep)
	common.Disruptions = d.readDisruptions(top.Field("disruption"))
	if d.calendar.Open && base.history == nil && base.demand == nil {
		calendar.Field("horizon").Fail("needs a past to shape its extra day; set orders.history_days, or add [demand]")
	}

	top.Field("uncertain") // a range, like an axis, is checked where its values land
	sweep := top.Table("sweep")
	for _, key := range sweep.Keys() {
		sweep.Field(key) // an axis is checked where its value lands
	}
	strategyTables, design := top.Table("strategy"), top.Table("design")
	strategies := d.readStrategies(strategyTables, sweep.Field("strategy"))
	var policies []Policy
	policies, common.Unswept, common.Design.Policy = readPolicies(
		top.Table("policy"), sweep.Field("policy"), design.Field("policy"))
	common.Design.Days = design.Field("days").Whole(1, 1000, 12)
	d.checkRoads(travel, strategies)
	d.readTrafficZones(top.Table("zone"), d.goesAsPlanned(&base, common.Disruptions))
	if err := errors.Join(top.Err(), errors.Join(d.dataFaults...)); err != nil {
		return nil, err
	}

	d.checkPlausible(travel, &base)
	if err := d.openStreets(root, &common, &base, strategies); err != nil {
		return nil, err
	}
	if d.sweep.vehicles == nil {
		d.sweep.vehicles = d.vehicles
	}

	var cells []*Cell
	for _, strategy := range strategies {
		if err := d.checkSupply(root, &strategy); err != nil {
			return nil, err
		}
		s := base.With(strategy)
		checkDesign(strategyTables.Field(strategy.Name), s)
		checkDoorstep(doorstep, s)
		for _, p := range policies {
			cell := common
			cell.Scenario = s
			cell.Policy = p
			cells = append(cells, &cell)
		}
	}
	checkKeys(use, root, d.strategies, cells)
	return cells, top.Err()
}

// readHead reads the keys that every kind of file starts with.
func (d *decoder) readHead(top *config.Table) (name string, seed uint64) {
	top.Field("format").Whole(1, format, format)
	top.Field("extends")
	d.sweep.Description = top.Field("description").Text("")
	d.readUnits(top.Table("units"))
	return top.Field("name").Text(""), uint64(top.Field("seed").Whole(0, math.MaxInt, 1))
}

func (d *decoder) readUnits(t *config.Table) {
	d.kmPerUnit = kmPerUnits[t.Field("distance").Choice("km", "mi", "m")]
	d.currency = t.Field("currency").Text("")
}

func readCalendar(t *config.Table) Calendar {
	standIn := t.Table("stand_in")
	c := Calendar{
		Days:         t.Field("days").Whole(1, limits.Days, 30),
		Replications: t.Field("replications").Whole(1, limits.Days, 1),
		Start:        t.Field("start").Clock(8 * 3600),
		End:          t.Field("end").Clock(20 * 3600),
		Slot:         t.Field("slot").Duration(3600),
		Open:         t.Field("horizon").Choice("closed", "open") == "open",
		StandIn: StandIn{
			Grid: standIn.Field("grid").Whole(1, 100, 5),
			Keep: standIn.Field("keep").Between(0.01, 1, 0.8),
		},
	}
	if c.End <= c.Start {
		t.Field("end").Fail(
			`is %s, not after the start at %s; for a day that ends past midnight, write a time such as "26:00"`,
			input.FormatClock(c.End), input.FormatClock(c.Start))
	} else if c.End-c.Start > c.Slot*limits.Decisions {
		t.Field("slot").Fail("makes more than the limit of %d decisions a day; lengthen it", limits.Decisions)
	}
	if c.Days*c.Replications > 100*limits.Days {
		t.Field("replications").Fail("makes more than the limit of %d days a cell; lower it", 100*limits.Days)
	}
	return c
}

// searchMethods are the methods of package optimize. A test keeps the two lists alike.
var searchMethods = []string{"default", "jaller-pahwa", "emec", "saker", "saker-hill-climbing"}

func readSearch(t *config.Table) Search {
	s := Search{
		Effort:    t.Field("effort").Between(0, 1e6, 1),
		TimeLimit: time.Duration(t.Field("time_limit").Duration(0) * float64(time.Second)),
		Method:    t.Field("method").Choice(searchMethods...),
	}
	if limit := t.Field("time_limit"); limit.Present() && s.TimeLimit == 0 {
		limit.Fail("must be more than zero; leave it out to budget by search.effort")
	}
	return s
}

// readEmissions reads a figure per pollutant, times scale, over those of base.
func readEmissions(t *config.Table, base Emissions, scale float64) Emissions {
	return Emissions{
		CO2: scaled(t.Field("co2"), scale, base.CO2), CO: scaled(t.Field("co"), scale, base.CO),
		NOx: scaled(t.Field("nox"), scale, base.NOx), PM: scaled(t.Field("pm"), scale, base.PM),
	}
}

// scaled reads an amount in the file's unit. The default is already in ours.
func scaled(f config.Field, scale, otherwise float64) float64 {
	if !f.Present() {
		return otherwise
	}
	return f.Amount(0) * scale
}

// positive is like scaled, for a figure that cannot be zero.
func positive(f config.Field, scale, otherwise float64) float64 {
	if !f.Present() {
		return otherwise
	}
	return f.Positive(1) * scale
}

// limit reads a whole number from low up.
func limit(f config.Field, low int, otherwise float64) float64 {
	if !f.Present() {
		return otherwise
	}
	return float64(f.Whole(low, config.Largest, low))
}

// sortedKeys is for tables whose order in the file must not affect a result.
func sortedKeys(t *config.Table) []string { return slices.Sorted(slices.Values(t.Keys())) }

// refuse faults each of the fields that is present.
func refuse(why string, fields ...config.Field) {
	for _, f := range fields {
		if f.Present() {
			f.Fail("%s; remove it", why)
		}
	}
}
