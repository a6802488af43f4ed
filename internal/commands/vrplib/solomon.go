package vrplib

import (
	"slices"

	"github.com/lastmile/lastmile/optimize"
)

// parseSolomon reads a name, the fleet, and a row for the depot and each customer.
func parseSolomon(name string, lines []line) (*Instance, error) {
	in := &Instance{Name: lines[0].text, Rounding: Dimacs, file: name, depots: []int{0}}
	last := lines[len(lines)-1]
	at := 1 + slices.IndexFunc(lines[1:], line.numeric)
	if at == 0 {
		return nil, last.errorf("the file ends before the number of vehicles and their capacity")
	}
	fleet, err := lines[at].values("vehicles", "capacity")
	if err != nil {
		return nil, err
	}
	if fleet[0] < 1 || fleet[0] > maxVehicles {
		return nil, lines[at].errorf("there are %g vehicles; there must be from 1 to %d", fleet[0], maxVehicles)
	}
	v := newVehicle(0)
	v.capacity = fleet[1]
	in.vehicles = slices.Repeat([]vehicle{v}, int(fleet[0]))

	rows := lines[at+1:]
	for skipped := 0; skipped < 2 && len(rows) > 0 && !rows[0].numeric(); skipped++ {
		rows = rows[1:] // CUSTOMER, and the column titles
	}
	if len(rows) < 2 || len(rows) > maxNodes {
		return nil, last.errorf("the file has %d rows; it needs the depot and from 1 to %d customers",
			len(rows), maxNodes-1)
	}
	for i, l := range rows {
		r, err := l.values("number", "x", "y", "demand", "ready time", "due date", "service time")
		if err != nil {
			return nil, err
		}
		if int(r[0]) != i {
			return nil, l.errorf("this is customer %g where %d is due; number the rows from 0, without gaps", r[0], i)
		}
		if err := l.window(r[4], r[5]); err != nil {
			return nil, err
		}
		in.nodes = append(in.nodes, node{
			at: optimize.Point{X: r[1], Y: r[2]}, demand: int(r[3]), early: r[4], late: r[5], service: r[6],
			depot: i == 0, line: l.number,
		})
	}
	return in, nil
}
