package scenario

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// keyUse gathers, over a whole sweep, the written keys that can change nothing. A key that matters
// in one cell gets no notice, so a sweep may well include a value that switches others off.
type keyUse struct {
	conditions []condition          // in the order met
	reasons    map[condition]string // why each fails; empty once it has held
}

// A condition is what a key needs, for its own sake or as part of a table. Both are named by file, line and path.
type condition struct{ key, partOf string }

func newKeyUse() *keyUse { return &keyUse{reasons: map[condition]string{}} }

func (u *keyUse) note(c condition, holds bool, why string) {
	if _, met := u.reasons[c]; !met {
		u.conditions = append(u.conditions, c)
		u.reasons[c] = why
	}
	if holds {
		u.reasons[c] = ""
	}
}

func (u *keyUse) report(s *Sweep) {
	for _, c := range u.conditions {
		if why := u.reasons[c]; why != "" {
			s.notice("%s, since %s", c.key, why)
		}
	}
}

// A keyCheck judges the keys of one combination of the axes, once they are known to be valid. It
// sees only what was written, so the keys that a preset brings get no notice.
//
// What a file says may be meant for a strategy that this run leaves out, so it is judged against all
// of them. A key that is varied, by --set or by an axis, is meant to change this run, and is judged
// against the strategies that run.
type keyCheck struct {
	use        *keyUse
	top        *config.Table
	axes       []config.Origin // of the axes' values
	varied     bool            // whether it judges the varied keys, or the others
	strategies []Strategy
	cell       *Cell // any one, for what all strategies and policies share
}

// checkKeys notes which of the keys in root matter to its cells.
func checkKeys(use *keyUse, root *config.Node, all []Strategy, cells []*Cell) {
	k := keyCheck{use: use, top: config.Read(root, ""), strategies: all, cell: cells[0]}
	sweep := k.top.Table("sweep")
	for _, axis := range k.cell.Axes {
		for _, value := range sweep.Field(axis.Key).List() {
			k.axes = append(k.axes, value.Node().Origin)
		}
	}
	k.checkAll(cells)

	k.varied = true
	k.strategies = slices.DeleteFunc(slices.Clone(all), func(s Strategy) bool {
		return !slices.ContainsFunc(cells, func(c *Cell) bool { return c.Strategy.Name == s.Name })
	})
	k.checkAll(cells)
}

func (k *keyCheck) checkAll(cells []*Cell) {
	k.checkDemand()
	k.checkWaiting()
	k.checkPremium()
	k.checkDay()
	k.checkEnergy()
	k.checkVehicles()
	k.checkEmissionPrices()
	k.checkFacilities()
	k.checkPoints()
	k.checkStrategies()
	k.checkFinance()
	k.checkPolicies(cells)
}

// needs notes whether each written field matters, and why if it does not. A field may be a whole table.
func (k *keyCheck) needs(matters bool, why string, fields ...config.Field) {
	for _, f := range fields {
		for _, key := range k.judged(f) {
			k.use.note(condition{key.Errorf("has no effect").Error(), f.Errorf("").Error()}, matters, why)
		}
	}
}

// judged returns f, or the varied keys in it, as far as this check judges them.
func (k *keyCheck) judged(f config.Field) (keys []config.Field) {
	if !f.Present() {
		return nil
	}
	origin := f.Node().Origin
	byFlag := strings.HasPrefix(origin.File, "--set ") || strings.HasPrefix(origin.File, "--vary ")
	if varied := byFlag || slices.Contains(k.axes, origin); varied == k.varied {
		return []config.Field{f}
	}
	if k.varied {
		for _, part := range parts(f) {
			keys = append(keys, k.judged(part)...)
		}
	}
	return keys
}

// parts returns the values in a table or a list.
func parts(f config.Field) (fields []config.Field) {
	if f.IsList() {
		return f.List()
	}
	if f.Node().IsTable() {
		t := f.Table()
		for _, key := range t.Keys() {
			fields = append(fields, t.Field(key))
		}
	}
	return fields
}

// anyStrategy reports whether a test holds for one of the strategies.
func (k *keyCheck) anyStrategy(test func(*Strategy) bool) bool {
	return slices.ContainsFunc(k.strategies, func(s Strategy) bool { return test(&s) })
}

// written reports whether a field asks for something, as false and zero do not.
func written(f config.Field) bool {
	if !f.Present() {
		return false
	}
	switch f.Node().Plain() {
	case false, int64(0), 0.0, "0s":
		return false
	}
	return true
}
