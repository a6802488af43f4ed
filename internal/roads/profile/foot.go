package profile

import "github.com/lastmile/lastmile/internal/roads/extract"

var foot = Profile{Street: footStreet, Point: footPoint, modes: footModes}

var footModes = []string{"foot", "access"}

const walkingSpeed = 5

var footSurfaces = map[string]float64{"fine_gravel": 3.75, "gravel": 3.75, "pebblestone": 3.75, "mud": 2.5, "sand": 2.5}

func footStreet(tags extract.Tags) Street {
	access := tags.First(footModes...)
	highway := tags["highway"]
	switch {
	case unbuilt(tags) || tags["motorroad"] == "yes" || closedWithoutMotor(access):
		return Street{}
	case tags["route"] == "ferry":
		return ferry(tags)
	case !isTownStreet(highway) && !isWalkway(tags) && !oneOf(highway, "track", "path") && !invited(access):
		return Street{}
	}
	speed := capped(walkingSpeed, footSurfaces, tags["surface"])
	s := Street{Speed: [2]float64{speed, speed}, Reluctance: 1, Local: access == "delivery"}
	if direction, barred := barredDirection(tags["oneway:foot"], nil); barred {
		s.Speed[direction] = 0
	}
	return s
}

func footPoint(tags extract.Tags) Obstacle {
	return Obstacle{Blocks: blocksWithoutMotor(tags, footModes), Delay: signalDelay(tags)}
}
