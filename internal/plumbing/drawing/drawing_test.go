package drawing

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTicksAreRound(t *testing.T) {
	labels := func(r RoundTicks, low, high float64) (all []string) {
		for _, tick := range r.Ticks(low, high) {
			all = append(all, tick.Label)
		}
		return all
	}
	if got := labels(RoundTicks{}, -0.3, 0.7); !slices.Equal(got, []string{"-0.2", "0.0", "0.2", "0.4", "0.6"}) {
		t.Error(got)
	}
	if got := labels(RoundTicks{Whole: true}, 0, 2); !slices.Equal(got, []string{"0", "1", "2"}) {
		t.Error(got)
	}
}

func TestBarsEscapeTextAndSurviveWhatIsNotFinite(t *testing.T) {
	muted := PlainBar("label", 2, math.Inf(1))
	muted.Name = "<b>"
	muted.Muted = true
	svg := string(Bars(`"title"`, "", "axis", []Bar{muted, PlainBar("", math.NaN(), 1)}, Narrow).SVG)
	for text, want := range map[string]bool{
		`aria-label="&#34;title&#34;"`: true, "&lt;b&gt;": true, "#C8C8C8": true, "NaN": false, "<b>": false,
	} {
		if strings.Contains(svg, text) != want {
			t.Errorf("whether the chart has %s should be %t", text, want)
		}
	}
}
