package store

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/secret"
	"github.com/lastmile/lastmile/internal/plumbing/version"
)

// Format is the newest format of a results folder that this version reads and writes.
//
// Format 2 adds draws, break-evens and runs that stop by what they see, whose tables a reader of format 1 would take
// for those of a plain sweep. A folder with none of them is still written in format 1, which is part of format 2.
const Format = 2

// The states of a folder.
const (
	Complete   = "complete"
	Incomplete = "incomplete"
)

// A Manifest says what a folder holds.
type Manifest struct {
	Product string `json:"product"`
	Format  int    `json:"format"`
	Version string `json:"version"`
	Kind    string `json:"kind"` // "sweep" or "siting"
	Status  string `json:"status"`
	Study   string `json:"study"` // a hash of all that the tables depend on

	// Repeatable is false if a search was budgeted in time, so that the results depend on the machine.
	Repeatable bool       `json:"repeatable"`
	Units      int        `json:"units"`
	Scenarios  []Scenario `json:"scenarios"`

	Until     *Until     `json:"until,omitempty"`
	BreakEven *BreakEven `json:"break_even,omitempty"`
}

// Until marks a run whose cells played until their comparisons were settled.
type Until struct {
	Precision float64 `json:"precision"` // as a share of the cheapest cost
	Settled   bool    `json:"settled"`   // false if the days ran out first
}

// BreakEven marks a run that searched for where two strategies cost the same.
type BreakEven struct {
	Strategies []string `json:"strategies"`
	Keys       []string `json:"keys"` // the one that was searched along, and perhaps one with a search for each value
}

// A Scenario is one input file as it was run.
type Scenario struct {
	Name     string            `json:"name"`
	Seed     uint64            `json:"seed"`
	Currency string            `json:"currency"`
	Resolved string            `json:"resolved"`
	Inputs   map[string]string `json:"inputs"`
	About    *About            `json:"about,omitempty"` // nil in a folder of the first release, and for siting

	// DesignEachDraw is set if each draw of the uncertain inputs had a design of its own.
	DesignEachDraw bool `json:"design_each_draw,omitempty"`
}

// NewManifest returns the manifest of a study by this version.
func NewManifest(kind string) *Manifest {
	return &Manifest{Product: "lastmile", Format: 1, Version: version.String(), Kind: kind, Repeatable: true}
}

var errNoManifest = input.Errorf("", 0, "is not a results folder, since it has no readable manifest.json of lastmile; "+
	"name the folder that --out named")

// ReadManifest reads a folder's manifest, and refuses a newer format.
func ReadManifest(dir string) (*Manifest, error) {
	path := filepath.Join(dir, "manifest.json")
	data, err := os.ReadFile(path)
	var head struct {
		Product, Version string
		Format           int
	}
	if err != nil || json.Unmarshal(data, &head) != nil || head.Product != "lastmile" {
		return nil, fmt.Errorf("%s: %w", dir, errNoManifest)
	}
	if head.Format > Format {
		return nil, input.Errorf(path, 0, "is in format %d, written by lastmile %s, "+
			"and this version reads up to format %d; upgrade it", head.Format, head.Version, Format)
	}
	m := &Manifest{}
	if err := json.Unmarshal(data, m); err != nil {
		return nil, input.Errorf(path, 0, "is damaged: %v; remove it and the tables, and run the command again", err)
	}
	for i, s := range m.Scenarios {
		m.Scenarios[i].Resolved = secret.HideLogins(s.Resolved) // an older version stored them
	}
	return m, nil
}

// WriteManifest replaces the folder's manifest.
func (f *Folder) WriteManifest(m *Manifest) error {
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return durable.WriteBytes(filepath.Join(f.Dir, "manifest.json"), append(data, '\n'))
}
