// Package orderlog reads a file of orders, as a courier or a shop exports it, into days of orders.
package orderlog

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/table"
	"github.com/lastmile/lastmile/scenario/internal/geo"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// A Log is an orders file, read. Every row is accounted for in one of its counts.
type Log struct {
	File    string
	Days    [][]order.Order // from the file's first day
	Dated   bool
	First   int  // that day, since 1970-01-01, if the file is dated
	Patient bool // a row allows a delay of its own, or has a deadline on a later day
	Timed   bool // a row has a time of placing

	Rows, Merged, Outside, Skipped int
	Skips                          []error // the first few
	Wrapped                        int     // windows read as passing midnight
	Untimed                        int     // rows with a blank time of placing
	UTC                            bool
	Yearless                       bool     // the dates have no year, so that of First is made up
	Unused                         []string // columns
}

// maxLogDays is the longest span of an orders file. A longer one is nearly always a mistyped date.
const maxLogDays = 36_600

// Read reads an order log. The file's name is for messages.
func Read(file string, data []byte, space *geo.Space, options Options) (*Log, error) {
	open := func() (*table.Table, error) { return geo.OpenAtHeader(file, data, space, options.Columns) }
	t, err := open()
	if err != nil {
		return nil, err
	}
	log := &Log{File: file}
	r, err := newRowReader(t, open, space, options, log)
	if err != nil {
		return nil, err
	}
	g := gatherer{
		log: log, repeated: options.Repeated, sums: r.at.parcels >= 0,
		perDay: map[int]int{}, orders: make([]order.Order, 0, t.Expect),
	}
	if r.at.id >= 0 && g.repeated != "keep" {
		g.seen = make(map[string]firstRow, t.Expect)
	}
	for t.Next() {
		log.Rows++
		o, err := r.read()
		if r.fatal != nil {
			return nil, r.fatal
		}
		if err == nil && !options.Area.holds(space, o.Place) {
			log.Outside++
			continue
		}
		if err == nil {
			err = g.add(t, o)
		}
		if err == nil && r.untimed {
			log.Untimed++
		}
		if g.perDay[o.Day] > limits.OrdersPerDay {
			return nil, t.Errorf("this day has more than the limit of %d orders; "+
				"narrow the file with orders.area, or check its day or date column", limits.OrdersPerDay)
		}
		if err != nil && !options.SkipBad {
			return nil, fmt.Errorf(`%w (orders.bad_rows = "skip" passes over such rows, and counts them)`, err)
		}
		if err != nil {
			log.Skipped++
			if len(log.Skips) < 3 {
				log.Skips = append(log.Skips, err)
			}
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	return log, g.finish()
}
