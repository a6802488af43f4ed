// Package profile says what OpenStreetMap's tags mean to a car, a bicycle and someone on foot.
// Its speeds are those of OSRM's standard profiles, so that the two choose much the same routes.
package profile

import (
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/roads/extract"
)

// A Profile is one way of getting about.
type Profile struct {
	Street func(extract.Tags) Street
	Point  func(extract.Tags) Obstacle

	// JunctionDelay is the mean of the seconds lost where three or more streets meet, turning or not.
	JunctionDelay float64
	UTurnDelay    float64

	// modes are the access keys that apply, from the most specific.
	modes []string
	// obeysTurns is false if turn restrictions do not apply.
	obeysTurns bool
}

// Names lists the profiles. The first is the default.
var Names = []string{"car", "bicycle", "foot"}

// Named returns one of the profiles in [Names].
func Named(name string) *Profile {
	switch name {
	case "bicycle":
		return &bicycle
	case "foot":
		return &foot
	default:
		return &car
	}
}

// A Street is how a way may be used.
type Street struct {
	Speed [2]float64 // km/h along the way and against it; 0 where that is not allowed
	// Reluctance multiplies the time when routes are compared. It is 1 for most streets.
	Reluctance float64
	Local      bool    // open only to traffic that starts or ends there
	NoStopping bool    // no place snaps to it
	Ferry      bool    // the vehicle's own speed does not matter
	Duration   float64 // seconds for the whole way, if a timetable gives them
}

// An Obstacle is what a point of a street does to those who pass.
type Obstacle struct {
	Blocks bool
	Delay  float64 // seconds
}

// Turn reports whether a restriction applies, and whether it names the only turn allowed, rather than a banned one.
func (p *Profile) Turn(tags extract.Tags) (applies, only bool) {
	kind := tags["restriction"]
	for _, mode := range slices.Backward(p.modes) {
		if specific := tags["restriction:"+mode]; specific != "" {
			kind = specific
		}
	}
	excepted := slices.ContainsFunc(strings.Split(tags["except"], ";"), func(mode string) bool {
		return slices.Contains(p.modes, strings.TrimSpace(mode))
	})
	only = strings.HasPrefix(kind, "only_")
	known := (only || strings.HasPrefix(kind, "no_")) && !strings.HasSuffix(kind, "_on_red")
	return p.obeysTurns && known && !excepted, only
}

// ferry returns the street of a ferry's route.
func ferry(tags extract.Tags) Street {
	const speed = 5
	return Street{
		Speed: [2]float64{speed, speed}, Reluctance: 1,
		NoStopping: true, Ferry: true, Duration: seconds(tags["duration"]),
	}
}

// unbuilt reports whether a way cannot be used yet, or any more.
func unbuilt(tags extract.Tags) bool {
	return oneOf(tags["highway"], "construction", "proposed", "abandoned", "razed") ||
		!oneOf(tags["construction"], "", "no", "minor", "widening") ||
		tags["impassable"] == "yes"
}

func signalDelay(tags extract.Tags) float64 {
	if tags["highway"] == "traffic_signals" {
		return 2
	}
	return 0
}
