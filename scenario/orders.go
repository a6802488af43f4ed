package scenario

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/orderlog"
)

// readOrders gives the scenario its history, and the cell its days to replay.
func (d *decoder) readOrders(t *config.Table, days config.Field, s *Scenario, c *Cell) {
	file, history := t.Field("file"), t.Field("history_days")
	d.historyDays = history.Whole(0, limits.Days, 0)
	options := d.readLogOptions(t)
	options.Catalogue = c.habits.catalogue
	options.Bulk = d.limitsBulk()
	s.pastDays = max(history.Whole(0, limits.Days, drawnHistory), 1)
	s.pastSeed = stream.Seed(c.Seed, "history")
	if !file.Present() {
		if s.demand == nil {
			file.Fail("is missing and there is no [demand]; " +
				"name a file of orders to replay, or describe the demand to draw from")
		}
		keys := []string{"columns", "timezone", "date_order", "cutoff", "repeated_ids", "bad_rows", "area"}
		for _, key := range keys {
			refuse("applies only with orders.file", t.Field(key))
		}
		return
	}
	if d.travel.Metric == "matrix" && d.travel.locations == nil {
		return // the matrix is at fault, and has said so
	}
	key := fmt.Sprint("orders ", d.travel.key(), options.Times.Zone.String(), options.Times.Order, options.Columns,
		options.Cutoff, options.Start, options.End, options.Repeated, options.SkipBad, options.Area, options.Anchors,
		options.Catalogue.Names, options.Catalogue.Volumes, options.Bulk)
	log := cached(d, file, key, func(file string, data []byte) (*orderlog.Log, error) {
		return orderlog.Read(file, data, d.travel.space(), options)
	})
	if log == nil {
		return
	}
	left := len(log.Days) - d.historyDays
	switch {
	case left < 1:
		history.Fail("is %d, and the orders file has only %d days; lower it to leave some to simulate",
			d.historyDays, len(log.Days))
		return
	case !days.Present():
		d.calendar.Days = left
	case d.calendar.Days > left:
		days.Fail("is %d, but the orders file has %d days after %d of history; "+
			"lower it, or remove orders.file to draw days from [demand]",
			d.calendar.Days, left, d.historyDays)
		return
	}
	c.replay = log.Days[d.historyDays:][:d.calendar.Days]
	c.habits.waits = c.habits.waits || log.Patient
	if d.historyDays > 0 {
		s.history = make([][]Order, d.historyDays)
		for i := range s.history {
			s.history[i] = c.habits.apply(s.pastSeed, log.Days[i], i+1-d.historyDays)
		}
	}
	d.describe(log)
	d.checkLogPlaces(log)
}
