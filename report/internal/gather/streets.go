package gather

import (
	"path/filepath"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/results/record"
	"github.com/lastmile/lastmile/internal/results/store"
)

// tablesOf lists the tables that are written unit by unit. Only a run on a map has legs.
func tablesOf(plan *store.Plan) []string {
	if plan.Streets == nil {
		return store.SweepTables
	}
	return append(slices.Clip(store.SweepTables), "legs")
}

func writeStreets(streets []record.Street, out string) error {
	if streets == nil {
		return nil
	}
	return columnar.WriteAll(filepath.Join(out, "streets.arrow"), streets)
}
