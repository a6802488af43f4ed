package profile

import (
	"strings"

	"github.com/lastmile/lastmile/internal/roads/extract"
)

var bicycle = Profile{
	Street: bicycleStreet, Point: bicyclePoint, JunctionDelay: 1.5, UTurnDelay: 20,
	modes: bicycleModes, obeysTurns: true,
}

var bicycleModes = []string{"bicycle", "vehicle", "access"}

const ridingSpeed, pushingSpeed = 15, 4

var bicycleSurfaces = map[string]float64{
	"wood": 10, "metal": 10, "cobblestone:flattened": 10, "paving_stones": 10, "compacted": 10, "fine_gravel": 10,
	"ground": 10, "sett": 9, "dirt": 8, "cobblestone": 7, "unpaved": 6, "gravel": 6, "pebblestone": 6,
	"grass_paver": 6, "earth": 6, "grass": 6, "mud": 3, "sand": 3, "woodchips": 3,
}

// closedWithoutMotor reports whether a value of access keeps out bicycles, or those on foot.
func closedWithoutMotor(access string) bool {
	return oneOf(mostOpen(access), "no", "private", "agricultural", "forestry", "military", "use_sidepath")
}

// isTownStreet reports whether a class of highway is open to everyone unless a tag says otherwise.
func isTownStreet(highway string) bool {
	return oneOf(strings.TrimSuffix(highway, "_link"),
		"primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "service")
}

func isWalkway(tags extract.Tags) bool {
	return oneOf(tags["highway"], "footway", "pedestrian", "steps", "platform") || tags["man_made"] == "pier" ||
		tags["railway"] == "platform" || tags["public_transport"] == "platform"
}

func bicycleStreet(tags extract.Tags) Street {
	lanes := []string{tags["cycleway"], tags["cycleway:both"], tags["cycleway:left"], tags["cycleway:right"]}
	besideCyclePath := oneOf("separate", lanes...) && !invited(tags["bicycle"])
	if unbuilt(tags) || tags["motorroad"] == "yes" || besideCyclePath {
		return Street{}
	}
	s := Street{Reluctance: 1}
	if tags["route"] == "ferry" {
		s = ferry(tags)
	}
	barredWay, barred := barredDirection(tags.First("oneway:bicycle", "oneway"), tags)
	barred = barred && !hasContraflow(tags, lanes)
	for direction := range s.Speed {
		access := directed(tags, direction, bicycleModes...)
		speed := bicycleSpeed(tags, access, lanes)
		switch {
		case closedWithoutMotor(access):
			speed = 0
		case s.Ferry:
			continue
		case barred && direction == barredWay && (tags["foot"] == "no" || impliesOneWay(tags)):
			speed = 0
		case barred && direction == barredWay, access == "dismount":
			speed = min(speed, pushingSpeed)
		}
		speed = min(speed, speedLimit(directed(tags, direction, "maxspeed")))
		s.Speed[direction] = capped(speed, bicycleSurfaces, tags["surface"])
		s.Local = s.Local || access == "delivery"
	}
	return s
}

// hasContraflow reports whether a one-way street has a lane for bicycles that go the other way.
func hasContraflow(tags extract.Tags, lanes []string) bool {
	for _, lane := range lanes {
		if strings.HasPrefix(lane, "opposite") {
			return true
		}
	}
	return oneOf(tags["cycleway:left:oneway"], "-1", "no") || oneOf(tags["cycleway:right:oneway"], "-1", "no")
}

func bicycleSpeed(tags extract.Tags, access string, lanes []string) float64 {
	switch highway := tags["highway"]; {
	case highway == "track":
		return 12
	case highway == "path":
		return 13
	case highway == "steps":
		return 2
	case highway == "cycleway", isTownStreet(highway), highway != "" && invited(access),
		oneOf("lane", lanes...), oneOf("track", lanes...):
		return ridingSpeed
	case isWalkway(tags) && tags["foot"] != "no", tags["foot"] == "yes":
		return pushingSpeed
	}
	return 0
}

func bicyclePoint(tags extract.Tags) Obstacle {
	return Obstacle{Blocks: blocksWithoutMotor(tags, bicycleModes), Delay: signalDelay(tags)}
}

func blocksWithoutMotor(tags extract.Tags, modes []string) bool {
	if access := tags.First(modes...); access != "" {
		// The access of a crossing is that of the path across, not of the street.
		return closedWithoutMotor(access) && tags["highway"] != "crossing"
	}
	return oneOf(tags["barrier"], "yes", "wall", "fence")
}
