package replay

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/report/internal/summary"
)

// streets are the map behind the routes.
type streets struct {
	Origin [2]float64 `json:"origin"` // the longitude and latitude that places are measured from
	Lines  [4]string  `json:"lines"`  // by importance: encoded polylines, with spaces between them
}

// hasTable reports whether dir has a table that only some runs write.
func hasTable(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name+".arrow"))
	return err == nil
}

func (r *Replay) readStreets(dir string) error {
	origin := r.plane.Origin()
	if origin == nil || !hasTable(dir, "streets") {
		return nil
	}
	rows, err := columnar.ReadAll[record.Street](filepath.Join(dir, "streets.arrow"))
	r.Streets = &streets{Origin: [2]float64{origin.Lon, origin.Lat}}
	var lines [len(r.Streets.Lines)][]string
	for _, street := range rows {
		lines[street.Importance()] = append(lines[street.Importance()], street.Polyline)
	}
	for i := range lines {
		r.Streets.Lines[i] = strings.Join(lines[i], " ")
	}
	return err
}

// exhaust is the grams of each pollutant that a type of vehicle emits in a km.
type exhaust struct{ CO2, NOx, PM float64 }

// exhaustOf returns the exhaust of each type of vehicle in a cell, or nil if that is not known or is varied.
func exhaustOf(t *summary.Table, c *summary.Cell) map[string]exhaust {
	varies := func(key string) bool {
		return strings.HasPrefix(key, "vehicle.") &&
			(strings.Contains(key, ".emissions") || strings.HasSuffix(key, ".like"))
	}
	for _, s := range t.Manifest.Scenarios {
		if s.Name != c.Scenario() || s.About == nil || slices.ContainsFunc(t.Axes, varies) {
			continue
		}
		byType := map[string]exhaust{}
		for _, v := range s.About.Vehicles {
			byType[v.Name] = exhaust{v.CO2, v.NOx, v.PM}
		}
		return byType
	}
	return nil
}
