// Package about puts a sweep into words, for a reader of its results who has not seen the scenario.
package about

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/results/store"
	"github.com/lastmile/lastmile/scenario"
)

// Sweep describes each strategy and vehicle as the first cell with it has it.
func Sweep(sweep *scenario.Sweep) *store.About {
	a := &store.About{Description: sweep.Description, Assumptions: assumptions(sweep)}
	for _, c := range sweep.Cells {
		s := &c.Strategy
		if slices.ContainsFunc(a.Strategies, func(known store.Strategy) bool { return known.Name == s.Name }) {
			continue
		}
		a.Strategies = append(a.Strategies, store.Strategy{Name: s.Name, Description: s.Description, Owns: owns(s)})
		for _, v := range vehiclesOf(s) {
			if !slices.ContainsFunc(a.Vehicles, func(known store.Vehicle) bool { return known.Name == v.Name }) {
				a.Vehicles = append(a.Vehicles, figuresOf(v))
			}
		}
	}
	return a
}

func vehiclesOf(s *scenario.Strategy) (vehicles []*scenario.Vehicle) {
	for _, f := range s.Fleets {
		if !f.Feeder { // a feeder's type is listed with the facility, at its own costs
			vehicles = append(vehicles, f.Vehicle, f.Carrier)
		}
	}
	for _, f := range s.Facilities {
		vehicles = append(vehicles, f.SuppliedBy)
	}
	return slices.DeleteFunc(vehicles, func(v *scenario.Vehicle) bool { return v == nil })
}

func figuresOf(v *scenario.Vehicle) store.Vehicle {
	limit := func(x float64) float64 {
		if math.IsInf(x, 1) {
			return 0
		}
		return x
	}
	return store.Vehicle{
		Name: v.Name, Capacity: limit(v.Capacity), Speed: v.Speed, Range: limit(v.Range),
		CostPerKm: v.CostPerKm, CostPerHour: v.CostPerHour, FixedCost: v.FixedCost,
		CO2: 1000 * v.Emissions.CO2, NOx: 1000 * v.Emissions.NOx, PM: 1000 * v.Emissions.PM,
	}
}

// owns says what a strategy has, in whole sentences.
func owns(s *scenario.Strategy) string {
	var fleets, supplies groups
	for _, f := range s.Fleets {
		if !f.Feeder {
			fleets.add(fleetInWords(f), s.Facilities[f.Facility].Name)
		}
	}
	optional := 0
	for _, f := range s.Facilities {
		if f.Optional {
			optional++
		}
		if f.Supplier >= 0 {
			supplier := s.Facilities[f.Supplier].Name
			if f.Candidates != nil {
				supplier = "a facility that the design chooses"
			}
			supplies.add(fmt.Sprintf("A %s from %s supplies", f.SuppliedBy.Name, supplier), f.Name)
		}
	}
	sentences := slices.Concat(fleets.sentences("%s, at %s."), supplies.sentences("%s %s."))
	if len(s.Points) > 0 {
		sentences = append(sentences, "Customers may collect at "+count(len(s.Points), "point")+".")
	}
	if optional > 0 || slices.ContainsFunc(s.Points, func(p scenario.Point) bool { return p.Optional }) {
		sentences = append(sentences, "The design chooses which of the sites open.")
	}
	return strings.Join(sentences, " ")
}

func fleetInWords(f scenario.Fleet) string {
	text := fmt.Sprintf("%d × %s", f.Owned(1), f.Vehicle.Name)
	switch {
	case !math.IsInf(f.Pool, 1):
		text += fmt.Sprintf(" and a pool of %g hired drivers", f.Pool)
	case f.Counts == nil:
		text = "As many " + f.Vehicle.Name + " as pay"
	case !math.IsInf(f.Vehicle.RentalCost, 1):
		text += " and more for rent"
	}
	if f.Carrier != nil {
		text += fmt.Sprintf(", each with %d × %s", f.Carried, f.Carrier.Name)
	}
	return text
}

// groups gathers the places of which the same is said.
type groups struct {
	said   []string
	places map[string][]string
}

func (g *groups) add(said, place string) {
	if g.places == nil {
		g.places = map[string][]string{}
	}
	if g.places[said] == nil {
		g.said = append(g.said, said)
	}
	g.places[said] = append(g.places[said], place)
}

func (g *groups) sentences(format string) (all []string) {
	const mostNamed = 5
	for _, said := range g.said {
		places := g.places[said]
		text := list(places)
		if len(places) > mostNamed {
			text = fmt.Sprint(len(places), " facilities")
		}
		if len(places) > 1 {
			text = "each of " + text
		}
		all = append(all, fmt.Sprintf(format, said, text))
	}
	return all
}

func list(words []string) string {
	if n := len(words); n > 1 {
		return strings.Join(words[:n-1], ", ") + " and " + words[n-1]
	}
	return strings.Join(words, "")
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
