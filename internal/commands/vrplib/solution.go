package vrplib

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A Solution is a list of routes in CVRPLIB's form.
type Solution struct {
	routes []route
	stated string // the cost as the file writes it, if it does
}

type route struct {
	number int
	visits []int // customers; the depot for a reload
}

var (
	routeLine = regexp.MustCompile(`(?i)^route\s*#?\s*(\d+)\s*:(.*)$`)
	costLine  = regexp.MustCompile(`(?i)^cost\s*:?\s*(\S+)$`)
	noteLine  = regexp.MustCompile(`(?i)^(optimal|time|name|comment|vehicles|eof)\b`)
)

// ReadSolution reads a solution file.
func ReadSolution(path string) (*Solution, error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return ParseSolution(path, data)
}

// ParseSolution is [ReadSolution] for a file's contents.
func ParseSolution(name string, data []byte) (*Solution, error) {
	lines, err := splitLines(name, data)
	if err != nil {
		return nil, err
	}
	sol := &Solution{}
	for _, l := range lines {
		if m := routeLine.FindStringSubmatch(l.text); m != nil {
			var r route
			r.number, err = l.integer(m[1], "the route's number", 1, maxVehicles)
			if err != nil {
				return nil, err
			}
			for _, word := range strings.Fields(m[2]) {
				c, err := l.integer(word, "a customer", 0, maxValue)
				if err != nil {
					return nil, err
				}
				r.visits = append(r.visits, c)
			}
			sol.routes = append(sol.routes, r)
		} else if m := costLine.FindStringSubmatch(l.text); m != nil {
			if _, err := l.value(m[1], "the cost", 0, math.MaxInt64); err != nil {
				return nil, err
			}
			sol.stated = m[1]
		} else if !noteLine.MatchString(l.text) {
			return nil, l.errorf(`expected "Route #1: 3 1 2" or "Cost 123", not %.40q`, l.text)
		}
	}
	return sol, nil
}

// Format returns the solution's file, with the given cost.
func (s *Solution) Format(cost float64) string {
	var b strings.Builder
	for _, r := range s.routes {
		fmt.Fprintf(&b, "Route #%d:", r.number)
		for _, c := range r.visits {
			fmt.Fprintf(&b, " %d", c)
		}
		b.WriteByte('\n')
	}
	return b.String() + "Cost " + FormatCost(cost) + "\n"
}

// FormatCost writes a cost with up to three decimals.
func FormatCost(cost float64) string {
	return strconv.FormatFloat(math.Round(cost*1000)/1000, 'f', -1, 64)
}
