package scenario

import (
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// Collection is how customers use the points.
type Collection struct {
	ByParcel bool     // each parcel takes a compartment; else each order does
	Vehicle  *Vehicle // of a customer's round trip, which costs only its emissions; may be nil

	stay weighted.List[int] // nights that an order stays
}

// Space returns the compartments that an order takes.
func (c *Collection) Space(o *Order) int {
	if c.ByParcel {
		return o.Parcels
	}
	return 1
}

// CustomerKm returns the length of the round trip that collects an order from a point.
func (s *Scenario) CustomerKm(o *Order, p *Point) float64 {
	return s.customerLeg(o.Place, p.Place) + s.customerLeg(p.Place, o.Place)
}

// customerLeg returns a customer's km. On a map they go by their own vehicle or else on foot, and straight
// where no street joins the places.
func (s *Scenario) customerLeg(from, to Place) float64 {
	profile := "foot"
	if v := s.Collection.Vehicle; v != nil {
		profile = v.Profile
	}
	if km := s.Travel.ownWay(profile, from, to); !math.IsInf(km, 1) {
		return km
	}
	return s.Travel.Distance(from, to)
}

// Compensation returns what a customer is paid to collect an order from a point.
func (s *Scenario) Compensation(o *Order, p *Point) float64 {
	if p.CompensationPerKm == 0 {
		return p.Compensation // and no network need be prepared for customers
	}
	return p.Compensation + p.CompensationPerKm*s.customerLeg(o.Place, p.Place)
}

func (d *decoder) readCollection(t *config.Table) Collection {
	c := Collection{ByParcel: t.Field("compartment").Choice("order", "parcel") == "parcel"}
	if f := t.Field("vehicle"); f.Present() {
		c.Vehicle = d.vehicle(f)
	}
	c.stay = readWeights(t.Field("collected_after"))
	return c
}

// readWeights reads a list of weights for 0, 1, 2 and so on. Without it, the value is always 0.
func readWeights(f config.Field) (w weighted.List[int]) {
	for i, item := range f.List() {
		w.Add(i, item.Amount(1))
	}
	if w.Total() == 0 {
		w.Add(0, 1)
		if f.Present() {
			f.Fail("has no weight above 0; give one")
		}
	}
	return w
}

// readPoints reads [point]. The keys of [collection] are the defaults of each.
func (d *decoder) readPoints(tables, defaults *config.Table) {
	read := func(t *config.Table, like Point) Point {
		p := Point{
			Capacity:          limit(t.Field("capacity"), 0, like.Capacity),
			Reach:             scaled(t.Field("reach"), d.kmPerUnit, like.Reach),
			FixedCost:         d.readFixedCost(t, like.FixedCost),
			Compensation:      t.Field("compensation").Amount(like.Compensation),
			CompensationPerKm: scaled(t.Field("compensation_per_distance"), 1/d.kmPerUnit, like.CompensationPerKm),
			Optional:          t.Field("optional").Bool(like.Optional),
			SetupTime:         t.Field("setup_time").Duration(like.SetupTime),
			ServiceTime:       t.Field("service_time").Duration(like.ServiceTime),
		}
		p.Opens, p.Closes = readHours(t, like.Opens, like.Closes)
		return p
	}
	like := read(defaults, Point{Capacity: unlimited, Reach: unlimited, Closes: unlimited})
	for _, name := range sortedKeys(tables) {
		t := tables.Table(name)
		p := read(t, like)
		p.Name = name
		p.Place = d.readPlace(t)
		d.points = append(d.points, p)
	}
}

func readHours(t *config.Table, opens, closes float64) (float64, float64) {
	opens = t.Field("opens").Clock(opens)
	closes = t.Field("closes").Clock(closes)
	if closes < opens {
		t.Field("closes").Fail(`is %s, before it opens at %s; past midnight, write a time such as "25:00"`,
			input.FormatClock(closes), input.FormatClock(opens))
	}
	return opens, closes
}
