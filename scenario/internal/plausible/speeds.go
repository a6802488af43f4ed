package plausible

import "fmt"

// Beyond these bounds, a notice says that a speed cannot be right. They are in km/h.
const (
	slowestRoad    = 1
	fastestRoad    = 150
	slowestVehicle = 0.5
	fastestVehicle = 250
	timeless       = 1000 // a vehicle this fast is a way to say that time never binds
)

// Vehicle names a speed, in km/h, that no vehicle has.
func (c *Checker) Vehicle(name string, speed float64) {
	if speed < slowestVehicle || speed > fastestVehicle && speed < timeless {
		c.Notice("vehicle.%s.speed is %s km/h; it is in units.distance per hour, so check both", name, rounded(speed))
	}
}

// matrixSample is about how many rows and columns of a matrix are checked.
const matrixSample = 300

// Matrices looks at the typical leg, which tells wrong units, and at legs that are far too quick.
// The durations may be nil.
func (c *Checker) Matrices(file string, distances, durations [][]float64) {
	labels := c.Space.Labels
	var lengths, speeds []float64
	tooQuick := 0
	example := ""
	step := len(labels)/matrixSample + 1
	for from := 0; from < len(labels); from += step {
		for to := 0; to < len(labels); to += step {
			km := distances[from][to]
			if km == 0 {
				continue
			}
			lengths = append(lengths, km)
			if durations == nil {
				continue
			}
			seconds := durations[from][to]
			speeds = append(speeds, km/max(seconds, 1e-3)*3600)
			if km/(seconds+60)*3600 > 2*fastestRoad { // the minute allows for rounding
				tooQuick++
				example = fmt.Sprintf("%q to %q, %s km in %g s", labels[from], labels[to], rounded(km), seconds)
			}
		}
	}
	if len(lengths) == 0 {
		return
	}
	km := quantile(lengths, 0.5)
	if durations != nil {
		if speed := quantile(speeds, 0.5); speed > fastestRoad || speed < slowestRoad {
			c.Notice("%s: the matrices imply a typical speed of %s km/h, over a typical leg of %s km; "+
				"check units.distance and travel.duration_unit", file, rounded(speed), rounded(km))
			return
		}
	}
	if km > widestKm/2 || km < narrowestKm/10 {
		c.Notice("%s: the typical leg is %s km long; check units.distance", file, rounded(km))
	} else if tooQuick > 0 {
		c.Notice("%s: some legs imply over %d km/h, such as %s; check those cells", file, 2*fastestRoad, example)
	}
}
