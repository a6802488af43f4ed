package report

import (
	"math"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/stats"
)

// summary is a row of the summary table.
type summary struct {
	PolicyKind string `col:"policy_kind"`
	Days       int    `col:"days"`
	Unit       string `col:"unit"`
	Units      int    `col:"units"`

	Cost      float64 `col:"cost_per_parcel"`
	Low       float64 `col:"cost_per_parcel_lo"`
	High      float64 `col:"cost_per_parcel_hi"`
	Fixed     float64 `col:"fixed_per_parcel"`
	Operating float64 `col:"operating_per_parcel"`
	Emissions float64 `col:"emissions_per_parcel"`
	Variance  float64 `col:"operational_variance"`
	Worst     float64 `col:"worst_days_cost_per_parcel"`

	Information     float64 `col:"value_of_information"`
	InformationLow  float64 `col:"value_of_information_lo"`
	InformationHigh float64 `col:"value_of_information_hi"`

	Difference     float64 `col:"above_cheapest"`
	DifferenceLow  float64 `col:"above_cheapest_lo"`
	DifferenceHigh float64 `col:"above_cheapest_hi"`
	MoreUnits      float64 `col:"more_units_needed"`

	CO2 float64 `col:"co2_g_per_parcel"`
	CO  float64 `col:"co_g_per_parcel"`
	NOx float64 `col:"nox_g_per_parcel"`
	PM  float64 `col:"pm_g_per_parcel"`
	Km  float64 `col:"km_per_parcel"`

	Served   float64 `col:"served_share"`
	Unserved int     `col:"unserved_parcels"`
	Reasons  string  `col:"unserved_reasons"`

	Wait       float64 `col:"mean_wait_s"`
	Vehicles   float64 `col:"vehicles_per_day"`
	Rented     float64 `col:"rented_per_day"`
	LoadFactor float64 `col:"load_factor"`
	Start      float64 `col:"day_start_s"`
	End        float64 `col:"day_end_s"`
	Design     string  `col:"design"`
}

// A cell is a row of the summary, with the little that it needs of each day.
type cell struct {
	summary
	labels []any // scenario, strategy, policy, and the axes
	days   []day

	total      record.Day // the sums of the fields that the summary uses
	loadedDays float64
	against    *cell // the cheapest of its field
	rivals     int   // in that field, beside the cheapest
}

type day struct {
	record.When
	cost, parcels float64
}

func (c *cell) label(i int) string { s, _ := c.labels[i].(string); return s }
func (c *cell) scenario() string   { return c.label(0) }
func (c *cell) strategy() string   { return c.label(1) }
func (c *cell) policy() string     { return c.label(2) }
func (c *cell) foresees() bool     { return c.PolicyKind == "hindsight" }

func (c *cell) addDay(d *record.Day) {
	c.days = append(c.days, day{d.When, d.Cost, float64(d.Served)})
	t := &c.total
	t.Served, t.Unserved, t.Delivered, t.Vehicles, t.Rented = t.Served+d.Served, t.Unserved+d.Unserved, t.Delivered+d.Delivered, t.Vehicles+d.Vehicles, t.Rented+d.Rented
	t.Fixed, t.Operating, t.Emissions, t.Km = t.Fixed+d.Fixed, t.Operating+d.Operating, t.Emissions+d.Emissions, t.Km+d.Km
	t.CO2, t.CO, t.NOx, t.PM = t.CO2+d.CO2, t.CO+d.CO, t.NOx+d.NOx, t.PM+d.PM
	if d.Delivered > 0 {
		t.MeanWait += d.MeanWait * float64(d.Delivered)
	}
	if !math.IsNaN(d.LoadFactor) {
		t.LoadFactor, c.loadedDays = t.LoadFactor+d.LoadFactor, c.loadedDays+1
	}
}

// The independent units of a cell. Replications of a file meet the same orders, so they are pooled.
const (
	eachDay         = "day"
	replayedDay     = "replayed day"
	eachReplication = "replication"
	wholeReplay     = "replay"
)

func unitOf(c store.Cell) string {
	return map[[2]bool]string{{false, false}: eachDay, {false, true}: replayedDay, {true, false}: eachReplication, {true, true}: wholeReplay}[[2]bool{c.Linked, c.Replayed}]
}

// samples sums the days that all the cells have, by the coarsest of their units.
func samples(cells ...*cell) []stats.Sample {
	var linked, replayed bool
	shared := map[record.When]int{}
	for _, c := range cells {
		linked, replayed = linked || c.Unit == eachReplication || c.Unit == wholeReplay, replayed || c.Unit == replayedDay || c.Unit == wholeReplay
		for _, d := range c.days {
			shared[d.When]++
		}
	}
	out := make([]stats.Sample, len(cells))
	for k, c := range cells {
		s, slots := &out[k], map[record.When]int{}
		for _, d := range c.days {
			if shared[d.When] < len(cells) {
				continue
			}
			if linked {
				d.Day = 0
			}
			if replayed {
				d.Replication = 0
			}
			i, met := slots[d.When]
			if !met {
				i, slots[d.When], s.Cost, s.Parcels = len(slots), len(slots), append(s.Cost, 0), append(s.Parcels, 0)
			}
			s.Cost[i] += d.cost
			s.Parcels[i] += d.parcels
		}
	}
	return out
}

func difference(a, b *cell) stats.Estimate {
	pair := samples(a, b)
	return stats.Difference(pair[0], pair[1])
}

// dailyCosts returns the cost per parcel of each day that served any.
func (c *cell) dailyCosts() (costs []float64) {
	for _, d := range c.days {
		if d.parcels > 0 {
			costs = append(costs, d.cost/d.parcels)
		}
	}
	return costs
}

func (c *cell) summarise() {
	t, cost, daily := &c.total, stats.Ratio(samples(c)[0]), c.dailyCosts()
	parcels, days := float64(t.Served), float64(len(c.days))
	if parcels == 0 {
		parcels = math.NaN()
	}
	c.Days, c.Units, c.Cost, c.Variance, c.Worst = len(c.days), cost.Units, cost.Value, stats.Variation(daily), stats.WorstMean(daily)
	c.Low, c.High = cost.Interval(1)
	c.Fixed, c.Operating, c.Emissions, c.Km = t.Fixed/parcels, t.Operating/parcels, t.Emissions/parcels, t.Km/parcels
	c.CO2, c.CO, c.NOx, c.PM = 1000*t.CO2/parcels, 1000*t.CO/parcels, 1000*t.NOx/parcels, 1000*t.PM/parcels
	c.Served, c.Unserved = float64(t.Served)/float64(t.Served+t.Unserved), t.Unserved
	c.Wait, c.Vehicles, c.Rented, c.LoadFactor = t.MeanWait/float64(t.Delivered), float64(t.Vehicles)/days, float64(t.Rented)/days, t.LoadFactor/c.loadedDays
}

func (r *Results) summarise() {
	benchmarks := map[string]*cell{}
	for _, c := range r.cells {
		c.summarise()
		if key := c.setting() + c.strategy(); c.foresees() && (benchmarks[key] == nil || c.policy() == "hindsight") {
			benchmarks[key] = c
		}
	}
	r.compare()
	none := math.NaN()
	for _, c := range r.cells {
		c.Information, c.InformationLow, c.InformationHigh = none, none, none
		if h := benchmarks[c.setting()+c.strategy()]; h != nil {
			e := difference(c, h)
			c.Information = e.Value
			c.InformationLow, c.InformationHigh = e.Interval(1)
		}
		c.Difference, c.DifferenceLow, c.DifferenceHigh, c.MoreUnits = none, none, none, none
		if c.against == c {
			c.Difference = 0
		} else if c.against != nil {
			e := difference(c, c.against)
			c.Difference, c.MoreUnits = e.Value, e.MoreUnits(c.rivals)
			c.DifferenceLow, c.DifferenceHigh = e.Interval(c.rivals)
		}
	}
}
