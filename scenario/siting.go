package scenario

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// A Siting is a study of where to put consolidation centres. Its blocks are numbered row by row,
// from the south-west corner of the grid before it is turned.
type Siting struct {
	Name, Resolved string
	Inputs         map[string]string
	Notices        []string
	Seed           uint64
	Prices         Prices
	Geographic     bool

	Rows, Columns int
	Width, Height float64 // of a block
	Places        []Place // the blocks' middles
	Area          float64 // km² in Beardwood's formula
	Beardwood     float64

	Carriers         []Carrier
	Payload          float64 // in the unit of the demand
	Radius, Centres  int
	Forbidden, Fixed []int
	Greedy           bool

	DaysPerYear float64
	Years       float64 // discounted, over which a centre must pay for itself
}

// A Carrier delivers in a [Siting].
type Carrier struct {
	Name      string
	Demand    []float64 // a day, by block
	CostPerKm float64
	Emissions Emissions // per km
}

// IsSiting reports whether a file or bundled scenario is a siting study.
func IsSiting(name string) bool {
	root, err := open(name, nil)
	return err == nil && root.Get("siting") != nil
}

// LoadSiting is [Load] for a siting study.
func LoadSiting(name string, overrides ...string) (*Siting, error) {
	root, err := open(name, overrides)
	if err != nil {
		return nil, err
	}
	if root.Get("siting") == nil {
		return nil, root.Errorf("has no [siting] table; add one, or use `lastmile run`")
	}
	sweep := &Sweep{Inputs: map[string]string{}}
	d := &decoder{
		files:    &files{sweep: sweep, parsed: map[string]any{}},
		calendar: Calendar{End: order.SecondsPerDay, Slot: 3600, Days: 1},
	}
	top := config.Read(root, "")
	s := d.readSiting(top)
	if err := errors.Join(top.Err(), errors.Join(d.dataFaults...)); err != nil {
		return nil, err
	}
	for _, c := range s.Carriers {
		if trucks := floats.Sum(c.Demand) / s.Payload; trucks > limits.Trucks {
			return nil, top.Table("siting").Field("payload").Errorf(
				"makes %s need %.0f trucks, above the limit of %d; check that it is in the unit of the demand",
				c.Name, math.Ceil(trucks), limits.Trucks)
		}
	}
	s.Inputs = sweep.Inputs
	s.Notices = sweep.Notices
	s.Resolved, err = resolved(root)
	return s, err
}

func (d *decoder) readSiting(top *config.Table) *Siting {
	s := &Siting{}
	s.Name, s.Seed = d.readHead(top)
	metric := top.Table("travel").Field("metric").Choice("euclidean", "great-circle")
	d.travel = &Travel{Metric: metric, Detour: 1, kmPerUnit: d.kmPerUnit}
	s.Geographic = d.travel.Geographic()
	s.Prices = Prices{Currency: d.currency, Emissions: readEmissions(top.Table("emission_price"), Emissions{}, 1)}
	finance := top.Table("finance")
	s.DaysPerYear = finance.Field("days_per_year").Between(1, 366, 365)
	s.Years = discountedYears(finance)

	t := top.Table("siting")
	s.Payload = t.Field("payload").Need("give what a truck carries, in the unit of the demand").Positive(1)
	s.Beardwood = t.Field("beardwood").Positive(0.765)
	s.Radius = t.Field("radius").Whole(0, 20, 1)
	s.Greedy = t.Field("method").Choice("default", "greedy") == "greedy"
	d.layOut(s, t, top)
	s.Area = positive(t.Field("area"), d.kmPerUnit*d.kmPerUnit, float64(s.Rows*s.Columns)*s.Width*s.Height)
	s.readSites(t)
	return s
}

func (s *Siting) readSites(t *config.Table) {
	read := func(f config.Field) (blocks []int) {
		for _, item := range f.List() {
			pair := item.List()
			if len(pair) != 2 {
				item.Fail("must be [row, column], counted from 1")
			} else if s.Places != nil {
				blocks = append(blocks, (pair[0].Whole(1, s.Rows, 1)-1)*s.Columns+pair[1].Whole(1, s.Columns, 1)-1)
			}
		}
		return slices.Compact(slices.Sorted(slices.Values(blocks)))
	}
	s.Forbidden, s.Fixed = read(t.Field("forbidden")), read(t.Field("fixed"))
	centres := t.Field("centres").Need("give the most centres to place")
	s.Centres = centres.Whole(0, limits.Centres, len(s.Fixed))
	for _, b := range s.Fixed {
		if slices.Contains(s.Forbidden, b) {
			t.Field("fixed").Fail("has [%d, %d], which is also forbidden; remove it from one list",
				b/s.Columns+1, b%s.Columns+1)
		}
	}
	if sites := len(s.Places) - len(s.Forbidden); s.Places != nil && s.Centres > sites {
		centres.Fail("is %d, but there are only %d sites that are not forbidden; lower it", s.Centres, sites)
	} else if s.Centres < len(s.Fixed) {
		centres.Fail("is %d, but %d sites are fixed; increase it", s.Centres, len(s.Fixed))
	}
}
