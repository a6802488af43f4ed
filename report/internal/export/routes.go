package export

import (
	"cmp"
	"io"
	"path/filepath"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
	"github.com/lastmile/lastmile/internal/roads/earth"
)

// A follower reads a table whose rows are in the order of the trips that they belong to.
type follower struct {
	rows *columnar.Reader
	more bool
}

// follow opens a table of a folder. One that the folder does not have has no rows.
func follow(dir, table string) (*follower, error) {
	if table != "stops" && !hasTable(dir, table) {
		return &follower{}, nil
	}
	rows, err := columnar.Open(filepath.Join(dir, table+".arrow"))
	if err != nil {
		return nil, err
	}
	return &follower{rows, rows.Next()}, nil
}

func (f *follower) close() error {
	if f.rows == nil {
		return nil
	}
	return f.rows.Close()
}

// each visits the rows of the current trip. All tables start with the same columns, up to the vehicle.
func (f *follower) each(trips *columnar.Reader, visit func(*columnar.Reader)) {
	for ; f.more && f.rows.Int(f.rows.Index("trip")) == trips.Int(trips.Index("trip")); f.more = f.rows.Next() {
		for i := range trips.Index("vehicle") + 1 {
			if f.rows.Value(i) != trips.Value(i) {
				return
			}
		}
		visit(f.rows)
	}
}

// writeRoutes draws each trip along its streets, or else straight through its stops.
func writeRoutes(trips *columnar.Reader, dir string, w io.Writer) error {
	stops, err := follow(dir, "stops")
	if err != nil {
		return err
	}
	legs, err := follow(dir, "legs")
	if err != nil {
		return cmp.Or(err, stops.close())
	}
	err = writeFeatures(trips, w, func() *geometry {
		line := [][]float64{position(trips)}
		stops.each(trips, func(stop *columnar.Reader) { line = append(line, position(stop)) })
		line = append(line, line[0])
		var streets [][]float64
		legs.each(trips, func(leg *columnar.Reader) { streets = append(streets, polyline(leg)...) })
		streets = slices.CompactFunc(streets, slices.Equal)
		if len(streets) > 1 {
			line = streets
		}
		if slices.ContainsFunc(line, func(at []float64) bool { return at == nil }) {
			return nil
		}
		return &geometry{"LineString", line}
	})
	return cmp.Or(err, stops.close(), legs.close())
}

func polyline(row *columnar.Reader) (line [][]float64) {
	for _, p := range earth.Decode(row.String(row.Index("polyline"))) {
		line = append(line, []float64{p.Lon, p.Lat})
	}
	return line
}
