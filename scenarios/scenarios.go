// Package scenarios holds the bundled scenario files and the vehicle presets.
package scenarios

import (
	"embed"
	"strings"
)

//go:embed *.toml
var files embed.FS

//go:embed presets/vehicles.toml
var presets string

// Names lists the bundled scenarios, sorted.
func Names() []string {
	entries, _ := files.ReadDir(".") // an embedded folder is always readable
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = strings.TrimSuffix(e.Name(), ".toml")
	}
	return names
}

// File returns the TOML of a bundled scenario.
func File(name string) (toml []byte, found bool) {
	toml, err := files.ReadFile(name + ".toml")
	return toml, err == nil
}

// Presets returns the TOML of the vehicles that any scenario may name.
func Presets() []byte { return []byte(presets) }
