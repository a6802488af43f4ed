package replay

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
)

type day struct {
	Sites    []site           `json:"sites"`
	Orders   [][4]int         `json:"orders"`             // x, y, placed, and delivered or -1
	Unserved map[int]string   `json:"unserved,omitempty"` // by index in Orders: its id and the reason
	Vehicles map[int]*vehicle `json:"vehicles"`

	number int
}

type site struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	At   [2]int `json:"at"`
}

type vehicle struct {
	Type      string  `json:"type"`
	CarriedBy int     `json:"carriedBy,omitempty"`
	Trips     []*trip `json:"trips"`
}

type trip struct {
	Times  [3]int   `json:"times"`  // load, depart, return
	Metres int      `json:"metres"` // which a straight line understates
	Base   [2]int   `json:"base"`
	Visits []*visit `json:"visits"`
	Home   string   `json:"home,omitempty"` // the encoded way back, on a map
}

// A visit is the consecutive stops at one place.
type visit struct {
	place         record.Place
	seq           int // of its first stop
	at            [2]int
	arrive, leave int
	way           string // that leads to it, encoded, on a map
	kinds, names  []string
	parcels, late int
}

// mostNames is how many of a visit's orders are named.
const mostNames = 5

// MarshalJSON writes a list, and leaves off the end of it that is as for one parcel at a door. That halves the page.
func (v *visit) MarshalJSON() ([]byte, error) {
	names := v.names
	if len(names) > mostNames {
		names = append(names[:mostNames:mostNames], "…")
	}
	all := []any{
		v.at[0], v.at[1], v.arrive, v.leave, strings.Join(names, ", "),
		v.way, v.parcels, strings.Join(v.kinds, " "), v.late,
	}
	for _, usual := range []any{0, "door", 1, ""} {
		if all[len(all)-1] != usual {
			break
		}
		all = all[:len(all)-1]
	}
	return json.Marshal(all)
}

func (c *cell) day(number int) *day {
	if c.Days[number] == nil {
		c.Days[number] = &day{
			Orders: [][4]int{}, Unserved: map[int]string{}, Vehicles: map[int]*vehicle{}, number: number,
		}
	}
	return c.Days[number]
}

func (d *day) trip(vehicle, number int) *trip {
	if v := d.Vehicles[vehicle]; v != nil && number >= 1 && number <= len(v.Trips) {
		return v.Trips[number-1]
	}
	return nil
}

func (r *Replay) addSite(row *columnar.Reader, d *day) {
	var f record.Facility
	row.Struct(&f)
	if f.Kind == "facility" && f.Fleet == "" {
		f.Kind = "supplier"
	}
	d.Sites = append(d.Sites, site{f.Facility, f.Kind, r.plane.At(f.Place)})
}

func (r *Replay) addOrder(row *columnar.Reader, d *day) {
	var o record.Order
	row.Struct(&o)
	placed := int(o.Placed)
	if o.Day < d.number {
		placed = 0
	}
	delivered := -1
	if o.DeliveryDay == d.number {
		delivered = int(o.Delivery)
	}
	if o.Reason != "" {
		d.Unserved[len(d.Orders)] = o.Order + ": " + o.Reason
	}
	r.Mapped = r.Mapped || !math.IsNaN(o.X) || !math.IsNaN(o.Lat)
	at := r.plane.At(o.Place)
	d.Orders = append(d.Orders, [4]int{at[0], at[1], placed, delivered})
}

func (r *Replay) addTrip(row *columnar.Reader, d *day) {
	var t record.Trip
	row.Struct(&t)
	v := d.Vehicles[t.Vehicle]
	if v == nil {
		v = &vehicle{Type: t.VehicleType, CarriedBy: t.CarriedBy}
		d.Vehicles[t.Vehicle] = v
	}
	v.Trips = append(v.Trips, &trip{
		Times: [3]int{int(t.Load), int(t.Depart), int(t.Return)}, Metres: int(1000 * t.Km),
		Base: r.plane.At(t.Place), Visits: []*visit{},
	})
}

// addStop adds a visit to the stop's trip, or lengthens the last if that is at the same place.
func (r *Replay) addStop(row *columnar.Reader, d *day) {
	var s record.Stop
	row.Struct(&s)
	t := d.trip(s.Vehicle, s.Trip)
	if t == nil {
		return
	}
	if n := len(t.Visits); n == 0 || !samePlace(t.Visits[n-1].place, s.Place) {
		t.Visits = append(t.Visits, &visit{place: s.Place, seq: s.Seq, at: r.plane.At(s.Place), arrive: int(s.Arrive)})
	}
	v := t.Visits[len(t.Visits)-1]
	v.leave = max(v.leave, int(s.Leave))
	v.parcels += s.Parcels
	if s.Late > 0 {
		v.late = max(v.late, int(math.Ceil(s.Late)))
	}
	v.kinds = appendNew(v.kinds, s.Kind)
	v.names = appendNew(appendNew(v.names, s.Site), s.Order)
}

func (r *Replay) addLeg(row *columnar.Reader, d *day) {
	var leg record.Leg
	row.Struct(&leg)
	t := d.trip(leg.Vehicle, leg.Trip)
	if t == nil {
		return
	}
	if leg.Seq == 0 {
		t.Home = leg.Polyline
	}
	bySeq := func(v *visit, seq int) int { return v.seq - seq }
	if i, found := slices.BinarySearchFunc(t.Visits, leg.Seq, bySeq); found {
		t.Visits[i].way = leg.Polyline
	}
}

func samePlace(a, b record.Place) bool {
	same := func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }
	return same(a.X, b.X) && same(a.Y, b.Y) && same(a.Lat, b.Lat) && same(a.Lon, b.Lon) && a.Location == b.Location
}

func appendNew(words []string, word string) []string {
	if word == "" || len(words) > mostNames || slices.Contains(words, word) {
		return words
	}
	return append(words, word)
}
