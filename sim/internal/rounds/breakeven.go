package rounds

import (
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/stats"
	"github.com/lastmile/lastmile/scenario"
	"github.com/lastmile/lastmile/sim/internal/crossing"
)

// breakEven has a search for each policy and setting of a sweep with two strategies.
type breakEven struct {
	loaded     *scenario.Sweep
	strategies []string
	along      scenario.Range
	across     []scenario.Range // none, or the second key
	pace       pace
	searches   []*search
	decoded    map[[2]float64][]*scenario.Cell // by the values across and along
}

type search struct {
	probing   *crossing.Search
	level     float64 // of the second key
	pair      [2]int  // the two strategies' places among the cells of one value
	serves    map[*crossing.Probe][2]bool
	firstCell int // in the plan
}

// A Question is what a break-even is asked.
type Question struct {
	Along     scenario.Range
	Across    []scenario.Range // none or one
	Levels    int              // of Across
	Precision float64          // as a share of Along
	MostDays  int
}

// BreakEven starts a study that finds where a sweep's two strategies cost the same.
func BreakEven(loaded *scenario.Sweep, q Question) (*Rounds, error) {
	b := &breakEven{loaded: loaded, along: q.Along, across: q.Across, decoded: map[[2]float64][]*scenario.Cell{}}
	for _, c := range loaded.Cells {
		if !slices.Contains(b.strategies, c.Strategy.Name) {
			b.strategies = append(b.strategies, c.Strategy.Name)
		}
	}
	if len(b.strategies) != 2 {
		return nil, input.Errorf("", 0,
			"a break-even needs two strategies, and %s plays %d: %s; name two with --between",
			loaded.Name, len(b.strategies), strings.Join(b.strategies, ", "))
	}
	levels := levelsOf(q)
	var ends []*scenario.Cell
	for _, level := range levels {
		for _, x := range []float64{q.Along.Low, q.Along.High} {
			cells, err := b.cellsAt(level, x)
			if err != nil {
				return nil, err
			}
			ends = append(ends, cells...)
		}
	}
	var err error
	b.pace, err = paceOf(ends, q.MostDays)
	if err != nil {
		return nil, err
	}
	settings := crossing.Settings{
		Low: q.Along.Low, High: q.Along.High, Whole: q.Along.Whole,
		Precision: q.Precision * (q.Along.High - q.Along.Low), Most: b.pace.most,
	}
	for _, level := range levels {
		for _, pair := range b.pairs(ends[:len(ends)/len(levels)/2]) {
			b.searches = append(b.searches, &search{
				probing: crossing.New(settings), level: level, pair: pair, serves: map[*crossing.Probe][2]bool{},
			})
		}
	}
	return start(b)
}

// levelsOf returns evenly spaced values of the second key, or a single value if there is none.
func levelsOf(q Question) (levels []float64) {
	if len(q.Across) == 0 {
		return []float64{0}
	}
	r := q.Across[0]
	for i := range q.Levels {
		x := r.Low + (r.High-r.Low)*float64(i)/float64(q.Levels-1)
		if r.Whole {
			x = math.Round(x)
		}
		levels = append(levels, min(max(math.Round(x*1e9)/1e9, r.Low), r.High))
	}
	return slices.Compact(levels)
}

// pairs matches each cell of the first strategy with that of the second which has its policy and setting.
func (b *breakEven) pairs(cells []*scenario.Cell) (pairs [][2]int) {
	for i, c := range cells {
		if c.Strategy.Name == b.strategies[0] {
			pairs = append(pairs, [2]int{i, slices.IndexFunc(cells, func(other *scenario.Cell) bool {
				return other.Strategy.Name == b.strategies[1] && other.Policy.Name == c.Policy.Name &&
					slices.Equal(other.Axes, c.Axes)
			})})
		}
	}
	return pairs
}

func (b *breakEven) cellsAt(level, x float64) ([]*scenario.Cell, error) {
	at := [2]float64{level, x}
	if cells, done := b.decoded[at]; done {
		return cells, nil
	}
	cells, err := b.loaded.At(append(slices.Clip(b.across), b.along), at[1-len(b.across):])
	if err == nil {
		b.decoded[at] = cells
	}
	return cells, err
}

func (b *breakEven) sweeps() ([]*scenario.Sweep, error) {
	var all []*scenario.Cell
	for _, s := range b.searches {
		s.firstCell = len(all)
		for _, p := range s.probing.Probes {
			cells, err := b.cellsAt(s.level, p.Value)
			if err != nil {
				return nil, err
			}
			for _, i := range s.pair {
				all = append(all, b.pace.lengthened(cells[i], p.Steps))
			}
		}
	}
	return []*scenario.Sweep{withCells(b.loaded, all)}, nil
}

func (b *breakEven) learn(results []played) (more bool) {
	for _, s := range b.searches {
		for i, p := range s.probing.Probes {
			first, second := results[s.firstCell+2*i], results[s.firstCell+2*i+1]
			series := func(of played) stats.Series { return stats.Series{Unit: b.pace.unit, Days: of.cost} }
			p.Differences = series(first).Differences(series(second))
			s.serves[p] = [2]bool{first.servesEnough(), second.servesEnough()}
		}
		if s.probing.Advance() {
			more = true
		}
	}
	return more
}
