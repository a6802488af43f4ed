package infer

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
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

//go:embed scenario.toml.tmpl
var scenarioTemplate string

// A draft is the scenario as far as it is guessed. The template reads its exported fields.
type draft struct {
	Geographic         bool
	Unit, Slot         string
	Start, Cutoff, End float64
	Days               int
	Depot, Demand, Map string
	Orders             map[string]any

	given *config.Node // the user's keys
	roles string       // of the columns, for messages
	notes []string

	// These are from the latest reading of the log.
	days [][]scenario.Order
	cell *scenario.Cell
	said []string // the loader's count of rows, and then its notices
}

func (d *draft) note(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

// chosen reports whether the user gave a key of [orders].
func (d *draft) chosen(key string) bool { return d.given.Get("orders", key) != nil }

func (d *draft) text() (string, error) {
	var orders, text bytes.Buffer
	if d.Orders != nil {
		encoder := toml.NewEncoder(&orders)
		encoder.Indent = ""
		if err := encoder.Encode(map[string]any{"orders": d.Orders}); err != nil {
			return "", err
		}
	}
	functions := template.FuncMap{
		"clock": input.FormatClock, "orders": orders.String, "printable": printable,
		"quoted": quoted,
		"notes":  func() []string { return d.notes },
	}
	err := template.Must(template.New("").Funcs(functions).Parse(scenarioTemplate)).Execute(&text, d)
	return text.String(), err
}

// quoted returns text as a TOML string.
func quoted(text string) (string, error) {
	data, err := toml.Marshal(text)
	return string(data), err
}

func printable(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return r < ' ' || r == 0x7f }), " ")
}

// read reads the log as the draft has it now, with the loader that will read the scenario.
func (d *draft) read() error {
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
	if err := cmp.Or(err, fault, os.RemoveAll(dir)); err != nil {
		return err
	}
	d.cell = sweep.Cells[0]
	d.said = slices.Concat(sweep.Facts[:1], sweep.Notices)
	d.days = nil
	for day := range d.cell.Calendar.Days {
		d.days = append(d.days, d.cell.Orders(1, day+1))
	}
	return nil
}
