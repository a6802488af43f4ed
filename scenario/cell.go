package scenario

import (
	"fmt"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/scenario/internal/order"
)

// A Cell is one combination of a sweep's axes: a scenario, a policy, and the orders to come.
type Cell struct {
	*Scenario
	Policy  Policy
	Axes    []Axis // those beyond strategy and policy
	Draw    Draw
	Seed    uint64
	Design  Design
	Service Service
	Details bool // whether trips, stops and orders are kept

	Disruptions []Disruption // which no policy sees

	// Unswept holds the [policy] tables that no cell uses, so that they can be checked too.
	Unswept []Policy

	replay [][]order.Order // by day; nil if days are drawn
	habits habits
	hasher *digest.Hasher
}

// String names the cell in messages.
func (c *Cell) String() string {
	parts := []string{c.Name, c.Strategy.Name, c.Policy.Name}
	for _, a := range c.Axes {
		parts = append(parts, fmt.Sprintf("%s=%v", a.Key, a.Value))
	}
	if c.Draw.Number > 0 {
		parts = append(parts, fmt.Sprint("draw ", c.Draw.Number))
	}
	return strings.Join(parts, " / ")
}

// Design is how a strategy's open choices are settled.
type Design struct {
	Days   int    // sampled, to size the fleets
	Policy Policy // that plays them
}

// A Policy names a way to dispatch, and holds its parameters.
type Policy struct {
	Name string
	Kind string

	table *config.Node // nil if the policy has none
	named config.Field
}

// Errorf returns an input error at the place that names the policy's kind.
func (p Policy) Errorf(format string, args ...any) error { return p.named.Errorf(format, args...) }

func (p Policy) digest() string {
	if p.table == nil {
		return p.Kind
	}
	if p.Kind == programKind {
		return programDigest(p.table)
	}
	return fmt.Sprint(p.Kind, p.table.Plain())
}

// Params starts reading the policy's table.
func (p Policy) Params() *Params {
	t := config.Read(p.table, "policy."+p.Name)
	t.Field("kind")
	return &Params{t}
}

// Params reads the keys of a [policy.NAME] table. Each method returns the default if the key is
// absent or at fault.
type Params struct{ table *config.Table }

// Bool reads true or false.
func (p *Params) Bool(key string, otherwise bool) bool { return p.table.Field(key).Bool(otherwise) }

// Int reads a whole number from low to high.
func (p *Params) Int(key string, low, high, otherwise int) int {
	return p.table.Field(key).Whole(low, high, otherwise)
}

// Float reads a number from low to high.
func (p *Params) Float(key string, low, high, otherwise float64) float64 {
	return p.table.Field(key).Between(low, high, otherwise)
}

// Choice reads one of the words. The first is the default.
func (p *Params) Choice(key string, words ...string) string {
	return p.table.Field(key).Choice(words...)
}

// Err lists the values at fault and the keys that nothing read.
func (p *Params) Err() error { return p.table.Err() }

// readPolicies returns the policies that the sweep names, the other tables, and the design's.
func readPolicies(tables *config.Table, swept, designer config.Field) (used, unused []Policy, design Policy) {
	read := func(name string, named config.Field) Policy {
		p := Policy{Name: name, Kind: name, named: named}
		if f := tables.Field(name); f.Present() && !f.Node().IsTable() {
			f.Fail("must be a table, as in [policy.%s]; to choose policies, set sweep.policy", name)
		} else if f.Present() {
			p.table = f.Node()
			p.named = f
			if kind := config.Read(p.table, "policy."+name).Field("kind"); kind.Present() {
				p.Kind = fmt.Sprint(kind.Node().Plain())
				p.named = kind
			}
		}
		return p
	}
	inSweep := map[string]bool{}
	for _, f := range swept.List() {
		name := f.Text("delay-commit")
		used = append(used, read(name, f))
		inSweep[name] = true
	}
	if !swept.Present() {
		used = append(used, read("delay-commit", swept))
		inSweep["delay-commit"] = true
	}
	for _, name := range tables.Keys() {
		if !inSweep[name] {
			unused = append(unused, read(name, swept))
		}
	}
	return used, unused, read(designer.Text("delay-commit"), designer)
}
