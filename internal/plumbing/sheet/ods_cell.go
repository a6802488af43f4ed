package sheet

import (
	"cmp"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// odsCell reads the rest of a cell. Its stored value is in an attribute, and the displayed one is inside it.
func odsCell(d *xml.Decoder, cell xml.StartElement) (string, error) {
	var paragraphs []string
	err := children(d, func(child xml.StartElement) error {
		if child.Name.Local != "p" {
			return d.Skip() // a comment or a picture
		}
		text, err := paragraph(d)
		paragraphs = append(paragraphs, text)
		return err
	})
	shown := strings.Join(paragraphs, "\n")
	switch attribute(cell, "value-type") {
	case "float", "percentage", "currency":
		return attribute(cell, "value"), err
	case "date":
		return odsDate(attribute(cell, "date-value"), shown), err
	case "time":
		return odsTime(attribute(cell, "time-value")), err
	}
	return cmp.Or(attribute(cell, "string-value"), shown), err
}

func paragraph(d *xml.Decoder) (string, error) {
	var text []byte
	for depth := 1; depth > 0; {
		token, err := d.Token()
		if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			depth--
		case xml.StartElement:
			depth++
			switch token.Name.Local {
			case "s":
				text = append(text, strings.Repeat(" ", min(repeatsOf(token, "c"), 100))...)
			case "tab":
				text = append(text, '\t')
			case "line-break":
				text = append(text, '\n')
			}
		}
	}
	return string(text), nil
}

// odsDate tells a date from its first moment by whether a time is displayed, since writers store both either way.
func odsDate(stored, shown string) string {
	date, clock, _ := strings.Cut(stored, "T")
	switch {
	case shown == "" || strings.Trim(clock, "0:.") != "":
		return stored
	case strings.Contains(shown, ":"):
		return date + " 00:00:00"
	}
	return date
}

var isoDuration = regexp.MustCompile(`^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$`)

// odsTime reads a duration such as PT08H30M00S.
func odsTime(stored string) string {
	parts := isoDuration.FindStringSubmatch(stored)
	if parts == nil {
		return stored
	}
	seconds := 0.0
	for i, length := range []float64{secondsPerDay, 3600, 60, 1} {
		count, _ := strconv.ParseFloat(parts[i+1], 64) // absent means 0
		seconds += count * length
	}
	text, _ := serialText(seconds/secondsPerDay, elapsed, 0)
	return cmp.Or(text, stored)
}
