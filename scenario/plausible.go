package scenario

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
)

// Beyond these bounds, a notice says that a speed cannot be right. They are in km/h.
const (
	slowestRoad    = 1
	fastestRoad    = 150
	slowestVehicle = 0.5
	fastestVehicle = 250
	timeless       = 1000 // a vehicle this fast is a way to say that time never binds
)

// checkPlausible names what is valid but cannot be right, short of the orders file, which
// [decoder.checkLogPlaces] has seen to.
func (d *decoder) checkPlausible(travel *config.Table, s *Scenario) {
	if s.demand != nil {
		d.checkDemandPlaces(s.demand.zones)
	}
	// One file for both says that the distances are not meant as such.
	distances, durations := travel.Field("distances").Path(), travel.Field("durations").Path()
	if d.travel.Metric == "matrix" && distances != durations &&
		d.once("matrices", d.travel.key(), durations, travel.Field("duration_unit").Text("")) {
		d.checkMatrices(distances)
	}
	if d.travel.HasDurations() {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(d.vehicles)) {
		if speed := d.vehicles[name].Speed; speed < slowestVehicle || speed > fastestVehicle && speed < timeless {
			d.sweep.notice("vehicle.%s.speed is %s km/h; it is in units.distance per hour, so check both",
				name, rounded(speed))
		}
	}
}

// once reports whether this is the sweep's first use of the key.
func (d *decoder) once(key ...any) bool {
	text := fmt.Sprintln(key...)
	_, done := d.parsed[text]
	d.parsed[text] = true
	return !done
}

// rounded writes a figure to three significant digits, and never with an exponent.
func rounded(v float64) string {
	if v >= 100 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.*f", min(max(2-int(math.Floor(math.Log10(max(v, 1e-6)))), 0), 6), v)
}

// matrixSample is about how many rows and columns of a matrix are checked.
const matrixSample = 300

// checkMatrices looks at the typical leg, which tells wrong units, and at legs that are far too quick.
func (d *decoder) checkMatrices(file string) {
	t := d.travel
	var lengths, speeds []float64
	tooQuick := 0
	example := ""
	step := len(t.labels)/matrixSample + 1
	for from := 0; from < len(t.labels); from += step {
		for to := 0; to < len(t.labels); to += step {
			km := t.distances[from][to]
			if km == 0 {
				continue
			}
			lengths = append(lengths, km)
			if t.durations == nil {
				continue
			}
			seconds := t.durations[from][to]
			speeds = append(speeds, km/max(seconds, 1e-3)*3600)
			if km/(seconds+60)*3600 > 2*fastestRoad { // the minute allows for rounding
				tooQuick++
				example = fmt.Sprintf("%q to %q, %s km in %g s", t.labels[from], t.labels[to], rounded(km), seconds)
			}
		}
	}
	if len(lengths) == 0 {
		return
	}
	km := quantile(lengths, 0.5)
	if t.durations != nil {
		if speed := quantile(speeds, 0.5); speed > fastestRoad || speed < slowestRoad {
			d.sweep.notice("%s: the matrices imply a typical speed of %s km/h, over a typical leg of %s km; "+
				"check units.distance and travel.duration_unit", file, rounded(speed), rounded(km))
			return
		}
	}
	if km > widestKm/2 || km < narrowestKm/10 {
		d.sweep.notice("%s: the typical leg is %s km long; check units.distance", file, rounded(km))
	} else if tooQuick > 0 {
		d.sweep.notice("%s: some legs imply over %d km/h, such as %s; check those cells", file, 2*fastestRoad, example)
	}
}

// quantile sorts the values, and returns the one that a share q of them lie below.
func quantile(values []float64, q float64) float64 {
	slices.Sort(values)
	return values[int(math.Round(q*float64(len(values)-1)))]
}
