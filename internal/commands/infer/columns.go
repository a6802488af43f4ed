package infer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// A guesser gives roles, the keys of orders.columns, to a log's columns. A column has at most one.
type guesser struct {
	file    string
	columns []*column
	rows    int                // in the sample
	roles   map[string]*column // nil for a role that the user has switched off
	remarks map[string]string  // by role: what the user should know of the guess

	geographic bool
}

// guessColumns settles the roles. Those given come first; "" says that no column has the role.
func guessColumns(path string, given map[string]string) (*guesser, error) {
	columns, rows, err := survey(path, given)
	if err != nil {
		return nil, err
	}
	g := &guesser{file: path, columns: columns, rows: rows, roles: map[string]*column{}, remarks: map[string]string{}}
	known := slices.Sorted(maps.Keys(table.UsualNames))
	for _, role := range slices.Sorted(maps.Keys(given)) {
		at := table.Column(g.header(), given[role])
		switch {
		case !slices.Contains(known, role):
			return nil, input.Errorf("", 0, "unknown key orders.columns.%s; %s", role, input.Suggest(role, known))
		case given[role] == "":
			g.roles[role] = nil
		case at < 0:
			return nil, input.Errorf(path, 0, "there is no column %q, which orders.columns.%s names; %s",
				given[role], role, input.Suggest(given[role], g.header()))
		default:
			g.assign(role, columns[at])
		}
	}
	if rows == 0 {
		return nil, input.Errorf(path, 0, "there are no rows below the header; export the log again")
	}
	if err := g.guessPlace(); err != nil {
		return nil, err
	}
	g.guessTimes()
	g.guessID()
	g.guessAmounts()
	return g, nil
}

func (g *guesser) header() (titles []string) {
	for _, c := range g.columns {
		titles = append(titles, c.title)
	}
	return titles
}

func (g *guesser) settled(role string) bool {
	_, found := g.roles[role]
	return found
}

// assign gives c the role, and reports whether it did: c may be nil, and the role may be settled already.
func (g *guesser) assign(role string, c *column) bool {
	if c == nil || g.settled(role) {
		return false
	}
	g.roles[role] = c
	c.role = role
	return true
}

// free returns the columns that have a name and no role yet.
func (g *guesser) free() []*column {
	return slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool { return c.role != "" || c.title == "" })
}

// best returns the first free column with the highest score above zero, or nil.
func (g *guesser) best(score func(*column) int) (best *column) {
	highest := 0
	for _, c := range g.free() {
		if s := score(c); s > highest {
			best = c
			highest = s
		}
	}
	return best
}

// first returns the first free column that fits, or nil.
func (g *guesser) first(fits func(*column) bool) *column {
	free := g.free()
	if at := slices.IndexFunc(free, fits); at >= 0 {
		return free[at]
	}
	return nil
}

// usualFor reports whether the loader would find c for the role by its name alone.
func (c *column) usualFor(role string) bool {
	return table.Column([]string{c.title}, table.UsualNames[role]...) == 0
}

// mapping returns orders.columns. It switches off each role that the loader would fill against the guess.
func (g *guesser) mapping() map[string]any {
	mapping, titles := map[string]any{}, map[string]string{}
	for role, c := range g.roles {
		mapping[role] = false
		if c != nil {
			mapping[role] = c.title
			titles[role] = c.title
		}
	}
	placeRoles := []string{"x", "y", "lat", "lon", "lat_lon", "lon_lat", "location"}
	for role := range table.UsualNames {
		harmless := slices.Contains(placeRoles, role) || role == "products"
		if !harmless && !g.settled(role) && table.Find(g.header(), role, titles) >= 0 {
			mapping[role] = false
		}
	}
	return mapping
}

// notes says which column has which role, and which have none.
func (g *guesser) notes() (notes []string) {
	for _, role := range slices.Sorted(maps.Keys(g.roles)) {
		if c := g.roles[role]; c != nil {
			note := fmt.Sprintf("column %s: %s; %s", role, c.title, g.remarks[role])
			notes = append(notes, strings.TrimSuffix(note, "; "))
		}
	}
	var unused, times []string
	for _, c := range g.free() {
		unused = append(unused, c.title)
		if look := c.looksLike(); look != "" {
			times = append(times, fmt.Sprintf("%s (%s)", c.title, look))
		}
	}
	if len(unused) > 0 {
		notes = append(notes, "columns not used: "+strings.Join(unused, ", "))
	}
	if len(times) > 0 {
		notes = append(notes, "of those, these look like times: "+strings.Join(times, ", "),
			"to use one, repeat this with --set orders.columns.placed=NAME, or likewise earliest, latest or "+
				"service_min")
	}
	return notes
}

// summary lists the roles on one line.
func (g *guesser) summary() string {
	var parts []string
	for _, role := range slices.Sorted(maps.Keys(g.roles)) {
		if c := g.roles[role]; c != nil {
			parts = append(parts, fmt.Sprintf("%s = %q", role, c.title))
		}
	}
	return strings.Join(parts, ", ")
}
