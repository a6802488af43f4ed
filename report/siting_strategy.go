package report

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"text/template"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/scenario"
)

//go:embed page/strategy.toml.tmpl
var strategyTemplate string

// ordersPerBlock is enough for nearly every block to be visited on every simulated day.
const ordersPerBlock = 5

// WriteStrategy writes strategy.toml: a scenario that drives the first carrier's day on real
// routes, without and with the sites that [Site] chose for a number of centres.
func (r *Results) WriteStrategy(s *scenario.Siting, centres int) (path string, err error) {
	place := func(p scenario.Place) string {
		if s.Geographic {
			return fmt.Sprintf("lat = %.6f, lon = %.6f", p.Y, p.X)
		}
		return fmt.Sprintf("x = %.4f, y = %.4f", p.X, p.Y)
	}
	carrier := s.Carriers[slices.IndexFunc(s.Carriers, func(c scenario.Carrier) bool { return slices.Max(c.Demand) > 0 })]
	var clusters, sites []string
	total := 0.0
	for b, demand := range carrier.Demand {
		if total += demand; demand > 0 {
			clusters = append(clusters, fmt.Sprintf("%s, weight = %.4g", place(s.Places[b]), demand))
		}
	}
	for _, site := range r.siting.sites {
		if site.Centres == centres {
			sites = append(sites, place(s.Places[(site.Row-1)*s.Columns+site.Column-1]))
		}
	}
	orders, e := ordersPerBlock*len(clusters), carrier.Emissions
	var text bytes.Buffer
	err = template.Must(template.New("").Parse(strategyTemplate)).Execute(&text, map[string]any{
		"Study": s, "Carrier": carrier, "Clusters": clusters, "Sites": sites, "Orders": orders, "Depot": place(s.Places[s.Columns/2]),
		"Capacity": int(min(max(math.Round(s.Payload/total*float64(orders)), 1), 1e9)), "Reach": float64(s.Radius)*math.Hypot(s.Width, s.Height)*1.001 + 1e-3,
		"Emissions": fmt.Sprintf("co2 = %.6g, co = %.6g, nox = %.6g, pm = %.6g", 1000*e.CO2, 1000*e.CO, 1000*e.NOx, 1000*e.PM),
		"Without":   r.approximated(s, carrier.Name, len(s.Fixed)), "With": r.approximated(s, carrier.Name, centres),
	})
	if path = filepath.Join(r.dir, "strategy.toml"); err == nil {
		err = durable.WriteBytes(path, text.Bytes())
	}
	return path, err
}

// approximated returns a carrier's km a day by Beardwood's formula.
func (r *Results) approximated(s *scenario.Siting, carrier string, centres int) (km float64) {
	var stops []float64 // by truck
	for _, l := range r.siting.loads {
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
