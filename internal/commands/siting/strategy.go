package siting

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"slices"
	"text/template"

	"github.com/lastmile/lastmile/scenario"
)

//go:embed strategy.toml.tmpl
var strategyTemplate string

// ordersPerBlock is enough for nearly every block to be visited on every simulated day.
const ordersPerBlock = 5

// Strategy returns a scenario that drives the first carrier's day on real routes, without and
// with the sites for a number of centres.
func (r *Results) Strategy(s *scenario.Siting, centres int) ([]byte, error) {
	hasDemand := func(c scenario.Carrier) bool { return slices.Max(c.Demand) > 0 }
	carrier := s.Carriers[slices.IndexFunc(s.Carriers, hasDemand)]
	var clusters, sites []string
	total := 0.0
	for b, demand := range carrier.Demand {
		total += demand
		if demand > 0 {
			clusters = append(clusters, fmt.Sprintf("%s, weight = %.4g", placeKeys(s, b), demand))
		}
	}
	for _, site := range r.sites {
		if site.Centres == centres {
			sites = append(sites, placeKeys(s, (site.Row-1)*s.Columns+site.Column-1))
		}
	}
	orders := ordersPerBlock * len(clusters)
	var text bytes.Buffer
	err := template.Must(template.New("").Parse(strategyTemplate)).Execute(&text, map[string]any{
		"Study":     s,
		"Carrier":   carrier,
		"Clusters":  clusters,
		"Sites":     sites,
		"Orders":    orders,
		"Depot":     placeKeys(s, s.Columns/2),
		"Capacity":  int(min(max(math.Round(s.Payload/total*float64(orders)), 1), 1e9)),
		"Reach":     float64(s.Radius)*math.Hypot(s.Width, s.Height)*1.001 + 1e-3,
		"Emissions": emissionKeys(carrier.Emissions),
		"Without":   r.approximateKm(s, carrier.Name, len(s.Fixed)),
		"With":      r.approximateKm(s, carrier.Name, centres),
	})
	return text.Bytes(), err
}

// placeKeys writes the middle of a block as TOML.
func placeKeys(s *scenario.Siting, b int) string {
	p := s.Places[b]
	if s.Geographic {
		return fmt.Sprintf("lat = %.6f, lon = %.6f", p.Y, p.X)
	}
	return fmt.Sprintf("x = %.4f, y = %.4f", p.X, p.Y)
}

// emissionKeys writes emissions as TOML, in grams.
func emissionKeys(e scenario.Emissions) string {
	return fmt.Sprintf("co2 = %.6g, co = %.6g, nox = %.6g, pm = %.6g", 1000*e.CO2, 1000*e.CO, 1000*e.NOx, 1000*e.PM)
}

// approximateKm returns a carrier's km a day by Beardwood's formula.
func (r *Results) approximateKm(s *scenario.Siting, carrier string, centres int) (km float64) {
	var stops []float64 // by truck
	for _, l := range r.loads {
		if l.Centres == centres && l.Carrier == carrier {
			stops = append(stops, make([]float64, l.Truck-len(stops))...)
			stops[l.Truck-1]++
		}
	}
	for _, n := range stops {
		km += s.Beardwood * math.Sqrt(s.Area*(1+n))
	}
	return km
}
