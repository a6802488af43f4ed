package config

import (
	"strconv"
	"strings"
)

// A place is where a key or an array's item first appears.
type place struct{ line, rank int }

func child(path, key string) string { return path + "\x00" + key }

// locateKeys finds the place of every path in valid TOML. The TOML library keeps its own private.
func locateKeys(text string) map[string]place {
	s := scanner{text: text, line: 1, places: map[string]place{}, lastItem: map[string]int{}}
	table := ""
	for s.skipBlank(); s.at < len(text); s.skipBlank() {
		if !s.take("[") {
			s.pair(table)
			continue
		}
		isArray := s.take("[")
		table = ""
		parts := s.key()
		for i, part := range parts {
			table = s.note(child(table, part))
			item, seen := s.lastItem[table]
			if isArray && i == len(parts)-1 {
				if seen {
					item++
				}
				s.lastItem[table], seen = item, true
			}
			if seen {
				table = s.note(child(table, strconv.Itoa(item)))
			}
		}
		s.take("]")
		s.take("]")
	}
	return s.places
}

type scanner struct {
	text     string
	at, line int
	places   map[string]place
	lastItem map[string]int // of each array of tables
}

func (s *scanner) note(path string) string {
	if _, seen := s.places[path]; !seen {
		s.places[path] = place{s.line, len(s.places)}
	}
	return path
}

func (s *scanner) take(token string) bool {
	found := strings.HasPrefix(s.text[s.at:], token)
	if found {
		s.at += len(token)
	}
	return found
}

// until advances to the next of the given bytes, and returns the text passed.
func (s *scanner) until(stops string) string {
	rest := s.text[s.at:]
	if end := strings.IndexAny(rest, stops); end >= 0 {
		rest = rest[:end]
	}
	s.at += len(rest)
	return rest
}

func (s *scanner) skipBlank() {
	for {
		switch {
		case s.take("\n"):
			s.line++
		case s.take("#"):
			s.until("\n")
		case !s.take(" ") && !s.take("\t") && !s.take(","):
			return
		}
	}
}

func (s *scanner) key() (parts []string) {
	for {
		for s.take(" ") || s.take("\t") {
			continue
		}
		part, _ := s.quoted()
		parts = append(parts, part+strings.TrimSpace(s.until(".=]")))
		if !s.take(".") {
			return parts
		}
	}
}

// quoted passes a string, if one starts here, and returns what stands between its quotes.
func (s *scanner) quoted() (string, bool) {
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if !s.take(quote) {
			continue
		}
		from := s.at
		for s.at < len(s.text) && !strings.HasPrefix(s.text[s.at:], quote) {
			if quote[0] == '"' && s.text[s.at] == '\\' && s.at+1 < len(s.text) {
				s.at++
			}
			s.at++
		}
		content := s.text[from:s.at]
		s.line += strings.Count(content, "\n")
		for s.take(quote[:1]) && len(quote) == 3 {
			continue
		}
		return content, true
	}
	return "", false
}

func (s *scanner) pair(table string) {
	for _, part := range s.key() {
		table = s.note(child(table, part))
	}
	if !s.take("=") {
		s.at = len(s.text) // not valid TOML after all: lose the lines, not the way out
		return
	}
	s.value(table)
}

func (s *scanner) value(path string) {
	s.skipBlank()
	switch {
	case s.take("{"):
		for s.skipBlank(); s.at < len(s.text) && !s.take("}"); s.skipBlank() {
			s.pair(path)
		}
	case s.take("["):
		i := 0
		for s.skipBlank(); s.at < len(s.text) && !s.take("]"); s.skipBlank() {
			s.value(s.note(child(path, strconv.Itoa(i))))
			i++
		}
	default:
		if _, found := s.quoted(); !found && s.until(",]}#\n") == "" {
			s.at = len(s.text)
		}
	}
}
