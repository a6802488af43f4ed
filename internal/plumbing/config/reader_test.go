package config

import (
	"strings"
	"testing"
)

func TestFaultsNameTheirLines(t *testing.T) {
	root, err := Parse(Origin{File: "s.toml"}, []byte("[calendar]\ndasy = 3\n\nweather = 1\nslot = 60\n"))
	if err != nil {
		t.Fatal(err)
	}
	top := Read(root, "")
	calendar := top.Table("calendar")
	days := calendar.Field("days").Whole(1, 9, 7)
	slot := calendar.Field("slot").Duration(30)
	if days != 7 || slot != 30 {
		t.Errorf("got %d and %g, want the defaults", days, slot)
	}
	want := `s.toml:2: unknown key calendar.dasy; did you mean "days"?
s.toml:4: unknown key calendar.weather; choose from days, slot
s.toml:5: calendar.slot is 60; it must be a duration`
	if err := top.Err(); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
