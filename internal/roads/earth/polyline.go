package earth

import "math"

const stepsPerDegree = 1e5 // about a metre

// Encode returns a line as an encoded polyline with five decimals. It leaves out a point that repeats the last.
func Encode(line []Point) string {
	var text []byte
	var last [2]int
	for i, p := range line {
		at := [2]int{int(math.Round(p.Lat * stepsPerDegree)), int(math.Round(p.Lon * stepsPerDegree))}
		if i > 0 && at == last {
			continue
		}
		for axis := range at {
			change := (at[axis] - last[axis]) << 1
			if change < 0 {
				change = ^change
			}
			for ; change >= 32; change >>= 5 {
				text = append(text, byte(change&31+32+63))
			}
			text = append(text, byte(change&31+63))
		}
		last = at
	}
	return string(text)
}

// Decode undoes [Encode]. It stops at the last whole point.
func Decode(text string) (line []Point) {
	var at [2]int
	var axis, change, shift int
	for _, letter := range []byte(text) {
		bits := int(letter) - 63
		change |= bits & 31 << shift
		shift += 5
		if bits >= 32 {
			continue
		}
		at[axis] += change>>1 ^ -(change & 1)
		if axis == 1 {
			line = append(line, Point{float64(at[1]) / stepsPerDegree, float64(at[0]) / stepsPerDegree})
		}
		axis = 1 - axis
		change, shift = 0, 0
	}
	return line
}
