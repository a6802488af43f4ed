package profile

import (
	"math"

	"github.com/lastmile/lastmile/internal/roads/extract"
)

var car = Profile{
	Street: carStreet, Point: carPoint, JunctionDelay: 1, UTurnDelay: 27, modes: carModes, obeysTurns: true,
}

var carModes = []string{"motorcar", "motor_vehicle", "vehicle", "access"}

// The size of a small van, in metres and tonnes.
const carHeight, carWidth, carLength, carWeight = 2, 1.9, 4.8, 2

// shareOfLimit is the mean speed on a street, against its limit.
const shareOfLimit = 0.8

var (
	carSpeeds = map[string]float64{
		"motorway": 90, "motorway_link": 45, "trunk": 85, "trunk_link": 40, "primary": 65, "primary_link": 30,
		"secondary": 55, "secondary_link": 25, "tertiary": 40, "tertiary_link": 20,
		"unclassified": 25, "residential": 25, "living_street": 10, "service": 15,
	}
	carSurfaces = map[string]float64{
		"cement": 80, "compacted": 80, "fine_gravel": 80, "paving_stones": 60, "metal": 60, "bricks": 60,
		"grass": 40, "wood": 40, "sett": 40, "grass_paver": 40, "gravel": 40, "unpaved": 40, "ground": 40, "dirt": 40,
		"pebblestone": 40, "cobblestone": 30, "clay": 30, "earth": 20, "stone": 20, "rocky": 20, "sand": 20, "mud": 10,
	}
	carTracks     = map[string]float64{"grade1": 60, "grade2": 40, "grade3": 30, "grade4": 25, "grade5": 20}
	carSmoothness = map[string]float64{
		"intermediate": 80, "bad": 40, "very_bad": 20, "horrible": 10, "very_horrible": 5, "impassable": 0,
	}
)

func localToCars(access string) bool {
	return oneOf(access, "destination", "delivery", "customers", "private", "permit", "residents", "unknown")
}

func closedToCars(access string) bool {
	return oneOf(access, "no", "agricultural", "forestry", "emergency", "psv", "taxi", "bus", "foot", "restricted",
		"military", "official")
}

func carStreet(tags extract.Tags) Street {
	if unbuilt(tags) || tags["area"] == "yes" || tags["highway"] == "steps" ||
		tags["oneway"] == "reversible" || tags["service"] == "emergency_access" {
		return Street{}
	}
	var s Street
	if tags["route"] == "ferry" {
		s = ferry(tags)
	}
	for direction := range s.Speed {
		access := mostOpen(directed(tags, direction, carModes...))
		switch {
		case closedToCars(access) || !carFits(tags, direction):
			s.Speed[direction] = 0
		case !s.Ferry:
			s.Speed[direction] = carSpeed(tags, direction, access)
		}
		s.Local = s.Local || localToCars(access)
		s.NoStopping = s.NoStopping || access == "private" && tags["highway"] == "service"
	}
	oneway := tags.First("oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
	if direction, barred := barredDirection(oneway, tags); barred {
		s.Speed[direction] = 0
	}
	s.Reluctance = carReluctance(tags, s.Speed[along] > 0 && s.Speed[against] > 0)
	return s
}

func carFits(tags extract.Tags, direction int) bool {
	return metres(directed(tags, direction, "maxheight:physical", "maxheight")) >= carHeight &&
		metres(directed(tags, direction, "maxwidth:physical", "maxwidth", "width")) > carWidth &&
		metres(directed(tags, direction, "maxlength")) >= carLength &&
		tonnes(directed(tags, direction, "maxweight")) >= carWeight
}

func carSpeed(tags extract.Tags, direction int, access string) float64 {
	speed, isRoad := carSpeeds[tags["highway"]]
	if !isRoad {
		// A track or a pedestrian street is used only where a tag lets cars in.
		if tags["highway"] == "" || !invited(access) {
			return 0
		}
		speed = 10
	}
	limit := speedLimit(directed(tags, direction, "maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type"))
	if !math.IsInf(limit, 1) {
		speed = limit * shareOfLimit
	}
	speed = capped(speed, carSurfaces, tags["surface"])
	speed = capped(speed, carTracks, tags["tracktype"])
	return capped(speed, carSmoothness, tags["smoothness"])
}

// carReluctance keeps through traffic off car parks, alleys and streets too narrow to pass on.
func carReluctance(tags extract.Tags, twoWay bool) float64 {
	lanes, _ := measure(tags["lanes"])
	width := metres(tags["width"])
	switch {
	case tags["oneway"] == "alternating":
		return 2.5
	case oneOf(tags["service"], "alley", "parking", "parking_aisle", "driveway", "drive-through"),
		twoWay && (lanes <= 1 || width <= 3):
		return 2
	case twoWay && width < 4:
		return 1 / 0.6
	case twoWay && (width < 5 || tags["lane_markings"] == "no"):
		return 1 / 0.75
	case twoWay && width < 6, oneOf(tags["side_road"], "yes", "rotary"):
		return 1.25
	}
	return 1
}

func carPoint(tags extract.Tags) Obstacle {
	o := Obstacle{Delay: signalDelay(tags)}
	if access := mostOpen(tags.First(carModes...)); access != "" {
		o.Blocks = closedToCars(access)
		return o
	}
	switch tags["barrier"] {
	case "", "no", "cattle_grid", "border_control", "toll_booth", "sally_port", "entrance", "arch":
	case "gate", "lift_gate":
		o.Delay += 60
	case "height_restrictor":
		o.Blocks = metres(tags["maxheight"]) < carHeight
	case "kerb":
		o.Blocks = !oneOf(tags["kerb"], "lowered", "flush") && tags["highway"] != "crossing"
	default:
		o.Blocks = tags["bollard"] != "rising"
	}
	return o
}
