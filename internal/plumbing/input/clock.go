package input

import (
	"fmt"
	"strconv"
	"strings"
)

// Clock reads "HH:MM" or "HH:MM:SS", perhaps with a fraction or with AM or PM, as seconds after
// midnight. The hours may pass 24. With AM or PM, the hour alone will do.
func Clock(text string) (float64, bool) {
	text = strings.TrimSpace(text)
	var half byte // 'a' or 'p'
	if n := len(text); n > 0 && (text[n-1] < '0' || text[n-1] > '9') {
		text = strings.ReplaceAll(strings.ToLower(text), ".m.", "m")
		if !strings.HasSuffix(text, "am") && !strings.HasSuffix(text, "pm") {
			return 0, false
		}
		half = text[len(text)-2]
		text = strings.TrimSpace(text[:len(text)-2])
		if len(text) <= 2 {
			text += ":00"
		}
	}
	h, rest, _ := strings.Cut(text, ":")
	m, s, hasSeconds := strings.Cut(rest, ":")
	if len(h) > 4 || len(m) != 2 { // such as a date, for which the errors below would be slow
		return 0, false
	}
	hours, hErr := strconv.ParseUint(h, 10, 10)
	minutes, mErr := strconv.ParseUint(m, 10, 8)
	if hErr != nil || mErr != nil || minutes > 59 {
		return 0, false
	}
	var seconds float64
	if hasSeconds {
		var err error
		seconds, err = strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
		if err != nil || len(s) < 2 || s[0] < '0' || s[0] > '5' || !(seconds < 60) {
			return 0, false
		}
	}
	if half != 0 {
		if hours < 1 || hours > 12 {
			return 0, false
		}
		hours %= 12
		if half == 'p' {
			hours += 12
		}
	}
	return float64(hours*3600+minutes*60) + seconds, true
}

// FormatClock writes seconds after midnight as HH:MM:SS, for messages.
func FormatClock(seconds float64) string {
	if !(seconds >= 0 && seconds < 1e9) {
		return fmt.Sprintf("%g s", seconds)
	}
	s := int(seconds + 0.5)
	return fmt.Sprintf("%02d:%02d:%02d", s/3600, s/60%60, s%60)
}
