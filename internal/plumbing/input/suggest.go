package input

import (
	"fmt"
	"strings"
)

// mostListed is how many valid names a message lists.
const mostListed = 40

// Suggest returns a remedy for an unknown name: the nearest valid one if it is near, and else the list.
func Suggest(name string, valid []string) string {
	if nearest := nearName(name, valid); nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	switch {
	case len(valid) == 0:
		return "there are none to choose from"
	case len(valid) > mostListed:
		return fmt.Sprintf("choose from %s and %d more", strings.Join(valid[:mostListed], ", "), len(valid)-mostListed)
	}
	return "choose from " + strings.Join(valid, ", ")
}

// nearName returns the valid name that a slip of the fingers could have turned into name, or else the
// only one that is name with whole words added or left out, or else "".
func nearName(name string, valid []string) string {
	name = strings.ToLower(name)
	spaced := strings.NewReplacer("_", " ", "-", " ")
	words := " " + spaced.Replace(name) + " "
	nearest := ""
	least := len(name) + 1
	var related []string
	for _, v := range valid {
		lower := strings.ToLower(v)
		edits := Edits(name, lower)
		if edits < least && edits <= (max(len(name), len(lower))+1)/4 {
			nearest = v
			least = edits
		}
		others := " " + spaced.Replace(lower) + " "
		if strings.Contains(others, words) || strings.Contains(words, others) {
			related = append(related, v)
		}
	}
	if nearest == "" && len(related) == 1 {
		return related[0]
	}
	return nearest
}

// Edits counts the bytes to add, drop, change or swap with a neighbour to turn a into b. This is the
// optimal string alignment distance, of the first hundred bytes of each.
func Edits(a, b string) int {
	a, b = a[:min(len(a), 100)], b[:min(len(b), 100)]
	var twoUp, above, row [101]int
	for j := range len(b) + 1 {
		row[j] = j
	}
	for i := range len(a) {
		twoUp, above = above, row
		row[0] = i + 1
		for j := range len(b) {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, row[j]+1, above[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], twoUp[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
