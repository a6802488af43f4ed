package scenario

import (
	"fmt"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func TestDatedWindows(t *testing.T) {
	// The first row makes 1 March day 1. The calendar runs from 08:00 to 20:00, unless a case says otherwise.
	const head = "id,lat,lon,placed,earliest,latest,max_delay_days\nfirst,48.8,2.3,2025-03-01 09:00,,,\n"
	const patient, nights = "orders.max_delay_days=5", "calendar.end=26:00"
	for _, c := range []struct{ name, row, set, want string }{
		{"due tomorrow", "03-01 19:30,,2025-03-02 09:00,", "seed=1", "day 1, 0 to 33 h, waits 1"},
		{"due today", "03-01 08:00,,2025-03-01 17:00,", patient, "day 1, 0 to 17 h, waits 0"},
		{"due at tomorrow's start", "03-01 08:00,,2025-03-02 08:00,", patient, "day 1, 0 to 32 h, waits 0"},
		{"due on a date", "03-01 08:00,,2025-03-03,", "seed=1", "day 1, 0 to 72 h, waits 2"},
		{"the row shortens the wait", "03-01 08:00,,2025-03-04 12:00,1", "seed=1", "day 1, 0 to 84 h, waits 1"},
		{"the row cannot lengthen it", "03-01 08:00,,2025-03-02 12:00,4", "seed=1", "day 1, 0 to 36 h, waits 1"},
		{"booked ahead", "03-01 08:00,2025-03-03 14:00,2025-03-04 10:00,", "seed=1", "day 3, 14 to 34 h, waits 1"},
		{"opens tonight", "03-01 08:00,2025-03-01 21:00,2025-03-02 10:00,", "seed=1", "day 2, 0 to 10 h, waits 0"},
		{"out of hours", "03-01 08:00,2025-03-01 21:00,2025-03-01 22:00,", "seed=1", "day 1, 21 to 22 h, waits 0"},
		{"no deadline", "03-01 08:00,2025-03-02 14:00,,", patient, "day 2, 14 to +Inf h, waits 5"},
		{"closes by the clock", "03-01 08:00,2025-03-02 14:00,16:00,", patient, "day 2, 14 to 16 h, waits 0"},
		{"opens by the clock", "03-01 08:00,14:00,2025-03-02 16:00,", patient, "day 2, 14 to 16 h, waits 0"},
		{"over midnight", "03-01 08:00,2025-03-01 23:00,01:00,", nights, "day 1, 23 to 25 h, waits 0"},
		{"after midnight", "03-01 08:00,2025-03-02 00:30,01:30,", nights, "day 1, 24.5 to 25.5 h, waits 0"},
		{"placed after midnight", "03-02 00:10,,2025-03-02 01:30,", nights, "day 1, 0 to 25.5 h, waits 0"},
	} {
		log := head + "a,48.8,2.3,2025-" + c.row + "\n"
		cell := fixture.Must(Load(fixture.Files(t, "s.toml", onGlobe, "orders", log), c.set))(t).Cells[0]
		got := ""
		for day := 1; day <= cell.Calendar.Days; day++ {
			for _, o := range cell.Orders(1, day) {
				if o.ID != "a" {
					continue
				}
				got = fmt.Sprintf("day %d, %g to %g h, waits %d", day, o.Earliest/3600, o.Latest/3600, o.MaxDelay)
				if !o.Dated || o.MaxDelay > 0 && !cell.habits.waits {
					t.Errorf("%s: dated is %v, and days are linked is %v", c.name, o.Dated, cell.habits.waits)
				}
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestWindowOnALaterDay(t *testing.T) {
	o := Order{Day: 3, Earliest: 14 * 3600, Latest: 34 * 3600}
	if earliest, latest := o.Window(4); earliest != 14*3600 || latest != 34*3600 {
		t.Errorf("a window of clock times moved to %g and %g", earliest, latest)
	}
	o.Dated = true
	if earliest, latest := o.Window(4); earliest != 0 || latest != 10*3600 {
		t.Errorf("a dated window is %g to %g on the next day, want 0 to 10 h", earliest, latest)
	}
}
