// Package replay reads the days that the page's map plays back.
package replay

import (
	"cmp"
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/plumbing/drawing"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// A Replay is what the map plays. Places are in steps of 10 m, and times in whole seconds.
type Replay struct {
	Cells   []*cell  `json:"cells"`
	Mapped  bool     `json:"mapped"` // travel by matrix alone has no map
	Streets *streets `json:"streets,omitempty"`

	plane record.Plane
}

type cell struct {
	Name  string       `json:"name"`
	Start float64      `json:"start"`
	End   float64      `json:"end"`
	Days  map[int]*day `json:"days"`

	Strategy  string             `json:"strategy"`
	Hindsight bool               `json:"hindsight,omitempty"`
	Exhaust   map[string]exhaust `json:"exhaust,omitempty"`
}

const (
	maxBytes  = 3 << 20
	maxOrders = 45_000 // about what fits into that
	maxDays   = 31
)

// Read reads days of the first replication and draw from the tables in dir: those given, or else as many of the
// first as keep the replay small. It returns nil if there is nothing to play.
func Read(t *summary.Table, dir string, days []int) (*Replay, error) {
	cells := t.Spread(drawing.MaxRows)
	if len(cells) == 0 {
		return nil, nil
	}
	// The map opens on the first cell, which should be a choice.
	if i := slices.IndexFunc(cells, func(c *summary.Cell) bool { return !c.Hindsight() }); i > 0 {
		cells[0], cells[i] = cells[i], cells[0]
	}
	r := &Replay{}
	played := map[*summary.Cell]*cell{}
	lastDay := 0
	ordersPerDay := 1
	for _, c := range cells {
		played[c] = &cell{
			Name: t.Name(c), Start: c.Start, End: c.End, Days: map[int]*day{},
			Strategy: c.Strategy(), Hindsight: c.Hindsight(), Exhaust: exhaustOf(t, c),
		}
		r.Cells = append(r.Cells, played[c])
		lastDay = max(lastDay, c.LastDay())
		ordersPerDay += c.OrdersPerDay()
	}
	chosen := days != nil
	if !chosen {
		for i := range min(lastDay, max(maxOrders/ordersPerDay, 1), maxDays) {
			days = append(days, i+1)
		}
	}
	if slices.Min(days) < 1 || slices.Max(days) > lastDay {
		return nil, input.Errorf("", 0, "the map cannot show those days; choose from 1 to %d", lastDay)
	}
	cellOf := t.Finder()
	if err := r.scan(dir, days, func(row *columnar.Reader) *cell { return played[cellOf(row)] }); err != nil {
		return nil, err
	}
	for _, c := range r.Cells {
		maps.DeleteFunc(c.Days, func(_ int, d *day) bool { return len(d.Orders)+len(d.Vehicles) == 0 })
	}
	r.dropEmptyCells()
	if !chosen {
		r.shrink(days)
	}
	if len(r.Cells) == 0 {
		return nil, nil
	}
	return r, r.readStreets(dir)
}

// scan adds the rows of the days. An order belongs to the day of its placing, and to that of its delivery.
func (r *Replay) scan(dir string, days []int, cellOf func(*columnar.Reader) *cell) error {
	table := func(name string, add func(*columnar.Reader, *day)) error {
		return columnar.Scan(filepath.Join(dir, name+".arrow"), func(row *columnar.Reader) {
			if row.Int(row.Index("replication")) != 1 || row.Int(row.Index("draw")) > 1 {
				return
			}
			numbers := []int{row.Int(row.Index("day")), row.Int(row.Index("delivery_day"))}
			for _, number := range slices.Compact(numbers) {
				if !slices.Contains(days, number) {
					continue
				}
				if c := cellOf(row); c != nil {
					add(row, c.day(number))
				}
			}
		})
	}
	err := cmp.Or(
		table("facilities", r.addSite), table("orders", r.addOrder),
		table("trips", r.addTrip), table("stops", r.addStop),
	)
	if err == nil && hasTable(dir, "legs") {
		return table("legs", r.addLeg)
	}
	return err
}

func (r *Replay) dropEmptyCells() {
	r.Cells = slices.DeleteFunc(r.Cells, func(c *cell) bool { return len(c.Days) == 0 })
}

// shrink drops the last days, and then the last cells, while the replay is too large.
func (r *Replay) shrink(days []int) {
	for len(days) > 1 && r.tooLarge() {
		for _, c := range r.Cells {
			delete(c.Days, days[len(days)-1])
		}
		days = days[:len(days)-1]
	}
	for len(days) == 1 && len(r.Cells) > 2 && r.tooLarge() {
		r.Cells = r.Cells[:len(r.Cells)-1]
	}
	r.dropEmptyCells()
}

func (r *Replay) tooLarge() bool {
	data, err := json.Marshal(r)
	return err == nil && len(data) > maxBytes
}
