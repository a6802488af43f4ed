package display

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"
)

// A Grid is a table of text, for the terminal or a page.
type Grid struct {
	Header []string
	Rows   [][]string
}

// Add appends a row.
func (g *Grid) Add(row ...string) { g.Rows = append(g.Rows, row) }

// Text returns the grid in aligned columns.
func (g Grid) Text() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{g.Header}, g.Rows...) {
		_, _ = fmt.Fprintln(w, strings.Join(row, "\t")) // a Builder cannot fail
	}
	_ = w.Flush()
	return text.String()
}

// Printable replaces control characters. Names come from users' files, and must not steer the terminal.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && unicode.IsControl(c) {
			return '?'
		}
		return c
	}, text)
}
