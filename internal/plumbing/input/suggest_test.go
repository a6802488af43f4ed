package input

import "testing"

func TestSuggestsOnlyWhatIsNear(t *testing.T) {
	valid := []string{"x", "days", "speed", "cost_per_hour", "cost_per_distance"}
	const list = "choose from x, days, speed, cost_per_hour, cost_per_distance"
	for name, want := range map[string]string{
		"dasy":         `did you mean "days"?`,
		"Speed":        `did you mean "speed"?`,
		"speed_kmh":    `did you mean "speed"?`,
		"cost_per_hr":  `did you mean "cost_per_hour"?`,
		"cost":         list,
		"z":            list,
		"size":         list,
		"driver_wages": list,
	} {
		if got := Suggest(name, valid); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if got := Suggest("colour", []string{"details"}); got != "choose from details" {
		t.Errorf("with one name: %q", got)
	}
}

func TestClock(t *testing.T) {
	for text, want := range map[string]float64{"26:30": 95400, "12:05 AM": 300, "3 pm": 54000, "1:00:30 p.m.": 46830} {
		if got, ok := Clock(text); !ok || got != want {
			t.Errorf("%s: got %g, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "3", "pm", "13 pm", "ham", "9:60"} {
		if got, ok := Clock(text); ok {
			t.Errorf("%q was read as %g", text, got)
		}
	}
}
