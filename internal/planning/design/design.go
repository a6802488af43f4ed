// Package design settles what a strategy leaves open: which sites open, who supplies each hub, and how
// many vehicles are owned. It sees only the demand or the history, and never a cell's policy.
package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario"
)

// A Design is the choices that a strategy left open, in a form that can be stored.
type Design struct {
	Suppliers map[string]string // by each facility that opens
	Points    []string          // that open
	Counts    []int             // by fleet at an open facility; -1 where the strategy gives it
}

// Make settles a cell's strategy, whose travel must be prepared. It sizes the fleets by having play
// drive sampled days.
func Make(ctx context.Context, c *scenario.Cell, prepared *scenario.Scenario, play Player) (*Design, error) {
	s := *prepared
	s.Search.TimeLimit = 0
	s.Calendar.Open = false
	s.Calendar.Replications = 1
	seed := stream.Seed(c.Seed, "design")
	days := make([][]scenario.Order, c.Design.Days)
	for k := range days {
		days[k] = s.Sample(seed, k, k+1)
	}
	// The busiest day tests the capacities, and the median one the costs.
	byVolume := slices.SortedStableFunc(slices.Values(days), func(a, b []scenario.Order) int {
		return cmp.Compare(parcelsOf(a), parcelsOf(b))
	})
	chosen, err := ChooseSites(ctx, &s, [][]scenario.Order{byVolume[len(days)/2], byVolume[len(days)-1]}, seed)
	if err != nil {
		return nil, err
	}
	d := sitesOf(&chosen.Strategy)
	chosen.Search.Effort *= sizingEffort
	chosen.Calendar.Days = len(days)
	z := sizing{scenario: chosen, days: days, seed: seed, player: play}
	d.Counts, err = z.counts(ctx)
	return d, err
}

// DaysOfWork returns about how many of a cell's simulated days take as long as its design.
func DaysOfWork(c *scenario.Cell) float64 {
	return sizingEffort * sizingRounds * float64(c.Design.Days)
}

func parcelsOf(orders []scenario.Order) int {
	parcels := 0
	for _, o := range orders {
		parcels += o.Parcels
	}
	return parcels
}

func sitesOf(s *scenario.Strategy) *Design {
	d := &Design{Suppliers: map[string]string{}}
	for _, f := range s.Facilities {
		d.Suppliers[f.Name] = ""
		if f.Supplier >= 0 {
			d.Suppliers[f.Name] = s.Facilities[f.Supplier].Name
		}
	}
	for _, p := range s.Points {
		d.Points = append(d.Points, p.Name)
	}
	return d
}

// Apply returns s as designed.
func (d *Design) Apply(s *scenario.Scenario) *scenario.Scenario {
	open := &s.Strategy
	settled := s.Strategy
	settled.Facilities, settled.Fleets, settled.Points = nil, nil, nil
	index := func(name string) int {
		return slices.IndexFunc(settled.Facilities, func(f scenario.Facility) bool { return f.Name == name })
	}
	for _, f := range open.Facilities {
		if supplier, opens := d.Suppliers[f.Name]; opens {
			f.Supplier = index(supplier)
			f.Candidates = nil
			f.Optional = false
			settled.Facilities = append(settled.Facilities, f)
		}
	}
	for _, f := range open.Fleets {
		f.Facility = index(open.Facilities[f.Facility].Name)
		if f.Facility < 0 || f.Feeder {
			continue
		}
		if f.Counts == nil {
			f.Counts = []int{d.Counts[len(settled.Fleets)]}
		}
		settled.Fleets = append(settled.Fleets, f)
	}
	for _, p := range open.Points {
		if slices.Contains(d.Points, p.Name) {
			p.Optional = false
			settled.Points = append(settled.Points, p)
		}
	}
	return s.With(settled)
}

// Describe puts a designed strategy into words.
func Describe(s *scenario.Strategy) string {
	var parts, points []string
	for _, f := range s.Fleets {
		if f.Feeder {
			continue
		}
		count := strconv.Itoa(f.Owned(1))
		if count == "0" && !math.IsInf(f.Vehicle.RentalCost, 1) {
			count = "hired"
		}
		parts = append(parts, fmt.Sprintf("%s %s at %s", count, f.Vehicle.Name, s.Facilities[f.Facility].Name))
	}
	for _, p := range s.Points {
		points = append(points, p.Name)
	}
	if points != nil {
		parts = append(parts, "points "+strings.Join(points, ", "))
	}
	return strings.Join(parts, "; ")
}
