package scenario

import (
	"fmt"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/matrix"
)

func (d *decoder) readTravel(t *config.Table) *Travel {
	metric := t.Field("metric").Choice("euclidean", "manhattan", "great-circle", "matrix", "osrm", "roads")
	travel := &Travel{Metric: metric, Detour: 1, kmPerUnit: d.kmPerUnit}
	detour := t.Field("detour")
	distances, durations, unit := t.Field("distances"), t.Field("durations"), t.Field("duration_unit")
	d.readRoadKeys(t, travel)
	if travel.Metric != "matrix" {
		travel.Detour = detour.Between(1, 100, 1)
		refuse(`applies only with metric = "matrix"`, distances, durations, unit)
		return travel
	}
	refuse("does not apply to a matrix, whose distances are taken as they are", detour)
	byDistance := d.matrix(distances.Need("name the file of the distance matrix"), d.kmPerUnit, nil)
	if byDistance == nil {
		return travel
	}
	travel.source = byDistance.File
	travel.labels = byDistance.Labels
	travel.locations = byDistance.Index
	travel.distances = byDistance.Cells
	if !durations.Present() {
		refuse("applies only with travel.durations", unit)
		return travel
	}
	unitName := unit.Need(`say what the durations are in: "s", "min" or "h"`).Choice("s", "min", "h")
	seconds := map[string]float64{"s": 1, "min": 60, "h": 3600}[unitName]
	if byTime := d.matrix(durations, seconds, byDistance); byTime != nil {
		travel.durations = byTime.Cells
	}
	return travel
}

// readRoadKeys reads the keys of the two metrics that follow roads, and refuses them under any other.
func (d *decoder) readRoadKeys(t *config.Table, travel *Travel) {
	if travel.Metric == "osrm" {
		travel.roads = d.readRoads(t)
	} else {
		for _, key := range serverKeys {
			refuse(`applies only with metric = "osrm"`, t.Field(key))
		}
	}
	if travel.Metric == "roads" {
		travel.streets = d.readStreets(t)
	} else {
		refuse(`applies only with metric = "roads"`, t.Field("map"))
	}
	if travel.roads != nil || travel.streets != nil {
		refuse("does not apply to roads, whose distances are taken as they are", t.Field("detour"))
	} else {
		refuse(`applies only with metric = "roads" or "osrm"`, t.Field("max_snap"), t.Field("cache"))
	}
}

// matrix reads the file that f names, scaled. If like is given, it must have the same labels.
func (d *decoder) matrix(f config.Field, scale float64, like *matrix.Matrix) *matrix.Matrix {
	key := fmt.Sprint("matrix ", scale)
	if like != nil {
		key += like.File
	}
	return cached(d, f, key, func(file string, data []byte) (*matrix.Matrix, error) {
		return matrix.Read(file, data, scale, like)
	})
}
