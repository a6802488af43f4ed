package report

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
)

// A replay is what the map plays. Places are in steps of 10 m, and times in whole seconds.
type replay struct {
	Cells  []*replayCell `json:"cells"`
	Mapped bool          `json:"mapped"` // travel by matrix alone has no map

	origin *record.Place
}

type replayCell struct {
	Name  string             `json:"name"`
	Start float64            `json:"start"`
	End   float64            `json:"end"`
	Days  map[int]*replayDay `json:"days"`
}

type replayDay struct {
	Sites    []replaySite           `json:"sites"`
	Orders   [][4]int               `json:"orders"` // x, y, placed, and delivered or -1
	Vehicles map[int]*replayVehicle `json:"vehicles"`
}

type replaySite struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	At   [2]int `json:"at"`
}

type replayVehicle struct {
	Type    string  `json:"type"`
	Carried bool    `json:"carried,omitempty"`
	Trips   [][]int `json:"trips"` // load, depart, return, x, y; then x, y, arrive, leave for each visit
}

const (
	replayBytes  = 3 << 20
	replayOrders = 45_000 // about what fits into that
)

// readReplay reads the chosen days of the first replication.
func (r *Results) readReplay(days []int) (*replay, error) {
	cells, _ := r.charted()
	if len(cells) == 0 {
		return nil, nil
	}
	if i := slices.IndexFunc(cells, func(c *cell) bool { return !c.foresees() }); i > 0 {
		cells[0], cells[i] = cells[i], cells[0]
	}
	out, byKey, chosen := &replay{}, map[string]*replayCell{}, days != nil
	last, perDay := 0, 1
	for _, c := range cells {
		rc := &replayCell{Name: r.name(c), Start: c.Start, End: c.End, Days: map[int]*replayDay{}}
		out.Cells, byKey[c.key()] = append(out.Cells, rc), rc
		last, perDay = max(last, c.days[len(c.days)-1].Day), perDay+c.total.Delivered/len(c.days)
	}
	for day := 1; !chosen && day <= min(last, max(replayOrders/perDay, 1), 31); day++ {
		days = append(days, day)
	}
	if slices.Min(days) < 1 || slices.Max(days) > last {
		return nil, input.Errorf("", 0, "the map cannot show those days; choose from 1 to %d", last)
	}
	scan := func(table string, use func(*columnar.Reader, *replayCell, int)) error {
		return columnar.Scan(r.table(table), func(row *columnar.Reader) {
			day, later := row.Int(row.Index("day")), row.Int(row.Index("delivery_day"))
			if row.Int(row.Index("replication")) != 1 || !slices.Contains(days, day) && !slices.Contains(days, later) {
				return
			}
			for _, d := range slices.Compact([]int{day, later}) {
				if c := byKey[r.labelKey(row)]; c != nil && slices.Contains(days, d) {
					use(row, c, d)
				}
			}
		})
	}
	if err := cmp.Or(scan("facilities", out.addSite), scan("orders", out.addOrder), scan("trips", out.addTrip), scan("stops", out.addStop)); err != nil {
		return nil, err
	}
	return out.trimmed(days, chosen), nil
}

// trimmed drops what has no details, and then the last days and cells while the replay is too large.
func (p *replay) trimmed(days []int, chosen bool) *replay {
	p.Cells = slices.DeleteFunc(p.Cells, func(c *replayCell) bool {
		maps.DeleteFunc(c.Days, func(_ int, d *replayDay) bool { return len(d.Orders)+len(d.Vehicles) == 0 })
		return len(c.Days) == 0
	})
	for !chosen && (len(days) > 1 || len(p.Cells) > 2) {
		if data, err := json.Marshal(p); err != nil || len(data) <= replayBytes {
			break
		} else if len(days) == 1 {
			p.Cells = p.Cells[:len(p.Cells)-1]
			continue
		}
		for _, c := range p.Cells {
			delete(c.Days, days[len(days)-1])
		}
		days = days[:len(days)-1]
	}
	if p.Cells = slices.DeleteFunc(p.Cells, func(c *replayCell) bool { return len(c.Days) == 0 }); len(p.Cells) == 0 {
		return nil
	}
	return p
}

// at projects a place onto the map.
func (p *replay) at(place record.Place) [2]int {
	x, y := place.X, place.Y
	if !math.IsNaN(place.Lat) {
		if p.origin == nil {
			p.origin = &place
		}
		const kmPerDegree = 111.2
		x, y = (place.Lon-p.origin.Lon)*kmPerDegree*math.Cos(p.origin.Lat*math.Pi/180), (place.Lat-p.origin.Lat)*kmPerDegree
	}
	return [2]int{int(math.Round(100 * finite(x))), int(math.Round(100 * finite(y)))}
}

func (c *replayCell) day(number int) *replayDay {
	if c.Days[number] == nil {
		c.Days[number] = &replayDay{Orders: [][4]int{}, Vehicles: map[int]*replayVehicle{}}
	}
	return c.Days[number]
}

func (p *replay) addSite(row *columnar.Reader, c *replayCell, day int) {
	var f record.Facility
	row.Struct(&f)
	if f.Kind == "facility" && f.Fleet == "" {
		f.Kind = "supplier"
	}
	c.day(day).Sites = append(c.day(day).Sites, replaySite{f.Facility, f.Kind, p.at(f.Place)})
}

func (p *replay) addOrder(row *columnar.Reader, c *replayCell, day int) {
	var o record.Order
	row.Struct(&o)
	at, placed, delivered := p.at(o.Place), int(o.Placed), -1
	if o.Day < day {
		placed = 0
	}
	if o.DeliveryDay == day {
		delivered = int(o.Delivery)
	}
	p.Mapped = p.Mapped || !math.IsNaN(o.X) || !math.IsNaN(o.Lat)
	c.day(day).Orders = append(c.day(day).Orders, [4]int{at[0], at[1], placed, delivered})
}

func (p *replay) addTrip(row *columnar.Reader, c *replayCell, day int) {
	var t record.Trip
	row.Struct(&t)
	vehicles, at := c.day(day).Vehicles, p.at(t.Place)
	if vehicles[t.Vehicle] == nil {
		vehicles[t.Vehicle] = &replayVehicle{Type: t.VehicleType, Carried: t.CarriedBy > 0}
	}
	vehicles[t.Vehicle].Trips = append(vehicles[t.Vehicle].Trips, []int{int(t.Load), int(t.Depart), int(t.Return), at[0], at[1]})
}

func (p *replay) addStop(row *columnar.Reader, c *replayCell, day int) {
	var s record.Stop
	row.Struct(&s)
	v, at := c.day(day).Vehicles[s.Vehicle], p.at(s.Place)
	if v == nil || s.Trip < 1 || s.Trip > len(v.Trips) {
		return
	}
	trip := v.Trips[s.Trip-1]
	if n := len(trip); n > 5 && [2]int(trip[n-4:n-2]) == at {
		trip[n-1] = int(s.Leave)
	} else {
		v.Trips[s.Trip-1] = append(trip, at[0], at[1], int(s.Arrive), int(s.Leave))
	}
}

// A blockMap is a siting study's grid.
type blockMap struct {
	Rows      int           `json:"rows"`
	Columns   int           `json:"columns"`
	Aspect    float64       `json:"aspect"` // a block's width over its height
	Demand    []float64     `json:"demand"`
	Forbidden []bool        `json:"forbidden"`
	Served    map[int][]int `json:"served"` // by centres and block: the block of its centre, or -1
}

func (out *sitingResults) blockMap() *blockMap {
	m, plane := &blockMap{Aspect: 1, Served: map[int][]int{}}, &replay{}
	for _, b := range out.blocks {
		m.Rows, m.Columns = max(m.Rows, b.Row), max(m.Columns, b.Column)
	}
	for i, b := range out.blocks {
		if i < m.Rows*m.Columns {
			m.Demand, m.Forbidden = append(m.Demand, b.Demand), append(m.Forbidden, b.Forbidden)
		}
		m.Served[b.Centres] = append(m.Served[b.Centres], max((b.SiteRow-1)*m.Columns+b.SiteColumn-1, -1))
	}
	side := func(b, blocks int) float64 {
		from, to := plane.at(out.blocks[0].Place), plane.at(out.blocks[b].Place)
		return max(math.Hypot(float64(to[0]-from[0]), float64(to[1]-from[1])), 1) / float64(blocks)
	}
	if m.Rows > 1 && m.Columns > 1 {
		m.Aspect = side(m.Columns-1, m.Columns-1) / side((m.Rows-1)*m.Columns, m.Rows-1)
	}
	return m
}
