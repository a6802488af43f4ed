package siting

import (
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/scenario"
)

// A rowKey leads each row of every table. The columns of an embedded struct are the row's own.
type rowKey struct {
	Scenario string `col:"scenario"`
	Centres  int    `col:"centres"`
}

type centresRow struct {
	rowKey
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
	rowKey
	block
	record.Place
	Fixed  bool    `col:"fixed"`
	Blocks int     `col:"blocks"`
	Demand float64 `col:"demand"`
}

type blockRow struct {
	rowKey
	block
	record.Place
	Demand     float64 `col:"demand"`
	Forbidden  bool    `col:"forbidden"`
	SiteRow    int     `col:"site_row,nullzero"`
	SiteColumn int     `col:"site_column,nullzero"`
}

type loadRow struct {
	rowKey
	Carrier string `col:"carrier"`
	Truck   int    `col:"truck"`
	block
	Amount float64 `col:"amount"`
}

func blockOf(s *scenario.Siting, b int) block { return block{b/s.Columns + 1, b%s.Columns + 1} }

func placeOf(s *scenario.Siting, b int) record.Place {
	return record.PlaceAt(s.Places[b].X, s.Places[b].Y, "", s.Geographic)
}

// add appends the rows of one number of centres.
func (r *Results) add(s *scenario.Siting, key rowKey, plan, greedy *Plan) {
	row := centresRow{rowKey: key, Opened: len(plan.Sites), Marginal: math.NaN(), Budget: math.NaN()}
	for k, c := range s.Carriers {
		km := plan.Distances[k]
		emissionsPerKm := c.Emissions.Cost(s.Prices.Emissions)
		row.Km += km
		row.Private += km * c.CostPerKm
		row.Emissions += km * emissionsPerKm
		row.CO2 += km * c.Emissions.CO2
		row.GreedyKm += greedy.Distances[k]
		row.Greedy += greedy.Distances[k] * (c.CostPerKm + emissionsPerKm)
		for truck, drops := range plan.Trucks[k] {
			for _, drop := range drops {
				r.loads = append(r.loads, loadRow{key, c.Name, truck + 1, blockOf(s, drop.At), drop.Amount})
				row.Stops++
			}
		}
	}
	row.Cost = row.Private + row.Emissions
	if len(r.centres) > 0 {
		row.Benefit = (r.centres[0].Cost - row.Cost) * s.DaysPerYear
		row.Marginal = (r.centres[len(r.centres)-1].Cost - row.Cost) * s.DaysPerYear
		row.Budget = max(row.Marginal, 0) * s.Years
	}
	r.centres = append(r.centres, row)
	r.addSitesAndBlocks(s, key, plan)
}

func (r *Results) addSitesAndBlocks(s *scenario.Siting, key rowKey, plan *Plan) {
	first := len(r.sites)
	for _, b := range plan.Sites {
		r.sites = append(r.sites, siteRow{
			rowKey: key, block: blockOf(s, b), Place: placeOf(s, b), Fixed: slices.Contains(s.Fixed, b),
		})
	}
	for b := range s.Places {
		row := blockRow{
			rowKey: key, block: blockOf(s, b), Place: placeOf(s, b), Forbidden: slices.Contains(s.Forbidden, b),
		}
		for _, c := range s.Carriers {
			row.Demand += c.Demand[b]
		}
		if i := slices.Index(plan.Sites, plan.ServedAt[b]); i >= 0 {
			site := &r.sites[first+i]
			site.Blocks++
			site.Demand += row.Demand
			row.SiteRow, row.SiteColumn = site.Row, site.Column
		}
		r.blocks = append(r.blocks, row)
	}
}
