// Package input holds what every reader of users' files shares: the error for bad input, text
// decoding, and suggestions for misspelt names.
package input

import (
	"errors"
	"fmt"
	"strings"
)

// An Error is a fault in what the user supplied, as opposed to a failure of the program.
type Error struct {
	File    string // may be empty
	Line    int    // from 1; 0 if unknown
	Message string
}

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Message
	case e.Line == 0:
		return e.File + ": " + e.Message
	default:
		return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
	}
}

// Errorf returns an [Error] at the given place.
func Errorf(file string, line int, format string, args ...any) error {
	return &Error{file, line, fmt.Sprintf(format, args...)}
}

// IsBad reports whether err is, or wraps, an [Error].
func IsBad(err error) bool {
	var bad *Error
	return errors.As(err, &bad)
}

// Suggest returns a remedy for an unknown name: the nearest valid one, and the rest if none is near.
func Suggest(name string, valid []string) string {
	if len(valid) == 0 {
		return "there are none to choose from"
	}
	nearest, least := "", 0
	for _, v := range valid {
		if d := edits(strings.ToLower(name), strings.ToLower(v)); nearest == "" || d < least {
			nearest, least = v, d
		}
	}
	if least <= max(2, len(name)/3) || len(valid) == 1 {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	if len(valid) > 30 {
		return fmt.Sprintf("the nearest name is %q", nearest)
	}
	return fmt.Sprintf("the nearest name is %q; choose from %s", nearest, strings.Join(valid, ", "))
}

// edits returns the Levenshtein distance of the first hundred bytes of a and b.
func edits(a, b string) int {
	a, b = a[:min(len(a), 100)], b[:min(len(b), 100)]
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
