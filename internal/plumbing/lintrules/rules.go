//go:build ruleguard

// Package gorules holds the project's own lint rules, which golangci-lint runs through gocritic.
package gorules

import "github.com/quasilyte/go-ruleguard/dsl"

// An assignment in the header of an if outlives it, and is easy to overlook.
func assignmentInIfHeader(m dsl.Matcher) {
	m.Match(
		`if $init; $_ { $*_ }`,
		`if $init; $_ { $*_ } else { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ }`,
		`if $init; $_ { $*_ } else if $*_ { $*_ } else { $*_ }`,
	).
		Where(m["init"].Text.Matches(`^[^:=]*(=|\+\+$|--$)`)).
		Report(`put the assignment on its own line, before the if`)
}
