package vrplib

import (
	"math"
	"slices"
)

// driveInTraffic checks a route of a time-dependent instance, and adds its duration from its best departure.
func (c *checker) driveInTraffic(r route, v vehicle) {
	in := c.in
	path := slices.Concat([]int{v.depot}, slices.Concat(c.trips(r, v)...), []int{v.depot})
	if load := c.peakLoad(r, path[1:len(path)-1]); float64(load) > v.capacity {
		c.fault("capacity: route %d carries %d, and its vehicle holds %g", r.number, load, v.capacity)
	}
	opens := in.nodes[v.depot].early
	back, missed, at := in.follow(path, opens)
	if missed >= 0 {
		c.fault("time window: route %d reaches node %d at %s, after it closes at %g",
			r.number, missed, FormatCost(at), in.nodes[missed].late)
	}
	// The duration is piecewise linear in the departure. It bends only where the route meets the edge of a window
	// or a change of speed, so the best departure is one of those that lead straight to such a moment.
	shortest := back - opens
	for k, i := range path {
		n := in.nodes[i]
		moments := []float64{n.early, n.late}
		for _, period := range in.rushHour.Periods {
			moments = append(moments, period[1], period[1]-n.service)
		}
		for _, moment := range moments {
			start := max(in.departureFor(path[:k+1], moment), opens)
			if back, missed, _ := in.follow(path, start); missed < 0 {
				shortest = min(shortest, back-start)
			}
		}
	}
	c.verdict.Cost += shortest
}

// follow returns when a path ends, and the first node that it reaches too late, or -1, and when it does so.
func (in *Instance) follow(path []int, now float64) (end float64, missed int, at float64) {
	missed = -1
	for k, i := range path[1:] {
		n := in.nodes[i]
		now = max(in.acrossLeg(path[k], i, now, +1), n.early)
		if now > n.late+slack && missed < 0 {
			missed = i
			at = now
		}
		now += n.service
	}
	return now, missed, at
}

// departureFor returns the departure from which a path that never waits reaches its last node at a given time.
func (in *Instance) departureFor(path []int, now float64) float64 {
	for k := len(path) - 1; k > 0; k-- {
		now = in.acrossLeg(path[k-1], path[k], now, -1) - in.nodes[path[k-1]].service
	}
	return now
}

// acrossLeg returns the time at the other end of the leg from a to b, forwards (+1) or backwards (-1).
func (in *Instance) acrossLeg(a, b int, now, direction float64) float64 {
	r := in.rushHour
	speeds := r.Speeds[r.Classes[a][b]]
	// A vehicle that drove without a stop from time 0 would be at so great a distance.
	reached := direction * in.matrix[a][b]
	begins := 0.0
	ends := func(k int) float64 {
		if k == len(speeds)-1 {
			return math.Inf(1)
		}
		return r.Periods[k][1]
	}
	for k := 0; k == 0 || now > begins; k++ {
		reached += speeds[k] * (min(now, ends(k)) - begins)
		begins = ends(k)
	}
	begins = 0
	for k := 0; ; k++ {
		if end := begins + reached/speeds[k]; end <= ends(k) {
			return end
		}
		reached -= speeds[k] * (ends(k) - begins)
		begins = ends(k)
	}
}
