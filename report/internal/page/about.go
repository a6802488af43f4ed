package page

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/lastmile/lastmile/internal/plumbing/display"
	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// policies says what each kind of policy that comes with the program does.
var policies = map[string]string{
	"immediate":    "Sends out every known order at each decision.",
	"delay-commit": "Plans all known orders at each decision, and sends out only the trips that cannot wait.",
	"lookahead":    "Plans for samples of the orders still to come, and holds back those that they would rather wait.",
	"trimmed-mean": "Puts an order off until the next day if sampled days say that it is likely to cost less then.",
	"hindsight":    "Knows every order in advance. It is a benchmark, and not a choice.",
}

// A choice is a strategy or a policy, in words.
type choice struct{ Name, Description, Detail string }

// A setting is the assumptions of one scenario.
type setting struct {
	Facts    []store.Fact
	Vehicles display.Grid
}

// addAbout says what is compared, and on what assumptions. A folder of the first release does not know.
func (p *page) addAbout(t *summary.Table) {
	for _, c := range t.Cells {
		policy := choice{Name: c.Policy(), Detail: policies[c.PolicyKind]}
		if policy.Detail != "" && !slices.Contains(p.Policies, policy) {
			p.Policies = append(p.Policies, policy)
		}
	}
	about := t.Manifest.Scenarios[0].About
	if about == nil {
		return
	}
	p.Description = about.Description
	for _, s := range about.Strategies {
		p.Strategies = append(p.Strategies, choice{s.Name, s.Description, s.Owns})
	}
	p.Setting = &setting{Facts: about.Assumptions, Vehicles: vehicleGrid(about.Vehicles, t.Currency())}
	if first := t.Cells[0]; first.Days > 0 {
		text := fmt.Sprintf("%d for each cell, with about %d orders delivered on each.",
			first.Days, first.OrdersPerDay())
		p.Setting.Facts = append([]store.Fact{{Topic: "Days played", Text: text}}, about.Assumptions...)
	}
}

func vehicleGrid(vehicles []store.Vehicle, currency string) display.Grid {
	if currency == "" {
		currency = "cost"
	}
	g := display.Grid{Header: []string{
		"vehicle", "parcels", "km/h", "range, km", currency + "/km", currency + "/hour", currency + "/day", "g CO2/km",
	}}
	for _, v := range vehicles {
		g.Add(v.Name, limit(v.Capacity), limit(v.Speed), limit(v.Range),
			rounded(v.CostPerKm), rounded(v.CostPerHour), rounded(v.FixedCost), rounded(v.CO2))
	}
	return g
}

func limit(x float64) string {
	if x == 0 {
		return display.None
	}
	return rounded(x)
}

// rounded writes four significant digits, with no exponent and no trailing zeros.
func rounded(x float64) string {
	x, _ = strconv.ParseFloat(fmt.Sprintf("%.4g", x), 64) // it has just been a number
	return strconv.FormatFloat(x, 'f', -1, 64)
}
