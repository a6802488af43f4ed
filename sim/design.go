package sim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/policy"
	"github.com/lastmile/lastmile/scenario"
)

// A design is the choices that a strategy left open, in a form that can be stored.
type design struct {
	Suppliers map[string]string // by each facility that opens
	Points    []string          // that open
	Counts    []int             // by fleet at an open facility; -1 where the strategy gives it
}

// sizingEffort is the share of the scenario's effort that a sampled day gets.
const sizingEffort = 0.3

// makeDesign settles a cell's strategy. It sees only the demand or the history, and never the cell's policy.
func makeDesign(ctx context.Context, c *scenario.Cell) (*design, error) {
	s := *c.Scenario
	s.Search.TimeLimit, s.Calendar.Open, s.Calendar.Replications = 0, false, 1
	seed := stream.Seed(c.Seed, "design")
	days := make([][]scenario.Order, c.Design.Days)
	for k := range days {
		days[k] = s.Sample(seed, k, k+1)
	}
	prepared, err := s.Prepare(ctx, nil)
	if err != nil {
		return nil, outage{err}
	}
	// The busiest day tests the capacities, and the median one the costs.
	byVolume := slices.SortedStableFunc(slices.Values(days), func(a, b []scenario.Order) int { return cmp.Compare(parcelsOf(a), parcelsOf(b)) })
	sited, err := policy.ChooseSites(ctx, prepared, [][]scenario.Order{byVolume[len(days)/2], byVolume[len(days)-1]}, seed)
	if err != nil {
		return nil, err
	}
	d := &design{Suppliers: map[string]string{}}
	for _, f := range sited.Strategy.Facilities {
		if d.Suppliers[f.Name] = ""; f.Supplier >= 0 {
			d.Suppliers[f.Name] = sited.Strategy.Facilities[f.Supplier].Name
		}
	}
	for _, p := range sited.Strategy.Points {
		d.Points = append(d.Points, p.Name)
	}
	sited.Search.Effort *= sizingEffort
	sited.Calendar.Days = len(days)
	d.Counts, err = (&sizing{cell: c, scenario: sited, days: days, seed: seed}).counts(ctx)
	return d, err
}

func parcelsOf(orders []scenario.Order) (n int) {
	for _, o := range orders {
		n += o.Parcels
	}
	return n
}

// apply returns s as designed.
func (d *design) apply(s *scenario.Scenario) *scenario.Scenario {
	old, out := &s.Strategy, s.Strategy
	out.Facilities, out.Fleets, out.Points = nil, nil, nil
	index := func(name string) int {
		return slices.IndexFunc(out.Facilities, func(f scenario.Facility) bool { return f.Name == name })
	}
	for _, f := range old.Facilities {
		if supplier, open := d.Suppliers[f.Name]; open {
			f.Supplier, f.Candidates, f.Optional = index(supplier), nil, false
			out.Facilities = append(out.Facilities, f)
		}
	}
	for _, f := range old.Fleets {
		if f.Facility = index(old.Facilities[f.Facility].Name); f.Facility >= 0 && !f.Feeder {
			if f.Counts == nil {
				f.Counts = []int{d.Counts[len(out.Fleets)]}
			}
			out.Fleets = append(out.Fleets, f)
		}
	}
	for _, p := range old.Points {
		if p.Optional = false; slices.Contains(d.Points, p.Name) {
			out.Points = append(out.Points, p)
		}
	}
	return s.With(out)
}

// describe puts a designed strategy into words.
func describe(s *scenario.Strategy) string {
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

// A sizing chooses the counts that a strategy leaves out, by playing sampled days.
type sizing struct {
	cell     *scenario.Cell
	scenario *scenario.Scenario
	days     [][]scenario.Order
	seed     uint64
}

// A trial is the outcome of the sampled days with some counts.
type trial struct {
	counts   []int
	cost     float64
	unserved int
	used     [][]int // by fleet and day
}

// sizingRounds bounds the trials after the first.
const sizingRounds = 3

// counts first hires every vehicle at the cost of owning it, to see how many each day wants. Then it
// owns those that are wanted often enough, and plays again at the real prices until that settles.
func (z *sizing) counts(ctx context.Context) ([]int, error) {
	fleets := z.scenario.Strategy.Fleets
	if !slices.ContainsFunc(fleets, func(f scenario.Fleet) bool { return f.Counts == nil }) {
		return nil, nil
	}
	last, err := z.play(ctx, nil)
	var trials []*trial
	for err == nil && len(trials) < sizingRounds {
		counts := make([]int, len(fleets))
		for i, f := range fleets {
			if counts[i] = -1; f.Counts == nil {
				counts[i] = worthOwning(f, last.used[i], last.unserved > 0 && len(trials) > 0)
			}
		}
		if slices.ContainsFunc(trials, func(t *trial) bool { return slices.Equal(t.counts, counts) }) {
			break
		}
		last, err = z.play(ctx, counts)
		trials = append(trials, last)
	}
	if err != nil {
		return nil, err
	}
	return slices.MinFunc(trials, func(a, b *trial) int { return cmp.Or(a.unserved-b.unserved, cmp.Compare(a.cost, b.cost)) }).counts, nil
}

// worthOwning is the newsvendor's rule: own a vehicle if the rent on the days that use it exceeds
// its cost on all days. Where none can be rented, that is every vehicle that any day uses.
func worthOwning(f scenario.Fleet, used []int, short bool) int {
	owning, rental := f.DayCosts()
	if math.IsInf(rental, 1) && short {
		return slices.Max(used) + 1
	}
	for count := 0; ; count++ {
		days := 0.0
		for _, n := range used {
			if n > count {
				days++
			}
		}
		if days == 0 || days*rental <= float64(len(used))*owning {
			return count
		}
	}
}

func (z *sizing) play(ctx context.Context, counts []int) (*trial, error) {
	s := z.scenario.With(z.scenario.Strategy)
	for i := range s.Strategy.Fleets {
		if f := &s.Strategy.Fleets[i]; f.Counts == nil && counts == nil {
			*f = f.HiredAtCost()
		} else if f.Counts == nil {
			f.Counts = []int{counts[i]}
		}
	}
	t := &trial{counts: counts, used: make([][]int, len(s.Strategy.Fleets))}
	length := 1
	if z.cell.Linked() {
		length = len(z.days)
	}
	for first := 1; first <= len(z.days); first += length {
		e, err := newEngine(s, z.cell.Design.Policy, z.seed, 1, chanceOf(z.cell, s, z.seed, 1))
		if err != nil {
			return nil, err
		}
		e.closed = func(d *day) {
			t.cost, t.unserved = t.cost+d.totalled().Cost, t.unserved+d.row.Unserved
			for i, f := range d.fleets {
				t.used[i] = append(t.used[i], len(f.used))
			}
		}
		if err := e.playAll(ctx, first, first+length-1, func(day int) []scenario.Order { return z.days[day-1] }); err != nil {
			return nil, err
		}
	}
	return t, nil
}
