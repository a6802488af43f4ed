package infer

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// These find the loader's counts in what it says.
var (
	allRows     = regexp.MustCompile(`: (\d+) rows, \d+ orders on`)
	skippedRows = regexp.MustCompile(`: (\d+) bad rows were skipped$`)
	mergedRows  = regexp.MustCompile(`: (\d+) rows repeat an id and were merged$`)
)

func (d *draft) count(pattern *regexp.Regexp) int {
	for _, line := range d.said {
		if match := pattern.FindStringSubmatch(line); match != nil {
			n, _ := strconv.Atoi(match[1])
			return n
		}
	}
	return 0
}

// load reads the log. If a row stops that, it settles what to do with bad rows and repeated ids,
// as far as the user has not. It gives up where most rows are bad, since a guess is then more likely at fault.
func (d *draft) load() error {
	stopped := d.read()
	if stopped == nil || !strings.Contains(stopped.Error(), "orders.bad_rows") {
		return errors.Join(stopped, d.refuseMostlyBad())
	}
	guess := func(key, value string) {
		if !d.chosen(key) {
			d.Orders[key] = value
		}
	}
	// With every repeat kept, the rows that are skipped are bad in themselves.
	guess("bad_rows", "skip")
	guess("repeated_ids", "keep")
	if err := d.read(); err != nil {
		return err
	}
	bad := d.count(skippedRows)
	guess("repeated_ids", "merge")
	if err := d.read(); err != nil || d.count(skippedRows) > bad {
		guess("repeated_ids", "keep")
		if err := d.read(); err != nil {
			return err
		}
	} else if d.count(mergedRows) == 0 && !d.chosen("repeated_ids") {
		delete(d.Orders, "repeated_ids")
	}
	if bad == 0 && !d.chosen("bad_rows") {
		delete(d.Orders, "bad_rows")
	}
	return d.refuseMostlyBad()
}

func (d *draft) refuseMostlyBad() error {
	bad, rows := d.count(skippedRows), d.count(allRows)
	if 2*bad <= rows || d.chosen("bad_rows") {
		return nil
	}
	example := ""
	for _, line := range d.said {
		if cause, found := strings.CutPrefix(line, "skipped "); found && example == "" {
			example = cause
		}
	}
	return input.Errorf("", 0, "%d of %d rows cannot be read, such as %s\nIf a column is wrongly guessed, "+
		"name the right one, or false for none. If the other rows will do, add --set orders.bad_rows=skip", bad,
		rows, example)
}

// noteRows says what load settled.
func (d *draft) noteRows() {
	if way := d.Orders["repeated_ids"]; way != nil && !d.chosen("repeated_ids") {
		d.note("ids repeat, so repeated_ids is %q", way)
	}
	if d.Orders["bad_rows"] != nil && !d.chosen("bad_rows") {
		d.note(`%d of %d rows cannot be read, so bad_rows is "skip"`, d.count(skippedRows), d.count(allRows))
	}
}
