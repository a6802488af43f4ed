package vrplib

import (
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lastmile/lastmile/optimize"
)

// A battery is that of the vehicles in a file of Schneider, Stenger and Goeke (2014), in terms of distance.
type battery struct {
	reach    float64 // on a full charge
	charging float64 // time per unit of distance
	pace     float64 // time per unit of distance driven
}

var electricColumns = []string{"x", "y", "demand", "ready time", "due date", "service time"}

// parseElectric reads column titles, a row for the depot and each station and customer, and the vehicle's five values.
func parseElectric(name string, lines []line) (*Instance, error) {
	in := &Instance{Rounding: Exact, file: name, depots: []int{0}, anyCount: true}
	in.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	rows := lines[1:]
	for ; len(rows) > 0 && !strings.Contains(rows[0].text, "/"); rows = rows[1:] {
		if err := in.readElectricNode(rows[0]); err != nil {
			return nil, err
		}
	}
	last := lines[len(lines)-1]
	if len(in.nodes) > maxNodes || !slices.ContainsFunc(in.nodes, func(n node) bool { return n.customer() }) {
		return nil, last.errorf("the file needs the depot, at least one customer, and at most %d rows", maxNodes)
	}
	return in, in.readElectricVehicle(rows, last)
}

func (in *Instance) readElectricNode(l line) error {
	if len(l.words) != 2+len(electricColumns) {
		return l.errorf("the line has %d values and needs %d (name, type, %s); is the file cut off?",
			len(l.words), 2+len(electricColumns), strings.Join(electricColumns, ", "))
	}
	kind := strings.ToLower(l.words[1])
	l.words = l.words[2:]
	r, err := l.values(electricColumns...)
	if err != nil {
		return err
	}
	n := node{
		at: optimize.Point{X: r[0], Y: r[1]}, demand: int(r[2]), early: r[3], late: r[4], service: r[5],
		depot: kind == "d", charger: kind == "f", line: l.number,
	}
	switch {
	case kind != "d" && kind != "f" && kind != "c":
		return l.errorf("the type is %.40q; it must be d for the depot, f for a station or c for a customer", kind)
	case n.depot != (len(in.nodes) == 0):
		return l.errorf("the first row, and no other, must be the depot, of type d")
	case !n.customer() && (n.demand > 0 || n.service > 0):
		return l.errorf("the depot and the stations must have a demand and a service time of 0")
	case n.charger && (n.early > in.nodes[0].early || n.late < in.nodes[0].late):
		return l.errorf("the station is open from %g to %g; it must be open whenever the depot is", n.early, n.late)
	}
	in.nodes = append(in.nodes, n)
	return l.window(n.early, n.late)
}

// readElectricVehicle reads lines such as "Q Vehicle fuel tank capacity /79.69/".
func (in *Instance) readElectricVehicle(rows []line, last line) error {
	meanings := map[string]string{
		"Q": "the battery's capacity", "C": "the load capacity", "r": "the energy used per unit of distance",
		"g": "the time to charge a unit of energy", "v": "the speed",
	}
	values := map[string]float64{}
	for _, l := range rows {
		key, parts := l.words[0], strings.Split(l.text, "/")
		if _, repeated := values[key]; repeated || meanings[key] == "" || len(parts) != 3 {
			return l.errorf(`expected Q, C, r, g and v once each, as in "v average Velocity /1.0/", not %.40q`, l.text)
		}
		v, err := l.value(strings.TrimSpace(parts[1]), meanings[key], 0, maxValue)
		if err != nil {
			return err
		}
		if v == 0 && key != "g" {
			return l.errorf("%s is 0; it must be more", meanings[key])
		}
		values[key] = v
	}
	for _, key := range []string{"Q", "C", "r", "g", "v"} {
		if _, given := values[key]; !given {
			return last.errorf("the file has no line %s, for %s; is it cut off?", key, meanings[key])
		}
	}
	in.battery = &battery{reach: values["Q"] / values["r"], charging: values["g"] * values["r"], pace: 1 / values["v"]}
	if max(in.battery.charging, in.battery.pace) > maxValue {
		return last.errorf("charging or driving a unit of distance takes more than %g; change the units", maxValue)
	}
	v := newVehicle(0)
	v.capacity = values["C"]
	in.vehicles = []vehicle{v}
	return nil
}

// addChargers makes a problem electric. Vehicles come first, so each costs far more than any saving in distance.
func (in *Instance) addChargers(p *optimize.Problem) {
	if in.battery == nil {
		return
	}
	distance := 1.0
	for i, n := range in.nodes {
		distance += 2 * in.distance(0, i)
		if n.charger {
			p.Chargers = append(p.Chargers, optimize.Charger{Place: i, Rate: 1})
		}
	}
	f := &p.Fleets[0]
	f.Range = optimize.AtMost(in.battery.reach)
	f.RefuelTime = in.battery.charging
	f.Pace = in.battery.pace
	f.FixedCost = min(2*distance, maxValue)
}

// withChargers puts the stations of a trip among its nodes.
func withChargers(p *optimize.Problem, t optimize.Trip, nodes []int) []int {
	for _, pause := range slices.Backward(t.Pauses) {
		nodes = slices.Insert(nodes, pause.After, p.Chargers[pause.Charger].Place)
	}
	return nodes
}

// driveElectric checks a route, for which some amounts of charging must work. It charges as little as it can,
// and keeps count of how much more the last station could have given (Desaulniers et al. 2016).
func (c *checker) driveElectric(r route, v vehicle) {
	in, b := c.in, c.in.battery
	now, left, spare := in.nodes[0].early, b.reach, 0.0
	chargeable := func(time float64) float64 {
		if b.charging == 0 {
			return math.Inf(1)
		}
		return max(time, 0) / b.charging
	}
	charge := func(distance float64) {
		left += distance
		spare = max(spare-distance, 0)
		now += distance * b.charging
	}
	here, load := 0, 0
	for _, i := range append(slices.Concat(c.trips(r, v)...), 0) {
		n, leg := in.nodes[i], in.distance(here, i)
		here = i
		load += n.demand
		c.legs++
		c.verdict.Cost += leg
		now += leg * b.pace
		left -= leg
		if -left > spare+slack {
			c.fault("battery: route %d lacks %s of range to reach node %d, however much it has time to charge",
				r.number, FormatCost(-left-spare), i)
			left = math.Inf(1) // one such fault is enough
		}
		charge(max(-left, 0))
		charge(min(spare, chargeable(n.early-now)))
		now = max(now, n.early)
		if now > n.late+slack {
			c.fault("time window: route %d reaches node %d at %s, after it closes at %g",
				r.number, i, FormatCost(now), n.late)
		}
		spare = min(spare, chargeable(n.late-now))
		now += n.service
		if n.charger {
			spare = max(b.reach-left, 0)
		}
	}
	if float64(load) > v.capacity {
		c.fault("capacity: route %d carries %d, and its vehicle holds %g", r.number, load, v.capacity)
	}
}
