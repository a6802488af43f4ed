package vrplib

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

var (
	headers = []string{
		"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "SERVICE_TIME", "DISTANCE",
		"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
		"VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_RELOADS",
		"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST",
		"SCALE", // the precision at which LKH-3 works, which changes no cost
	}
	sections = []string{
		"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION",
		"SERVICE_TIME_SECTION", "TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION", "CAPACITY_SECTION",
		"VEHICLES_DEPOT_SECTION", "VEHICLES_RELOAD_DEPOT_SECTION", "VEHICLES_MAX_RELOADS_SECTION",
		"VEHICLES_MAX_DURATION_SECTION", "VEHICLES_MAX_DISTANCE_SECTION",
		"VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION", "VENDOR_SECTION", "PREMIUM_SECTION",
		collectionSection,
	}
)

// A document is a VRPLIB file cut into headers and sections, which may stand in any order.
type document struct {
	parts map[string]*part
	last  line
}

type part struct {
	line    line
	content string // of a header
	rows    []line // of a section
}

func parseDocument(lines []line) (*document, error) {
	d := &document{parts: map[string]*part{}, last: lines[len(lines)-1]}
	var section *part
	for i, l := range lines {
		if l.numeric() {
			if section == nil {
				return nil, l.errorf("numbers stand outside any section; the formats read are VRPLIB and Solomon's")
			}
			section.rows = append(section.rows, l)
			continue
		}
		key, content, found := strings.Cut(l.text, ":")
		if !found {
			key = l.words[0]
			content = strings.Join(l.words[1:], " ")
		}
		key = strings.ToUpper(strings.TrimSpace(key))
		p := &part{line: l, content: strings.Trim(content, " \t\"")}
		section = nil
		switch {
		case key == "EOF" && i+1 < len(lines):
			return nil, lines[i+1].errorf("there is more after EOF; remove one or the other")
		case key == "EOF":
		case d.parts[key] != nil && key != "COMMENT":
			return nil, l.errorf("%s is already given on line %d", key, d.parts[key].line.number)
		case slices.Contains(sections, key) && p.content == "":
			section = p
		case !slices.Contains(headers, key):
			return nil, l.errorf("%.60q is not supported; %s", key,
				input.Suggest(key, slices.Concat(headers, sections)))
		}
		d.parts[key] = p
	}
	return d, nil
}

func (d *document) text(key string) string {
	if p := d.parts[key]; p != nil {
		return p.content
	}
	return ""
}

func (d *document) need(key string) (*part, error) {
	if p := d.parts[key]; p != nil {
		return p, nil
	}
	return nil, d.last.errorf("the file ends without %s; is it cut off?", key)
}

// A rowUser takes the values that a line gives for the i-th node or vehicle.
type rowUser func(l line, i int, values []float64) error

// table calls use for each row of a section, if there is one, which must number its rows 1 to n.
func (d *document) table(key, counted string, n int, use rowUser, columns ...string) error {
	p := d.parts[key]
	if p == nil {
		return nil
	}
	if len(p.rows) != n {
		return p.line.errorf("%s has %d rows, but %s is %d; is the file cut off, or %s wrong?",
			key, len(p.rows), counted, n, counted)
	}
	seen := make([]bool, n)
	columns = append([]string{"number"}, columns...)
	for _, l := range p.rows {
		values, err := l.values(columns...)
		if err != nil {
			return err
		}
		i := int(values[0]) - 1
		if i < 0 || i >= n || seen[i] {
			return l.errorf("number %d is repeated or out of range; %s needs each of 1 to %d once", i+1, key, n)
		}
		seen[i] = true
		if err := use(l, i, values[1:]); err != nil {
			return err
		}
	}
	return nil
}

// each sets a figure for all of n things from a header, or for each from the section of that name.
func (d *document) each(key, counted string, n int, what string, set func(i int, v float64)) error {
	if p := d.parts[key]; p != nil {
		p.line.words = strings.Fields(p.content)
		v, err := p.line.values(what)
		if err != nil {
			return err
		}
		for i := range n {
			set(i, v[0])
		}
	}
	return d.table(key+"_SECTION", counted, n, func(_ line, i int, v []float64) error {
		set(i, v[0])
		return nil
	}, what)
}
