package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/table"
)

// A placeChoice is a way to say where an order is: two columns, or one that holds both coordinates.
type placeChoice struct {
	roles   []string
	columns []*column
}

// score ranks the drop-off above a place with no description, and that above the pick-up and the courier.
func (p placeChoice) score() int {
	n := p.columns[0].name
	score := 0
	switch {
	case n.has(origin, leaving, from, opening, accepting):
		score = -20
	case n.has(courier) && !n.has(customer):
		score = -10
	case n.has(customer, delivery, to, closing, arriving):
		score = 20
	case n.without(latitude, longitude, easting, northing, filler) == "":
		score = 10
	}
	if p.roles[0] == "y" {
		return score
	}
	return score + 3*len(p.columns) // degrees before a plane, and two columns before one
}

// pairs returns the columns that go together as the two roles. Their names must agree but for the
// coordinate's own word, unless each is the only one of its kind.
func (g *guesser) pairs(northRole, eastRole string, north, east meaning) (choices []placeChoice) {
	candidates := func(role string, m, other meaning) []*column {
		if c, settled := g.roles[role]; settled {
			return slices.DeleteFunc([]*column{c}, func(c *column) bool { return c == nil })
		}
		return slices.DeleteFunc(g.free(), func(c *column) bool {
			return !c.name.has(m) || c.name.has(other) || 2*len(c.numbers) < c.filled
		})
	}
	norths, easts := candidates(northRole, north, east), candidates(eastRole, east, north)
	for _, a := range norths {
		for _, b := range easts {
			alone := len(norths) == 1 && len(easts) == 1
			opposed := a.name.has(origin, leaving) != b.name.has(origin, leaving)
			chosen := a.role != "" && b.role != ""
			if a.name.without(north) == b.name.without(east) || alone && !opposed || chosen {
				choices = append(choices, placeChoice{[]string{northRole, eastRole}, []*column{a, b}})
			}
		}
	}
	return choices
}

// singles returns the columns whose cells each hold a place.
func (g *guesser) singles() (choices []placeChoice) {
	for _, c := range g.free() {
		if 2*len(c.pairs) <= c.filled {
			continue
		}
		role := "lat_lon"
		namedLonFirst := c.name.has(longitude) && c.name.index(longitude) < c.name.index(latitude)
		firstIsNoLatitude := math.Abs(quantileOf(c.pairs, 0.5, func(p table.Pair) float64 { return p.First })) > 90
		if c.pairs[0].XFirst || namedLonFirst || firstIsNoLatitude {
			role = "lon_lat"
		}
		if !g.settled(role) {
			choices = append(choices, placeChoice{[]string{role}, []*column{c}})
		}
	}
	return choices
}

func (g *guesser) guessPlace() error {
	for _, role := range []string{"lat_lon", "lon_lat"} {
		if c := g.roles[role]; c != nil {
			g.geographic = !c.projected()
			return nil
		}
	}
	inDegrees, onPlane := g.pairs("lat", "lon", latitude, longitude), g.pairs("y", "x", northing, easting)
	choices := slices.Concat(inDegrees, g.singles(), onPlane)
	planeChosen := g.roles["x"] != nil || g.roles["y"] != nil
	if g.roles["lat"] != nil || g.roles["lon"] != nil {
		choices = inDegrees
	} else if planeChosen {
		choices = onPlane
	}
	if len(choices) == 0 {
		return input.Errorf(g.file, 0, "no columns look like a latitude and a longitude, or x and y, among %.300s; "+
			"name them, as in --set orders.columns.lat=NAME --set orders.columns.lon=NAME",
			strings.Join(g.header(), ", "))
	}
	// Between equals, the drop-offs are the ones in more places.
	best := slices.MaxFunc(choices, func(a, b placeChoice) int {
		if a.score() != b.score() {
			return a.score() - b.score()
		}
		return len(a.columns[0].distinct) - len(b.columns[0].distinct)
	})
	for i, role := range best.roles {
		g.assign(role, best.columns[i])
	}
	role, c := best.roles[0], best.columns[0]
	g.geographic = role != "y" && !c.projected()
	switch {
	case role == "y" && !planeChosen:
		return g.refuseDegrees(best.columns[1], c)
	case best.score() < 0:
		g.remarks[role] = "it does not look like the drop-off, but no other place does"
	case role == "lat_lon" && !c.name.has(latitude):
		g.remarks[role] = "read with the latitude first; if it is second, name the column as orders.columns.lon_lat"
	}
	return nil
}

// projected reports whether the column holds points of WKT that are not in degrees.
func (c *column) projected() bool {
	largest := func(p table.Pair) float64 { return max(math.Abs(p.First), math.Abs(p.Second)) }
	return len(c.pairs) > 0 && c.pairs[0].XFirst && quantileOf(c.pairs, 0.5, largest) > 180
}

// refuseDegrees stops where x and y look like a longitude and a latitude: a small patch, far from the origin.
func (g *guesser) refuseDegrees(x, y *column) error {
	if len(x.numbers) == 0 || len(y.numbers) == 0 {
		return nil
	}
	across := func(c *column) float64 { return quantile(c.numbers, 0.75) - quantile(c.numbers, 0.25) }
	width := max(across(x), across(y))
	east, north := math.Abs(quantile(x.numbers, 0.5)), math.Abs(quantile(y.numbers, 0.5))
	if x.mostly(x.whole) || width > 1 || max(east, north) < 20*width || max(east, north) > 180 ||
		min(east, north) > 90 {
		return nil
	}
	lat, lon := y, x
	if north > 90 {
		lat, lon = x, y
	}
	return input.Errorf(g.file, 0, "%s and %s look like degrees: as km, half the orders would lie within %.0f m. "+
		"If they are degrees, add %s %s; if they are km, add %s %s", x.title, y.title, 1000*width,
		setColumn("lat", lat), setColumn("lon", lon), setColumn("x", x), setColumn("y", y))
}

// setColumn returns the flag that gives c a role.
func setColumn(role string, c *column) string {
	if strings.ContainsAny(c.title, " ()[]$&;*") {
		return fmt.Sprintf("--set 'orders.columns.%s=%s'", role, c.title)
	}
	return fmt.Sprintf("--set orders.columns.%s=%s", role, c.title)
}
