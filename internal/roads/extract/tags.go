package extract

import (
	"math"
	"strings"

	"github.com/paulmach/osm"
)

// tags returns the index of the set of those tags that bear on routing.
func (r *reader) tags(all osm.Tags) int32 {
	var key strings.Builder
	for _, tag := range all {
		if bearsOnRouting(tag.Key) {
			key.WriteString(tag.Key + "\x00" + tag.Value + "\x00")
		}
	}
	index, known := r.tagSets[key.String()]
	if known {
		return index
	}
	kept := Tags{}
	for _, tag := range all {
		if bearsOnRouting(tag.Key) {
			kept[tag.Key] = tag.Value
		}
	}
	index = int32(len(r.result.Tags))
	r.tagSets[key.String()] = index
	r.result.Tags = append(r.result.Tags, kept)
	return index
}

// First returns the value of the first of the keys that is present.
func (t Tags) First(keys ...string) string {
	for _, key := range keys {
		if value := t[key]; value != "" {
			return value
		}
	}
	return ""
}

func steps(degrees float64) int32 { return int32(math.Round(degrees * stepsPerDegree)) }

func degrees(steps int32) float64 { return float64(steps) / stepsPerDegree }
