package export

import (
	"cmp"
	"encoding/json"
	"io"
	"math"

	"github.com/lastmile/lastmile/internal/plumbing/columnar"
)

type feature struct {
	Type       string         `json:"type"`
	Geometry   *geometry      `json:"geometry"`
	Properties map[string]any `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// position returns a row's longitude and latitude, else its x and y, else nil.
func position(r *columnar.Reader) []float64 {
	for _, names := range [][2]string{{"lon", "lat"}, {"x_km", "y_km"}} {
		if x := r.Float(r.Index(names[0])); !math.IsNaN(x) {
			return []float64{x, r.Float(r.Index(names[1]))}
		}
	}
	return nil
}

// writeFeatures writes a feature for each row, with its cells as properties.
func writeFeatures(r *columnar.Reader, w io.Writer, shape func() *geometry) error {
	_, err := io.WriteString(w, `{"type":"FeatureCollection","features":[`+"\n")
	out := json.NewEncoder(w)
	for separator := ""; err == nil && r.Next(); separator = "," {
		f := feature{"Feature", shape(), map[string]any{}}
		for i, name := range r.Names {
			f.Properties[name] = r.Value(i)
		}
		_, err = io.WriteString(w, separator)
		err = cmp.Or(err, out.Encode(f))
	}
	if err == nil {
		_, err = io.WriteString(w, "]}\n")
	}
	return err
}

func writePoints(r *columnar.Reader, w io.Writer) error {
	return writeFeatures(r, w, func() *geometry {
		if at := position(r); at != nil {
			return &geometry{"Point", at}
		}
		return nil
	})
}
