package profile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/roads/extract"
)

// The directions of a way, as indexes of [Street.Speed] and as suffixes of keys.
const (
	along = iota
	against
)

var suffixes = [2]string{":forward", ":backward"}

func oneOf(value string, choices ...string) bool { return slices.Contains(choices, value) }

// directed returns the value of the first of the keys that is present, for one direction.
func directed(tags extract.Tags, direction int, keys ...string) string {
	for _, key := range keys {
		if value := tags.First(key+suffixes[direction], key); value != "" {
			return value
		}
	}
	return ""
}

// mostOpen returns the value of a list such as "agricultural;delivery" that allows the most.
func mostOpen(access string) string {
	values := strings.Split(strings.ReplaceAll(access, " ", ""), ";")
	for _, open := range []string{"yes", "designated", "permissive", "destination", "delivery", "customers"} {
		if slices.Contains(values, open) {
			return open
		}
	}
	return values[0]
}

func invited(access string) bool { return oneOf(access, "yes", "designated", "permissive") }

// barredDirection returns the direction that a value of oneway forbids, if any. The value may be absent.
func barredDirection(oneway string, tags extract.Tags) (direction int, barred bool) {
	switch oneway {
	case "yes", "1", "true":
		return against, true
	case "-1", "reverse":
		return along, true
	case "no", "0", "false":
		return 0, false
	}
	return against, impliesOneWay(tags)
}

func impliesOneWay(tags extract.Tags) bool {
	return tags["highway"] == "motorway" || oneOf(tags["junction"], "roundabout", "circular")
}

// measure splits a value such as "3.5 m" into its number and the rest. Without a number, it is +Inf.
func measure(value string) (number float64, unit string) {
	unit = strings.TrimLeft(value, "0123456789.,")
	number, err := strconv.ParseFloat(strings.ReplaceAll(value[:len(value)-len(unit)], ",", "."), 64)
	if err != nil || number == 0 {
		return math.Inf(1), ""
	}
	return number, strings.TrimSpace(unit)
}

func metres(value string) float64 {
	number, unit := measure(value)
	if rest, inFeet := strings.CutPrefix(unit, "'"); inFeet || unit == "ft" {
		if inches, _ := measure(strings.TrimSpace(rest)); !math.IsInf(inches, 1) {
			number += inches / 12
		}
		return number * 0.3048
	}
	return number
}

func tonnes(value string) float64 {
	number, unit := measure(value)
	switch unit {
	case "kg":
		return number / 1000
	case "lbs":
		return number * 0.000454
	}
	return number
}

// impliedLimits are the km/h of values such as "DE:urban", by what follows the country.
var impliedLimits = map[string]float64{
	"urban": 50, "rural": 90, "trunk": 110, "motorway": 130, "none": 140, "living_street": 10, "walk": 7,
	"nsl_single": 96, "nsl_dual": 112, "nsl_restricted": 48, "zone30": 30, "30": 30, "zone20": 20, "20": 20,
}

// speedLimit returns the km/h of a value of maxspeed, or +Inf if it gives none.
func speedLimit(value string) float64 {
	number, unit := measure(value)
	if strings.HasPrefix(unit, "mph") {
		return number * 1.609344
	}
	if implied, known := impliedLimits[value[strings.LastIndex(value, ":")+1:]]; known && math.IsInf(number, 1) {
		return implied
	}
	return number
}

// seconds reads a duration of "MM", "HH:MM" or "HH:MM:SS". Any other gives 0.
func seconds(value string) (total float64) {
	parts := strings.Split(value, ":")
	for _, part := range parts {
		n, err := strconv.ParseUint(part, 10, 10)
		if err != nil || len(parts) > 3 {
			return 0
		}
		total = total*60 + float64(n)
	}
	if len(parts) < 3 {
		total *= 60
	}
	return total
}

// capped returns a speed, or the table's entry for a value if that is lower.
func capped(speed float64, table map[string]float64, value string) float64 {
	if most, listed := table[value]; listed {
		return min(speed, most)
	}
	return speed
}
