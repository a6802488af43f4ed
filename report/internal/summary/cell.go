package summary

import (
	"fmt"
	"math"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/internal/results/store"
)

// firstAxis is the index of the first label after the scenario, the strategy and the policy.
const firstAxis = 3

// A Cell is a row of the summary, with the little that it needs of each day.
type Cell struct {
	Row
	Doubt  Doubt
	Labels []any // the columns that lead every table: scenario, strategy, policy, and the axes

	days       []stats.Day
	onTime     []stats.Day // the same days, as the orders on time over those delivered
	total      record.Day  // the sums of the fields that the summary uses
	loadedDays float64
	spells     spells

	sequential     bool // it stopped by what it saw
	unservedByDraw map[int]int
}

// NewCell returns a planned cell with no days yet, and no value on any of so many axes.
func NewCell(planned store.Cell, axes int) *Cell {
	required := store.DefaultServed
	if planned.Service != nil {
		required = planned.Service.Served
	}
	return &Cell{
		Row: Row{
			PolicyKind: planned.PolicyKind, Unit: stats.UnitOf(planned.Linked, planned.Replayed),
			Start: planned.Start, End: planned.End, Required: required,
		},
		Labels: append([]any{planned.Scenario, planned.Strategy, planned.Policy}, make([]any, axes)...),
	}
}

func (c *Cell) label(i int) string {
	text, _ := c.Labels[i].(string)
	return text
}

// Scenario returns the name of the cell's scenario.
func (c *Cell) Scenario() string { return c.label(0) }

// Strategy returns the name of the cell's strategy.
func (c *Cell) Strategy() string { return c.label(1) }

// Policy returns the name of the cell's policy.
func (c *Cell) Policy() string { return c.label(2) }

// Axis returns the cell's value on an axis, or nil if its scenario has no such axis.
func (c *Cell) Axis(i int) any { return c.Labels[firstAxis+i] }

// Setting identifies what the cell's strategy and policy are up against: the scenario and the axes.
func (c *Cell) Setting() string { return fmt.Sprintf("%q %#v", c.Scenario(), c.Labels[firstAxis:]) }

// Hindsight reports whether the cell knows every order in advance, and so is a benchmark and not a choice.
func (c *Cell) Hindsight() bool { return c.PolicyKind == "hindsight" }

// HasCost reports whether the cell served a parcel, and so has a cost per parcel.
func (c *Cell) HasCost() bool { return !math.IsNaN(c.Cost) }

// ServesTooLittle reports whether the cell serves less than it must to be ranked.
func (c *Cell) ServesTooLittle() bool { return c.Served < c.Required }

// Ranked reports whether the cell's cost is ranked against those of others.
func (c *Cell) Ranked() bool { return c.HasCost() && !c.ServesTooLittle() }

// AllCO2 returns the grams for each parcel from the tailpipe and the grid together.
func (c *Cell) AllCO2() float64 {
	if math.IsNaN(c.GridCO2) { // the summary is of a release that counted none
		return c.CO2
	}
	return c.CO2 + c.GridCO2
}

// LastDay returns the number of the last day added. There must be one.
func (c *Cell) LastDay() int { return c.days[len(c.days)-1].When.Day }

// OrdersPerDay returns the orders that it delivered on a mean day, rounded down. There must be a day.
func (c *Cell) OrdersPerDay() int { return c.total.Delivered / len(c.days) }

// AddDay counts a day in.
func (c *Cell) AddDay(d *record.Day) { c.AddDrawnDay(0, d) }

// AddDrawnDay counts in a day of a draw of the uncertain inputs, or of none if the draw is 0.
func (c *Cell) AddDrawnDay(draw int, d *record.Day) {
	if c.unservedByDraw == nil {
		c.unservedByDraw = map[int]int{}
	}
	c.unservedByDraw[draw] += d.Unserved
	when := stats.When{Draw: draw, Replication: d.Replication, Day: d.Day}
	c.days = append(c.days, stats.Day{When: when, Cost: d.Cost, Parcels: float64(d.Served)})
	c.onTime = append(c.onTime,
		stats.Day{When: when, Cost: float64(d.Delivered - d.LateOrders), Parcels: float64(d.Delivered)})
	c.spells.addDay(d)
	t := &c.total
	t.Served += d.Served
	t.Unserved += d.Unserved
	t.Delivered += d.Delivered
	t.Trips += d.Trips
	t.LateTrips += d.LateTrips
	t.FailedAttempts += d.FailedAttempts
	t.OvertimeHours += d.OvertimeHours
	t.Vehicles += d.Vehicles
	t.Rented += d.Rented
	t.Fixed += d.Fixed
	t.Operating += d.Operating
	t.Labour += d.Labour
	t.Overtime += d.Overtime
	t.Running += d.Running
	t.Supply += d.Supply
	t.Emissions += d.Emissions
	t.Km += d.Km
	t.KWh += d.KWh
	t.GridCO2 += d.GridCO2
	t.GridCO += d.GridCO
	t.GridNOx += d.GridNOx
	t.GridPM += d.GridPM
	t.CO2 += d.CO2
	t.CO += d.CO
	t.NOx += d.NOx
	t.PM += d.PM
	if d.Delivered > 0 {
		t.MeanWait += d.MeanWait * float64(d.Delivered)
	}
	if !math.IsNaN(d.LoadFactor) {
		t.LoadFactor += d.LoadFactor
		c.loadedDays++
	}
}

// DailyCosts returns the cost per parcel of each day that served any.
func (c *Cell) DailyCosts() (costs []float64) {
	for _, d := range c.days {
		if d.Parcels > 0 {
			costs = append(costs, d.Cost/d.Parcels)
		}
	}
	return costs
}

// summarise works out the columns that depend on no other cell.
func (c *Cell) summarise() {
	cost := c.series().Ratio()
	c.Days = len(c.days)
	c.Units = cost.Units
	c.Cost = cost.Value
	c.Low, c.High = cost.Interval(1)

	daily := c.DailyCosts()
	c.Variance = stats.Variation(daily)
	c.Worst = stats.WorstMean(daily)

	t := &c.total
	parcels := float64(t.Served)
	if parcels == 0 {
		parcels = math.NaN()
	}
	c.Fixed = t.Fixed / parcels
	c.Operating = t.Operating / parcels
	c.Emissions = t.Emissions / parcels
	c.Km = t.Km / parcels
	c.KWh = t.KWh / parcels
	c.GridCO2 = 1000 * t.GridCO2 / parcels
	c.GridCO = 1000 * t.GridCO / parcels
	c.GridNOx = 1000 * t.GridNOx / parcels
	c.GridPM = 1000 * t.GridPM / parcels
	c.CO2 = 1000 * t.CO2 / parcels
	c.CO = 1000 * t.CO / parcels
	c.NOx = 1000 * t.NOx / parcels
	c.PM = 1000 * t.PM / parcels

	c.Served = float64(t.Served) / float64(t.Served+t.Unserved)
	c.Unserved = t.Unserved
	c.Wait = t.MeanWait / float64(t.Delivered)
	c.Vehicles = float64(t.Vehicles) / float64(c.Days)
	c.Rented = float64(t.Rented) / float64(c.Days)
	c.LoadFactor = t.LoadFactor / c.loadedDays
	c.summarisePunctuality()
	c.spells.summarise(&c.Row)
	if len(c.unservedByDraw) > 1 { // every draw meets the same spells, so they are not independent
		c.DisruptionLow = math.NaN()
		c.DisruptionHigh = math.NaN()
	}
}

func (c *Cell) summarisePunctuality() {
	onTime := stats.Series{Unit: c.Unit, Sequential: c.sequential, Days: c.onTime}.Ratio()
	low, high := onTime.Interval(1)
	c.OnTime = onTime.Value
	c.OnTimeLow = max(low, 0)
	c.OnTimeHigh = min(high, 1)

	t := &c.total
	c.BackByClosing = 1 - float64(t.LateTrips)/float64(t.Trips)
	c.Overtime = t.OvertimeHours / float64(c.Days)
	c.FailedShare = float64(t.FailedAttempts) / float64(t.FailedAttempts+t.Delivered)
}
