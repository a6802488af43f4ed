package vrplib

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/optimize"
)

// A rushHour is a time-dependent instance of Dabia et al. (2013), in the JSON of Lera-Romero et al. (2020).
// Its first vertex is the depot, and its last is the depot again. The cost is the sum of the routes' durations.
type rushHour struct {
	Name       string      `json:"instance_name"`
	Vehicles   int         `json:"vehicle_count"`
	Capacity   float64     `json:"capacity"`
	StartDepot int         `json:"start_depot"`
	EndDepot   int         `json:"end_depot"`
	Horizon    []float64   `json:"horizon"`
	Demands    []int       `json:"demands"`
	Services   []float64   `json:"service_times"`
	Windows    [][]float64 `json:"time_windows"`
	Distances  [][]float64 `json:"distances"`
	Classes    [][]int     `json:"clusters"`
	Periods    [][]float64 `json:"speed_zones"`
	Speeds     [][]float64 `json:"cluster_speeds"` // by class and period
}

const (
	minSpeed = 1e-3
	maxSpeed = 1e3
)

func isJSON(data []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff \t\r\n"), []byte("{"))
}

func parseRushHour(name string, data []byte) (*Instance, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	r := &rushHour{}
	if err := json.Unmarshal(data, r); err != nil {
		return nil, jsonError(name, data, err)
	}
	if err := cmp.Or(r.checkVertices(), r.checkSpeeds()); err != nil {
		return nil, input.Errorf(name, 0, "%v", err)
	}
	in := &Instance{Name: r.Name, Rounding: AsGiven, file: name, depots: []int{0}, rushHour: r}
	in.matrix = toOneDepot(r.Distances)
	r.Classes = toOneDepot(r.Classes)
	for i := range r.EndDepot {
		in.nodes = append(in.nodes, node{
			demand: r.Demands[i], service: r.Services[i], early: r.Windows[i][0], late: r.Windows[i][1], depot: i == 0,
		})
	}
	in.nodes[0].early = max(r.Windows[0][0], r.Horizon[0])
	in.nodes[0].late = min(r.Windows[r.EndDepot][1], r.Horizon[1])
	v := newVehicle(0)
	v.capacity = r.Capacity
	v.perDistance = 0
	in.vehicles = slices.Repeat([]vehicle{v}, r.Vehicles)
	return in, in.validate()
}

func jsonError(name string, data []byte, err error) error {
	lineAt := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	var syntax *json.SyntaxError
	var wrong *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		return input.Errorf(name, lineAt(syntax.Offset), "this is not valid JSON: %v", err)
	case errors.As(err, &wrong):
		return input.Errorf(name, lineAt(wrong.Offset), "%s cannot hold this %s; it needs %s",
			wrong.Field, wrong.Value, wrong.Type)
	}
	return input.Errorf(name, 0, "%v", err)
}

// toOneDepot drops a matrix's last vertex, whose column takes the place of the first.
func toOneDepot[T int | float64](matrix [][]T) [][]T {
	last := len(matrix) - 1
	for a, row := range matrix[:last] {
		if a > 0 {
			row[0] = row[last]
		}
		matrix[a] = row[:last]
	}
	matrix[0][0] = 0
	return matrix[:last]
}

func (r *rushHour) checkVertices() error {
	n := len(r.Demands)
	switch {
	case n < 3:
		return errors.New("demands must list the depot, at least one customer, and the depot again; " +
			"the only JSON that is read is Dabia et al.'s time-dependent set")
	case r.StartDepot != 0 || r.EndDepot != n-1:
		return fmt.Errorf("start_depot must be 0, and end_depot %d, the last vertex", n-1)
	case r.Vehicles < 1 || r.Vehicles > maxVehicles:
		return fmt.Errorf("vehicle_count is %d; it must be from 1 to %d", r.Vehicles, maxVehicles)
	}
	err := cmp.Or(
		checkRow("capacity", []float64{r.Capacity}, 1, 1, maxValue),
		checkRow("demands", r.Demands, n, 0, maxValue),
		checkRow("service_times", r.Services, n, 0, maxValue),
		checkRow("horizon", r.Horizon, 2, 0, maxValue),
		checkMatrix("time_windows", r.Windows, n, 2, 0, maxValue),
		checkMatrix("distances", r.Distances, n, n, 0, maxValue),
	)
	if err != nil {
		return err
	}
	if r.Services[0] > 0 || r.Services[n-1] > 0 || r.Windows[n-1][0] > r.Horizon[0] {
		return errors.New("the depot's service_times must be 0, and the end_depot open from the start of the horizon")
	}
	for i, w := range r.Windows {
		if w[1] < w[0] {
			return fmt.Errorf("time_windows[%d] closes at %g, before it opens at %g; swap them", i, w[1], w[0])
		}
	}
	return nil
}

func (r *rushHour) checkSpeeds() error {
	if len(r.Periods) == 0 || len(r.Speeds) == 0 {
		return errors.New("speed_zones and cluster_speeds must each have at least one entry")
	}
	n := len(r.Demands)
	err := cmp.Or(
		checkMatrix("speed_zones", r.Periods, len(r.Periods), 2, 0, maxValue),
		checkMatrix("cluster_speeds", r.Speeds, len(r.Speeds), len(r.Periods), minSpeed, maxSpeed),
		checkMatrix("clusters", r.Classes, n, n, 0, len(r.Speeds)-1),
	)
	if err != nil {
		return err
	}
	for k, period := range r.Periods {
		if period[1] <= period[0] || k > 0 && period[0] != r.Periods[k-1][1] {
			return fmt.Errorf("speed_zones[%d] is %v; each must begin where the one before ends, and end later",
				k, period)
		}
	}
	return nil
}

func checkMatrix[T int | float64](key string, matrix [][]T, rows, columns int, least, most T) error {
	if len(matrix) != rows {
		return fmt.Errorf("%s has %d rows; it needs %d", key, len(matrix), rows)
	}
	for i, row := range matrix {
		if err := checkRow(fmt.Sprintf("%s[%d]", key, i), row, columns, least, most); err != nil {
			return err
		}
	}
	return nil
}

func checkRow[T int | float64](key string, row []T, length int, least, most T) error {
	if len(row) != length {
		return fmt.Errorf("%s has %d entries; it needs %d", key, len(row), length)
	}
	for _, v := range row {
		if v < least || v > most {
			return fmt.Errorf("%s has %v; it must be from %v to %v", key, v, least, most)
		}
	}
	return nil
}

// addTo gives a problem the speeds, and makes time its cost.
func (r *rushHour) addTo(p *optimize.Problem) {
	traffic := &optimize.Traffic{Speeds: make([][]optimize.Speed, len(r.Speeds))}
	for class, factors := range r.Speeds {
		from := 0.0
		for k, factor := range factors {
			traffic.Speeds[class] = append(traffic.Speeds[class], optimize.Speed{From: from, Factor: factor})
			from = r.Periods[k][1]
		}
	}
	p.Travel[0].Classes = r.Classes
	for i := range p.Fleets {
		p.Fleets[i].Traffic = traffic
		p.Fleets[i].TimeCost = 1
	}
}
