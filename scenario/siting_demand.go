package scenario

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/demand"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// A sitingDemand is a study's demand as it was given. Carriers without their own share it.
type sitingDemand struct {
	points weighted.List[demand.Zone]
	blocks []blockRow
	drawn  *config.Table
	scale  float64
	shares []float64 // by carrier; 0 for one with a grid of its own
	failed bool
}

type blockRow struct {
	row, column int
	carrier     string
	demand      float64
}

func (d *decoder) readSitingDemand(s *Siting, t, top *config.Table) sitingDemand {
	points, blocks, orders, drawn := t.Field("points"), t.Field("blocks"), top.Table("orders"), t.Table("drawn")
	out := sitingDemand{scale: t.Field("scale").Positive(1), drawn: drawn}
	carriers := top.Table("carrier")
	out.shares = d.readCarrierTables(s, carriers)
	sources := 0
	for _, present := range []bool{points.Present(), blocks.Present(), orders.Present(), drawn.Present()} {
		if present {
			sources++
		}
	}
	sharing := slices.ContainsFunc(out.shares, func(share float64) bool { return share > 0 })
	if len(s.Carriers) > 0 && (sources > 1 || sharing != (sources == 1)) {
		t.Field("").Fail("needs just one source of demand: points, blocks, drawn or [orders], " +
			"or else a demand grid for every carrier")
	}
	out.points = cached(d, points, "points", func(file string, data []byte) (weighted.List[demand.Zone], error) {
		return demand.ReadZones(file, data, d.travel.space(), 0)
	})
	out.blocks = cached(d, blocks, "blocks", func(file string, data []byte) ([]blockRow, error) {
		return readBlocks(file, data, s, carriers.Keys())
	})
	if orders.Present() {
		d.addLoggedDemand(orders, &out.points)
	}
	d.noteUnusedShares(carriers, t.Field("scale"), sources > 0, out.blocks)
	// These are read once the grid is known, and must not count as unknown keys if it never is.
	drawn.Field("mean")
	drawn.Field("cv")
	drawn.Field("share")
	out.failed = len(d.dataFaults) > 0 || (points.Present() || orders.Present()) && out.points.Total() == 0
	return out
}

// readCarrierTables gives s its carriers, and returns their shares of the common demand.
func (d *decoder) readCarrierTables(s *Siting, tables *config.Table) (shares []float64) {
	for _, name := range sortedKeys(tables) {
		t := tables.Table(name)
		s.Carriers = append(s.Carriers, Carrier{
			Name:      name,
			Demand:    s.readGrid(t.Field("demand")),
			CostPerKm: scaled(t.Field("cost_per_distance"), 1/d.kmPerUnit, 0),
			Emissions: readEmissions(t.Table("emissions"), Emissions{}, 0.001/d.kmPerUnit),
		})
		share := t.Field("share").Positive(1)
		if t.Field("demand").Present() {
			share = 0
		}
		shares = append(shares, share)
	}
	if len(s.Carriers) == 0 {
		tables.Field("").Fail("is missing; add a table such as [carrier.all] with cost_per_distance")
	}
	return shares
}

// addLoggedDemand adds each order of the log as a point, weighted so that they sum to a mean day's parcels.
func (d *decoder) addLoggedDemand(orders *config.Table, points *weighted.List[demand.Zone]) {
	options := d.readLogOptions(orders)
	file := orders.Field("file").Need("name the order log")
	log := cached(d, file, "orders", func(file string, data []byte) (*orderlog.Log, error) {
		return orderlog.Read(file, data, d.travel.space(), options)
	})
	if log == nil {
		return
	}
	d.describeLosses(log)
	for _, o := range slices.Concat(log.Days...) {
		points.Add(demand.Zone{Centre: o.Place}, float64(o.Parcels)/float64(len(log.Days)))
	}
}

// noteUnusedShares gives a notice for each share or scale that has no common demand to act on.
func (d *decoder) noteUnusedShares(carriers *config.Table, scale config.Field, hasSource bool, blocks []blockRow) {
	unused := func(f config.Field, why string) {
		if f.Present() {
			d.sweep.notice("%v", f.Errorf("has no effect, since %s", why))
		}
	}
	if !hasSource {
		unused(scale, "every carrier has a demand of its own, which is taken as it is")
	}
	for _, name := range carriers.Keys() {
		c := config.Read(carriers.Field(name).Node(), "carrier."+name)
		switch {
		case c.Field("demand").Present():
			unused(c.Field("share"), "the carrier has a demand of its own")
		case len(blocks) > 0 && blocks[0].carrier != "":
			unused(c.Field("share"), "siting.blocks gives each carrier's demand")
		}
	}
}

// readGrid reads a list of rows, and takes the grid's size from it if that is not known yet.
func (s *Siting) readGrid(f config.Field) (demand []float64) {
	rows := f.List()
	if f.Present() && (len(rows) == 0 || s.Rows > 0 && len(rows) != s.Rows) {
		f.Fail("has %d rows, and the grid %d; give every row", len(rows), s.Rows)
	}
	for _, row := range rows {
		s.Rows = cmp.Or(s.Rows, len(rows))
		s.Columns = cmp.Or(s.Columns, len(row.List()))
		if len(row.List()) != s.Columns || !row.IsList() {
			row.Fail("has %d blocks, and the grid has %d columns; it is ragged, so fill it up with 0",
				len(row.List()), s.Columns)
		}
		for _, block := range row.List() {
			demand = append(demand, block.Amount(0))
		}
	}
	return demand
}

// readBlocks reads a table of row, column, demand and perhaps carrier. Without a size, the grid just holds them.
func readBlocks(file string, data []byte, s *Siting, carriers []string) (blocks []blockRow, err error) {
	find := func(names []string) []int {
		return []int{table.Column(names, "row"), table.Column(names, "column", "col"), table.Column(names, "demand")}
	}
	t, err := table.Open(file, data, func(names []string) bool { return !slices.Contains(find(names), -1) })
	if err != nil {
		return nil, err
	}
	at := find(t.Header)
	carrier := table.Column(t.Header, "carrier")
	rows, columns := cmp.Or(s.Rows, limits.Blocks), cmp.Or(s.Columns, limits.Blocks)
	if slices.Contains(at, -1) {
		return nil, t.Errorf("a block table needs the columns row, column and demand; add or rename them")
	}
	for t.Next() {
		b := blockRow{carrier: t.Text(carrier)}
		var faults [3]error
		b.row, faults[0] = t.Whole(at[0], 1, rows)
		b.column, faults[1] = t.Whole(at[1], 1, columns)
		b.demand, faults[2] = t.Number(at[2], 0, config.Largest)
		if err := cmp.Or(t.Overflow(), faults[0], faults[1], faults[2]); err != nil {
			return nil, err
		}
		if carrier >= 0 && !slices.Contains(carriers, b.carrier) {
			return nil, t.Errorf("the carrier %q has no table; add [carrier.%[1]s], or correct the name", b.carrier)
		}
		blocks = append(blocks, b)
		s.Rows = max(s.Rows, b.row)
		s.Columns = max(s.Columns, b.column)
	}
	return blocks, t.Err()
}

// spread gives each carrier that has no grid of its own its share of the demand.
func (d *decoder) spread(s *Siting, t *config.Table, f frame, source sitingDemand) {
	common := make([]float64, len(s.Places))
	outside := 0
	before := 0.0 // the weight of the points so far
	for i, z := range source.points.Items {
		along, up := f.from(placeOf(z.Centre))
		row := math.Floor(up/s.Height + float64(s.Rows)/2)
		column := math.Floor(along/s.Width + float64(s.Columns)/2)
		if row < 0 || column < 0 || row >= float64(s.Rows) || column >= float64(s.Columns) {
			outside++
		} else {
			common[int(row)*s.Columns+int(column)] += source.points.UpTo[i] - before
		}
		before = source.points.UpTo[i]
	}
	if outside > 0 {
		d.sweep.notice("%d of %d points lie outside the grid and are left out", outside, len(source.points.Items))
	}
	shares := 0.0
	for _, share := range source.shares {
		shares += share
	}
	for k := range s.Carriers {
		c := &s.Carriers[k]
		share := source.shares[k] / shares
		if source.shares[k] == 0 {
			continue
		}
		c.Demand = drawBlocks(source.drawn, len(common), stream.Seed(s.Seed, "blocks "+c.Name))
		for b := range common {
			c.Demand[b] = (c.Demand[b] + common[b]) * share * source.scale
		}
		for _, b := range source.blocks {
			switch at := (b.row-1)*s.Columns + b.column - 1; b.carrier {
			case c.Name:
				c.Demand[at] += b.demand * source.scale
			case "":
				c.Demand[at] += b.demand * source.scale * share
			}
		}
	}
	isPositive := func(x float64) bool { return x > 0 }
	if !slices.ContainsFunc(s.Carriers, func(c Carrier) bool { return slices.ContainsFunc(c.Demand, isPositive) }) {
		t.Field("").Fail("has no demand on its grid; check the demand, and the grid's middle and size")
	}
}

// drawBlocks gives a share of the blocks a gamma-distributed demand. Without a table, all have none.
func drawBlocks(t *config.Table, blocks int, seed uint64) []float64 {
	demand := make([]float64, blocks)
	rng := stream.New(seed, "demand")
	if !t.Present() {
		return demand
	}
	mean := t.Field("mean").Need("give the mean demand of a block that has any").Positive(1)
	cv := t.Field("cv").Between(0.001, 3, 0.5)
	share := t.Field("share").Between(0, 1, 1)
	for b := range demand {
		amount := distuv.Gamma{Alpha: 1 / (cv * cv), Beta: 1 / (cv * cv * mean), Src: rng}.Rand()
		if rng.Float64() < share {
			demand[b] = amount
		}
	}
	return demand
}
