package scenario

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// An orderLog is an orders file, read. Every row is accounted for in one of its counts.
type orderLog struct {
	file    string
	days    [][]Order // from the file's first day
	dated   bool
	first   int  // that day, since 1970-01-01, if the file is dated
	patient bool // a row allows a delay of its own, or has a deadline on a later day
	timed   bool // a row has a time of placing

	rows, merged, outside, skipped int
	skips                          []error // the first few
	wrapped                        int     // windows read as passing midnight
	untimed                        int     // rows with a blank time of placing
	utc                            bool
	yearless                       bool     // the dates have no year, so that of first is made up
	unused                         []string // columns
}

// maxLogDays is the longest span of an orders file. A longer one is nearly always a mistyped date.
const maxLogDays = 36_600

func readLog(file string, data []byte, travel *Travel, options logOptions) (*orderLog, error) {
	open := func() (*table.Table, error) { return openPlaced(file, data, travel, options.columns) }
	t, err := open()
	if err != nil {
		return nil, err
	}
	log := &orderLog{file: file}
	r, err := newRowReader(t, open, travel, options, log)
	if err != nil {
		return nil, err
	}
	g := gatherer{
		log: log, repeated: options.repeated, sums: r.at.parcels >= 0,
		perDay: map[int]int{}, orders: make([]Order, 0, t.Expect),
	}
	if r.at.id >= 0 && g.repeated != "keep" {
		g.seen = make(map[string]firstRow, t.Expect)
	}
	for t.Next() {
		log.rows++
		o, err := r.read()
		if r.fatal != nil {
			return nil, r.fatal
		}
		if err == nil && !options.area.holds(travel, o.Place) {
			log.outside++
			continue
		}
		if err == nil {
			err = g.add(t, o)
		}
		if err == nil && r.untimed {
			log.untimed++
		}
		if g.perDay[o.Day] > maxOrdersPerDay {
			return nil, t.Errorf("this day has more than the limit of %d orders; "+
				"narrow the file with orders.area, or check its day or date column", maxOrdersPerDay)
		}
		if err != nil && !options.skipBad {
			return nil, fmt.Errorf(`%w (orders.bad_rows = "skip" passes over such rows, and counts them)`, err)
		}
		if err != nil {
			log.skipped++
			if len(log.skips) < 3 {
				log.skips = append(log.skips, err)
			}
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	return log, g.finish()
}
