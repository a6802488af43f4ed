// Package input holds what every reader of users' files shares: the error for bad input, text
// decoding, and suggestions for misspelt names.
package input

import (
	"errors"
	"fmt"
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
