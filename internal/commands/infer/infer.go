// Package infer guesses a scenario from an order log, and says what it guessed.
package infer

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Request names the log, and the scenario file that is to be written for it.
type Request struct {
	Orders, Scenario string
	Map              string   // an OpenStreetMap extract to travel on; may be empty
	Fit              bool     // fit [demand], and leave the log out
	Sets             []string // keys of [orders], or units.distance, that need no guess
}

// A Guess is a scenario's text, and the guesses behind it in words.
type Guess struct {
	Text  string
	Notes []string
}

// Scenario reads the log several times over, settling one thing each time.
func Scenario(r Request) (*Guess, error) {
	d := &draft{End: 24 * 3600, Slot: "1h", Unit: "km"}
	if err := d.begin(r); err != nil {
		return nil, err
	}
	for _, step := range []func() error{d.load, d.settleUnit, d.settlePlace, d.settleHours} {
		err := step()
		if input.IsBad(err) {
			return nil, fmt.Errorf("%w\ninit takes keys of [orders] as --set orders.KEY=VALUE. It read the "+
				"columns as %s",
				err, d.roles)
		} else if err != nil {
			return nil, err
		}
	}
	d.noteRows()
	for _, said := range d.said {
		if !strings.Contains(said, "simulated days") { // they are not chosen yet
			d.notes = append(d.notes, said)
		}
	}
	if r.Map != "" {
		if err := d.checkMap(r); err != nil {
			return nil, err
		}
	}
	if r.Fit {
		d.fit()
		d.Orders = d.fitPatience()
		d.Days = 14
	} else {
		d.settleDays()
		d.Orders["file"] = relativeTo(r.Scenario, r.Orders)
	}
	text, err := d.text()
	return &Guess{seal(text), d.notes}, err
}

// begin takes the user's keys, and guesses the columns.
func (d *draft) begin(r Request) (err error) {
	root := config.Value(config.Origin{File: "--set"}, map[string]any{"orders": map[string]any{}})
	for _, set := range r.Sets {
		path, value, err := config.ParseAssignment(config.Origin{File: "--set " + set}, set)
		if err != nil {
			return err
		}
		if (path[0] != "orders" || len(path) < 2) && !slices.Equal(path, []string{"units", "distance"}) {
			return value.Errorf("init takes only keys of [orders], and units.distance; " +
				"edit the others in the file that it writes")
		}
		root, err = root.Set(path, value)
		if err != nil {
			return err
		}
	}
	d.given = root
	d.Orders, _ = root.Get("orders").Plain().(map[string]any)
	if unit := root.Get("units", "distance"); unit != nil {
		d.Unit = fmt.Sprint(unit.Plain())
	}
	given := map[string]string{}
	for _, role := range root.Get("orders", "columns").Keys() {
		given[role] = ""
		if title := root.Get("orders", "columns", role).Plain(); title != false {
			given[role] = fmt.Sprint(title)
		}
	}
	columns, err := guessColumns(r.Orders, given)
	if err != nil {
		return err
	}
	d.Geographic = columns.geographic
	d.notes = columns.notes()
	d.roles = columns.summary()
	d.Orders["columns"] = columns.mapping()
	d.Orders["file"], err = filepath.Abs(r.Orders)
	return err
}

// settleDays splits the log into a history and the days to simulate.
func (d *draft) settleDays() {
	var busy []int // the days that have orders
	for i, orders := range d.days {
		if len(orders) > 0 {
			busy = append(busy, i)
		}
	}
	history := busy[len(busy)/2]
	if d.chosen("history_days") {
		d.Days = min(len(d.days), simulatedDays)
		return
	}
	if history == 0 {
		d.fit() // one day leaves no history to size the fleets by
		return
	}
	d.Orders["history_days"] = history
	d.Days = min(len(d.days)-history, simulatedDays)
	d.note("days: the first %d of %d size the fleets, and the next %d are simulated", history, len(d.days), d.Days)
	if empty := len(d.days) - len(busy); empty > 0 {
		d.note("days: %d of the %d have no orders; any that is simulated still bears its fixed costs", empty,
			len(d.days))
	}
}

// simulatedDays is how many of a log's days a first run takes at most.
const simulatedDays = 10
