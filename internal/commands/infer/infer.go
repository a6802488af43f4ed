// Package infer guesses a scenario from an order log, and says what it guessed.
package infer

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/BurntSushi/toml"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// A Request names the log, and the scenario file that is to be written for it.
type Request struct {
	Orders, Scenario string
	Fit              bool     // fit [demand], and leave the log out
	Sets             []string // keys of [orders] that need no guess
}

// A Guess is a scenario's text, and the guesses behind it in words.
type Guess struct {
	Text  string
	Notes []string
}

//go:embed scenario.toml.tmpl
var scenarioTemplate string

// A draft is what the template needs.
type draft struct {
	Geographic         bool
	Start, Cutoff, End float64
	Days               int
	Depot, Demand      string
	Orders             map[string]any

	notes []string
	days  [][]scenario.Order
	cell  *scenario.Cell
	said  []string // the loader's notices
}

func (d *draft) note(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// Scenario reads the log several times over, settling one thing each time.
func Scenario(r Request) (*Guess, error) {
	d := &draft{End: 24 * 3600, Orders: map[string]any{}}
	if err := d.begin(r); err != nil {
		return nil, err
	}
	for _, step := range []func() error{d.settleIDs, d.settlePlace, d.settleHours} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	d.notes = append(d.notes, d.said...)
	if history := len(d.days) / 2; r.Fit || history == 0 {
		d.fit()
	} else {
		d.Orders["history_days"], d.Days = history, min(len(d.days)-history, 10)
		d.note("days: the first %d of %d size the fleets, and the next %d are simulated", history, len(d.days), d.Days)
	}
	if r.Fit {
		d.Orders, d.Days = nil, 14
	} else if folder, err := filepath.Abs(filepath.Dir(r.Scenario)); err == nil {
		if near, err := filepath.Rel(folder, fmt.Sprint(d.Orders["file"])); err == nil && !filepath.IsAbs(r.Orders) {
			d.Orders["file"] = filepath.ToSlash(near)
		}
	}
	text, err := d.text()
	return &Guess{text, d.notes}, err
}

func (d *draft) begin(r Request) (err error) {
	root := config.Value(config.Origin{File: "--set"}, map[string]any{})
	for _, set := range r.Sets {
		path, value, err := config.ParseAssignment(config.Origin{File: "--set " + set}, set)
		if err == nil && (path[0] != "orders" || len(path) < 2) {
			err = value.Errorf("init takes only keys of [orders]; edit the others in the file that it writes")
		}
		if err == nil {
			root, err = root.Set(path[1:], value)
		}
		if err != nil {
			return err
		}
	}
	d.Orders, _ = root.Plain().(map[string]any)
	given := map[string]string{}
	for _, column := range root.Get("columns").Keys() {
		given[column] = fmt.Sprint(root.Get("columns", column).Plain())
	}
	columns, err := guessColumns(r.Orders, given)
	if err != nil {
		return err
	}
	d.Geographic = columns["lat"] != "" && columns["lon"] != ""
	for _, column := range slices.Sorted(maps.Keys(columns)) {
		d.note("column %s: %s", column, columns[column])
	}
	d.Orders["columns"] = columns
	d.Orders["file"], err = filepath.Abs(r.Orders)
	return err
}

func (d *draft) text() (string, error) {
	var orders, text bytes.Buffer
	encoder := toml.NewEncoder(&orders)
	if encoder.Indent = ""; d.Orders != nil {
		if err := encoder.Encode(map[string]any{"orders": d.Orders}); err != nil {
			return "", err
		}
	}
	functions := template.FuncMap{"clock": input.FormatClock, "orders": orders.String, "notes": func() []string { return d.notes }, "printable": printable}
	err := template.Must(template.New("").Funcs(functions).Parse(scenarioTemplate)).Execute(&text, d)
	return text.String(), err
}

func printable(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r < ' ' || r == 0x7f }), " ")
}

// load reads the log as the draft has it now, with the loader that will read the scenario.
func (d *draft) load() error {
	text, err := d.text()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "lastmile-")
	if err != nil {
		return err
	}
	path := filepath.Join(dir, "draft.toml")
	err = os.WriteFile(path, []byte(text), 0o600)
	sweep, fault := scenario.Load(path)
	if err = cmp.Or(err, fault, os.RemoveAll(dir)); err != nil {
		return err
	}
	d.cell, d.days, d.said = sweep.Cells[0], nil, slices.Concat(sweep.Facts[:1], sweep.Notices)
	for day := range d.cell.Calendar.Days {
		d.days = append(d.days, d.cell.Orders(1, day+1))
	}
	return nil
}

func (d *draft) settleIDs() error {
	err := d.load()
	for _, way := range []string{"merge", "keep"} {
		var bad *input.Error
		if !errors.As(err, &bad) || !strings.Contains(bad.Message, "orders.repeated_ids") {
			break
		}
		d.Orders["repeated_ids"] = way
		if err = d.load(); err == nil {
			d.note("ids repeat, so repeated_ids is %q", way)
		}
	}
	if input.IsBad(err) {
		return fmt.Errorf("%w\ninit takes such keys as --set orders.KEY=VALUE", err)
	}
	return err
}

// cityKm is the radius that is kept if a log covers more than one city.
const cityKm = 40

func (d *draft) settlePlace() error {
	orders, travel := slices.Concat(d.days...), d.cell.Travel
	middle := medianPlace(orders)
	near := slices.DeleteFunc(slices.Clone(orders), func(o scenario.Order) bool { return travel.Distance(middle, o.Place) > cityKm*travel.Detour })
	if d.Geographic && len(near) < len(orders) && d.Orders["area"] == nil {
		if len(near) == 0 { // the median lies between two cities
			near = orders[:1]
		}
		middle = medianPlace(near)
		d.Orders["area"] = map[string]float64{"lat": middle.Y, "lon": middle.X, "radius": cityKm}
		d.note("area: some orders lie far from the rest, so it keeps those within %d km of the middle", cityKm)
	}
	d.Depot = d.place(middle)
	d.note("depot: at the orders' median, %s; move it to your own", d.Depot)
	if slices.ContainsFunc(d.said, func(notice string) bool { return strings.Contains(notice, "orders.timezone") }) && d.Geographic {
		d.Orders["timezone"] = fmt.Sprintf("Etc/GMT%+d", -int(math.Round(middle.X/15)))
		d.note(`timezone: the times are in UTC, and %s follows the longitude alone; set the real zone, such as "Europe/Paris"`, d.Orders["timezone"])
	}
	return d.load()
}

func (d *draft) place(p scenario.Place) string {
	if d.Geographic {
		return fmt.Sprintf("lat = %.5f, lon = %.5f", p.Y, p.X)
	}
	return fmt.Sprintf("x = %.3f, y = %.3f", p.X, p.Y)
}

func medianPlace(orders []scenario.Order) scenario.Place {
	return scenario.Place{
		X: quantile(orders, 0.5, func(o scenario.Order) float64 { return o.Place.X }),
		Y: quantile(orders, 0.5, func(o scenario.Order) float64 { return o.Place.Y }),
	}
}

func quantile(orders []scenario.Order, q float64, of func(scenario.Order) float64) float64 {
	values := make([]float64, len(orders))
	for i, o := range orders {
		values[i] = of(o)
	}
	slices.Sort(values)
	return values[int(q*float64(len(values)-1))]
}

func (d *draft) settleHours() error {
	orders, placed := slices.Concat(d.days...), func(o scenario.Order) float64 { return o.Placed }
	d.Start = min(max(math.Floor(quantile(orders, 0.05, placed)/3600), 7), 12) * 3600
	d.Cutoff = min(math.Ceil(quantile(orders, 0.95, placed)/3600), 21) * 3600
	if d.End = max(d.Cutoff+4*3600, d.Start+10*3600); quantile(orders, 1, placed) == 0 {
		d.Cutoff = d.Start
		d.note("hours: the log has no times of day, so every order is there at the start")
		return d.load()
	}
	if d.Cutoff = max(d.Cutoff, d.Start+3600); d.Orders["cutoff"] == nil {
		d.Orders["cutoff"] = input.FormatClock(d.Cutoff)
	}
	d.note("hours: deliveries from %s to %s; an order placed from %s on belongs to the next day", input.FormatClock(d.Start), input.FormatClock(d.End), d.Orders["cutoff"])
	return d.load()
}
