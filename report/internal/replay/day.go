package replay

import (
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
)

type day struct {
	Sites    []site           `json:"sites"`
	Orders   [][4]int         `json:"orders"` // x, y, placed, and delivered or -1
	Vehicles map[int]*vehicle `json:"vehicles"`

	number int
}

type site struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	At   [2]int `json:"at"`
}

type vehicle struct {
	Type    string  `json:"type"`
	Carried bool    `json:"carried,omitempty"`
	Trips   [][]int `json:"trips"` // load, depart, return, x, y; then x, y, arrive, leave for each visit
}

// tripHead is how many numbers of a trip come before its visits.
const tripHead = 5

func (c *cell) day(number int) *day {
	if c.Days[number] == nil {
		c.Days[number] = &day{Orders: [][4]int{}, Vehicles: map[int]*vehicle{}, number: number}
	}
	return c.Days[number]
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
	r.Mapped = r.Mapped || !math.IsNaN(o.X) || !math.IsNaN(o.Lat)
	at := r.plane.At(o.Place)
	d.Orders = append(d.Orders, [4]int{at[0], at[1], placed, delivered})
}

func (r *Replay) addTrip(row *columnar.Reader, d *day) {
	var t record.Trip
	row.Struct(&t)
	v := d.Vehicles[t.Vehicle]
	if v == nil {
		v = &vehicle{Type: t.VehicleType, Carried: t.CarriedBy > 0}
		d.Vehicles[t.Vehicle] = v
	}
	at := r.plane.At(t.Place)
	v.Trips = append(v.Trips, []int{int(t.Load), int(t.Depart), int(t.Return), at[0], at[1]})
}

// addStop adds a visit to the stop's trip, or lengthens the last if that is at the same place.
func (r *Replay) addStop(row *columnar.Reader, d *day) {
	var s record.Stop
	row.Struct(&s)
	at := r.plane.At(s.Place)
	v := d.Vehicles[s.Vehicle]
	if v == nil || s.Trip < 1 || s.Trip > len(v.Trips) {
		return
	}
	trip := v.Trips[s.Trip-1]
	if n := len(trip); n > tripHead && [2]int(trip[n-4:n-2]) == at {
		trip[n-1] = int(s.Leave)
	} else {
		v.Trips[s.Trip-1] = append(trip, at[0], at[1], int(s.Arrive), int(s.Leave))
	}
}
