package table

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

func cellOf(text string) *Table { return &Table{Header: []string{"cell"}, cells: []string{text}} }

func TestMomentsAsGoWritesThem(t *testing.T) {
	layouts := map[string]DateOrder{
		time.RFC3339: Unsettled, time.RFC1123: Unsettled, time.DateTime: Unsettled,
		"Monday, January 2, 2006 at 3:04:05 PM": Unsettled, "02-Jan-06 15:04:05": Unsettled, time.Stamp: Unsettled,
		"1/2/2006 3:04:05pm": MonthFirst, "02.01.2006 15:04:05": DayFirst,
		"01-02 15:04:05": MonthFirst, "2.1. 15:04:05": DayFirst,
	}
	rapid.Check(t, func(t *rapid.T) {
		epoch := rapid.Int64Range(1e9, 2e9).Draw(t, "epoch")
		from := int(epoch/secondsPerDay) - rapid.IntRange(0, 364).Draw(t, "days before")
		for layout, order := range layouts {
			text := time.Unix(epoch, 0).UTC().Format(layout)
			m, err := cellOf(text).Moment(0, Times{Order: order, From: from})
			if err != nil || int64(m.Day)*secondsPerDay+int64(m.Seconds) != epoch {
				t.Fatalf("%s: got %+v, %v", text, m, err)
			}
		}
	})
}

func TestNotMoments(t *testing.T) {
	for _, text := range []string{"2024-03", "03/2024", "Mar Apr", "2023-02-29", "2024-13-01", "Monday", "1-2-3-4"} {
		if m, err := cellOf(text).Moment(0, Times{Order: DayFirst, From: LeapYearStart}); err == nil {
			t.Errorf("%s was read as %+v", text, m)
		}
	}
}

func TestSpans(t *testing.T) {
	for _, text := range []string{
		"9:00-13:00", "09:00 – 13:00", "9am-1pm", "9:00 AM to 1:00 PM", "2024-03-31 09:00-13:00",
		"2024-03-31T09:00/2024-03-31T13:00", "31/03/2024 09:00 - 31/03/2024 13:00",
	} {
		from, to, err := cellOf(text).Span(0, Times{Order: DayFirst})
		if err != nil || from.Seconds != 9*3600 || to.Seconds != 13*3600 {
			t.Errorf("%s: got %+v to %+v, %v", text, from, to, err)
		}
	}
	for _, text := range []string{"9:00", "2024-03-31 09:00", "2024-03-31 09:00:00-05:00", "2024-03-31T09:00-05:00"} {
		if _, _, err := cellOf(text).Span(0, Times{}); err == nil {
			t.Errorf("%s was read as two times", text)
		}
	}
}

func TestPairs(t *testing.T) {
	for text, xFirst := range map[string]bool{
		"48.5,-16.25": false, "(48.5, -16.25)": false, "[48.5 -16.25]": false, "48,5; −16,25": false,
		"48,5, -16,25": false, "POINT (48.5 -16.25)": true, "SRID=4326;Point Z(48.5 -16.25 170)": true,
		`{"type": "Point", "coordinates": [48.5, -16.25]}`: true,
	} {
		if got, err := cellOf(text).Pair(0, 180); err != nil || got != (Pair{48.5, -16.25, xFirst}) {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "48,21", "48.2", "1.5,2.5,3.5", "NaN,1.5", "POINT EMPTY",
		"LINESTRING (1 2, 3 4)"} {
		if got, err := cellOf(text).Pair(0, 180); err == nil {
			t.Errorf("%s was read as %+v", text, got)
		}
	}
}
