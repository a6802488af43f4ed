package secret

import "testing"

func TestHideLeavesTheRestOfAText(t *testing.T) {
	for text, want := range map[string]string{ //nolint:gosec // made up
		`is "https://ann:p@ss/w@host:1/a?key=k&b=c"; so`: `is "https://***@host:1/a?***"; so`,
		`a = "http://u:p@x", b = "http://token@y"`:       `a = "http://***@x", b = "http://***@y"`,
		"see http://host:5000, or ask ann@host. Why?":    "see http://host:5000, or ask ann@host. Why?",
	} {
		if got := Hide(text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnArgumentLosesItsWholeValue(t *testing.T) {
	for argument, want := range map[string]string{
		"travel.server=http://u:two words@host":   "travel.server=***",
		"travel.server=u:p@host":                  "travel.server=***",
		`travel={servers={a="http://h?token=t"}}`: "travel=***",
		"travel.server http://u:p@host?a=b":       "***",
		"travel.server=http://host:5000":          "travel.server=http://host:5000",
		"orders.file=/server/ann@home/o.csv":      "orders.file=/server/ann@home/o.csv",
	} {
		if got := HideArgument(argument); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
