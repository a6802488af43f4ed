package report

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/commands/siting"
	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// step leads each row of a siting table.
type step struct {
	Scenario string `col:"scenario"`
	Centres  int    `col:"centres"`
}

type centresRow struct {
	step
	Opened    int     `col:"opened"`
	Stops     int     `col:"stops"`
	Km        float64 `col:"distance_km"`
	Private   float64 `col:"cost_private"`
	Emissions float64 `col:"cost_emissions"`
	Cost      float64 `col:"cost"`
	CO2       float64 `col:"co2_kg"`
	Benefit   float64 `col:"benefit_per_year"`
	Marginal  float64 `col:"marginal_benefit_per_year"`
	Budget    float64 `col:"break_even_budget"`
	GreedyKm  float64 `col:"greedy_distance_km"`
	Greedy    float64 `col:"greedy_cost"`
}

type block struct {
	Row    int `col:"row"`
	Column int `col:"column"`
}

type siteRow struct {
	step
	block
	record.Place
	Fixed  bool    `col:"fixed"`
	Blocks int     `col:"blocks"`
	Demand float64 `col:"demand"`
}

type blockRow struct {
	step
	block
	record.Place
	Demand     float64 `col:"demand"`
	Forbidden  bool    `col:"forbidden"`
	SiteRow    int     `col:"site_row,nullzero"`
	SiteColumn int     `col:"site_column,nullzero"`
}

type loadRow struct {
	step
	Carrier string `col:"carrier"`
	Truck   int    `col:"truck"`
	block
	Amount float64 `col:"amount"`
}

type sitingResults struct {
	centres []centresRow
	sites   []siteRow
	blocks  []blockRow
	loads   []loadRow
}

// Site solves a siting study, and writes its tables and report.html to dir.
func Site(ctx context.Context, dir string, s *scenario.Siting) (*Results, error) {
	folder, err := store.Claim(dir, false)
	if err != nil {
		return nil, err
	}
	defer folder.Release()
	p := &siting.Problem{Rows: s.Rows, Columns: s.Columns, Radius: s.Radius, Scale: s.Beardwood * math.Sqrt(s.Area), Payload: s.Payload, Forbidden: s.Forbidden, Fixed: s.Fixed}
	for _, c := range s.Carriers {
		p.Carriers = append(p.Carriers, siting.Carrier{Demand: c.Demand, Cost: c.CostPerKm + c.Emissions.Cost(s.Prices.Emissions)})
	}
	greedy, best, err := siting.Solve(ctx, p, s.Centres, s.Greedy, stream.New(s.Seed, "siting"))
	if err != nil {
		return nil, err
	}
	out, m := &sitingResults{}, store.NewManifest("siting")
	for i := range best {
		out.add(s, step{s.Name, len(s.Fixed) + i}, &best[i], &greedy[i])
	}
	m.Scenarios = []store.Scenario{{Name: s.Name, Seed: s.Seed, Currency: s.Prices.Currency, Resolved: s.Resolved, Inputs: s.Inputs}}
	m.Study = new(digest.Hasher).Sum(m.Scenarios, best)
	if err := folder.Begin(m); err != nil {
		return nil, err
	}
	m.Status = store.Complete
	r := &Results{dir: dir, tables: dir, manifest: m, siting: out}
	err = cmp.Or(columnar.WriteAll(r.table("centres"), out.centres), columnar.WriteAll(r.table("sites"), out.sites),
		columnar.WriteAll(r.table("blocks"), out.blocks), columnar.WriteAll(r.table("loads"), out.loads), r.WritePage())
	if err != nil {
		return nil, err
	}
	return r, folder.WriteManifest(m)
}

func (out *sitingResults) add(s *scenario.Siting, at step, plan, greedy *siting.Plan) {
	blockOf := func(b int) block { return block{b/s.Columns + 1, b%s.Columns + 1} }
	row := centresRow{step: at, Opened: len(plan.Sites), Marginal: math.NaN(), Budget: math.NaN()}
	demand := make([]float64, len(s.Places))
	for k, c := range s.Carriers {
		km, external := plan.Distances[k], c.Emissions.Cost(s.Prices.Emissions)
		row.Km, row.Private, row.Emissions, row.CO2 = row.Km+km, row.Private+km*c.CostPerKm, row.Emissions+km*external, row.CO2+km*c.Emissions.CO2
		row.GreedyKm, row.Greedy = row.GreedyKm+greedy.Distances[k], row.Greedy+greedy.Distances[k]*(c.CostPerKm+external)
		for truck, drops := range plan.Trucks[k] {
			for _, drop := range drops {
				out.loads, row.Stops = append(out.loads, loadRow{at, c.Name, truck + 1, blockOf(drop.At), drop.Amount}), row.Stops+1
			}
		}
		for b, amount := range c.Demand {
			demand[b] += amount
		}
	}
	if row.Cost = row.Private + row.Emissions; len(out.centres) > 0 {
		row.Benefit, row.Marginal = (out.centres[0].Cost-row.Cost)*s.DaysPerYear, (out.centres[len(out.centres)-1].Cost-row.Cost)*s.DaysPerYear
		row.Budget = max(row.Marginal, 0) * s.Years
	}
	out.centres = append(out.centres, row)
	first := len(out.sites)
	for _, b := range plan.Sites {
		out.sites = append(out.sites, siteRow{step: at, block: blockOf(b), Place: record.PlaceAt(s.Places[b].X, s.Places[b].Y, "", s.Geographic), Fixed: slices.Contains(s.Fixed, b)})
	}
	for b, p := range s.Places {
		r := blockRow{step: at, block: blockOf(b), Place: record.PlaceAt(p.X, p.Y, "", s.Geographic), Demand: demand[b], Forbidden: slices.Contains(s.Forbidden, b)}
		if i := slices.Index(plan.Sites, plan.ServedAt[b]); i >= 0 {
			site := &out.sites[first+i]
			r.SiteRow, r.SiteColumn, site.Blocks, site.Demand = site.Row, site.Column, site.Blocks+1, site.Demand+demand[b]
		}
		out.blocks = append(out.blocks, r)
	}
}

func (r *Results) readSiting() error {
	var faults [3]error
	r.siting = &sitingResults{}
	r.siting.centres, faults[0] = columnar.ReadAll[centresRow](r.table("centres"))
	r.siting.sites, faults[1] = columnar.ReadAll[siteRow](r.table("sites"))
	r.siting.blocks, faults[2] = columnar.ReadAll[blockRow](r.table("blocks"))
	return cmp.Or(faults[:]...)
}

func (out *sitingResults) grid() grid {
	g := grid{Header: []string{"centres", "km/day", "by greedy", "private/day", "emissions/day", "marginal/year", "break-even", "sites (row,column)"}}
	for _, c := range out.centres {
		sites := ""
		for _, s := range out.sites {
			if s.Centres == c.Centres {
				sites += fmt.Sprintf("%d,%d ", s.Row, s.Column)
			}
		}
		g.Rows = append(g.Rows, []string{fmt.Sprint(c.Centres), figure(c.Km), figure(c.GreedyKm), figure(c.Private), figure(c.Emissions), figure(c.Marginal), figure(c.Budget), sites})
	}
	return g
}

func (r *Results) sitingFinding() string {
	rows := r.siting.centres
	first, last := rows[0], rows[len(rows)-1]
	if last.Km >= first.Km {
		return fmt.Sprintf("The trucks drive %s km a day, and no further centre shortens that.", figure(first.Km))
	}
	most := rows[slices.IndexFunc(rows, func(c centresRow) bool { return first.Km-c.Km >= 0.9*(first.Km-last.Km) })]
	return fmt.Sprintf("%d centres cut the trucks' distance by %s, to %s km a day, which is worth %s a year. The first new one brings %s a year, and %d bring nine tenths of the gain.",
		last.Centres, percent(1-last.Km/first.Km), figure(last.Km), r.money(last.Benefit), figure(rows[1].Marginal), most.Centres)
}
