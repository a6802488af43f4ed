package infer

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// A hint is how to spot a column whose name is not a usual one: by a word that it must hold, and
// by those that speak for and against it.
type hint struct{ must, likely, unlikely []string }

var (
	dropOff = []string{"drop", "dest", "deliver", "customer", "to"}
	pickUp  = []string{"pick", "origin", "store", "depot", "from", "late"}
	hints   = map[string]hint{
		"lat":    {[]string{"lat"}, dropOff, pickUp},
		"lon":    {[]string{"lon", "lng"}, dropOff, append([]string{"howlong"}, pickUp...)},
		"id":     {[]string{"id", "number"}, []string{"order", "deliver", "ship", "parcel"}, []string{"customer", "driver", "store", "vehicle", "paid"}},
		"placed": {[]string{""}, []string{"placed", "creat", "order", "start", "request"}, []string{"arriv", "left", "complet", "promis"}},
	}
)

// sampleRows is how many rows a guess is tried on.
const sampleRows = 200

func candidates(header []string, column string) []int {
	if i := table.Find(header, column, nil); i >= 0 {
		return []int{i}
	}
	count := func(i int, words []string) int {
		return len(slices.DeleteFunc(slices.Clone(words), func(w string) bool { return !strings.Contains(table.Fold(header[i]), w) }))
	}
	h := hints[column]
	var found []int
	for i := range header {
		if count(i, h.must) > 0 && (column != "id" || count(i, h.likely) > 0) {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int {
		return count(b, h.likely) - count(b, h.unlikely) - count(a, h.likely) + count(a, h.unlikely)
	})
	return found
}

// guessColumns returns the header's name for each column that it finds, with those given kept as they are.
func guessColumns(path string, given map[string]string) (map[string]string, error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return nil, err
	}
	has := func(header []string, column string) bool {
		return given[column] != "" && table.Column(header, given[column]) >= 0 || len(candidates(header, column)) > 0
	}
	t, err := table.Open(path, data, func(h []string) bool {
		return len(h) > 1 && (has(h, "lat") && has(h, "lon") || has(h, "x") && has(h, "y"))
	})
	if err != nil {
		return nil, err
	}
	// A column must also look the part in most rows.
	rows, degrees, moments := 0, make([]int, len(t.Header)), make([]int, len(t.Header))
	for ; rows < sampleRows && t.Next(); rows++ {
		for i := range t.Header {
			if _, err := t.Number(i, -180, 180); err == nil {
				degrees[i]++
			}
			if m, err := t.Moment(i, table.Times{}); (err == nil && m.HasDate && m.HasTime || errors.Is(err, table.ErrUnsettled)) && t.Text(i) != "" {
				moments[i]++
			}
		}
	}
	columns := maps.Clone(given)
	for _, column := range slices.Sorted(maps.Keys(table.UsualNames)) {
		looks := map[string][]int{"lat": degrees, "lon": degrees, "placed": moments}[column]
		for _, i := range candidates(t.Header, column) {
			usual := table.Find(t.Header, column, nil) == i
			if columns[column] == "" && (usual || looks == nil || 2*looks[i] > rows && !strings.HasSuffix(table.Fold(t.Header[i]), "id")) {
				columns[column] = t.Header[i]
			}
		}
	}
	if (columns["lat"] == "" || columns["lon"] == "") && (columns["x"] == "" || columns["y"] == "") {
		return nil, input.Errorf(path, 0, "no columns look like a latitude and a longitude, or x and y, among %.300s; name them, as in --set orders.columns.lat=NAME", strings.Join(t.Header, ", "))
	}
	return columns, nil
}
