package osrm

import (
	"context"
	"errors"
	"slices"
)

// tile asks for the ways among the places that have a road. A server with --default-radius refuses a whole request
// for one place beyond it.
func (c *Client) tile(ctx context.Context, from, to []Place) (*answer, error) {
	for {
		sources, rows := c.onRoad(from)
		destinations, columns := c.onRoad(to)
		if len(sources) == 0 || len(destinations) == 0 {
			return c.withoutWays(from, to), nil
		}
		a, err := c.split(ctx, sources, destinations)
		if err == nil {
			whole := c.withoutWays(from, to)
			whole.take(a, rows, columns)
			return whole, nil
		}
		if !errors.Is(err, errNoSegment) {
			return nil, err
		}
		asked := slices.Concat(sources, destinations)
		if err := c.findOffRoad(ctx, asked); err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(asked, c.isOffRoad) {
			return nil, err // the server takes each place alone, and not all together
		}
	}
}

func (c *Client) isOffRoad(p Place) bool {
	_, found := c.offRoad.Load(p)
	return found
}

// onRoad returns the places not known to be off the road, and their positions.
func (c *Client) onRoad(places []Place) (kept []Place, positions []int) {
	for i, p := range places {
		if !c.isOffRoad(p) {
			kept = append(kept, p)
			positions = append(positions, i)
		}
	}
	return kept, positions
}

// findOffRoad bisects. The server's message names at most one place, in words that differ between versions.
func (c *Client) findOffRoad(ctx context.Context, places []Place) error {
	places, _ = c.onRoad(places)
	if len(places) == 0 {
		return nil
	}
	_, err := c.split(ctx, places[:1], places)
	if !errors.Is(err, errNoSegment) {
		return err
	}
	if len(places) == 1 {
		c.offRoad.Store(places[0], true)
		return nil
	}
	half := len(places) / 2
	if err := c.findOffRoad(ctx, places[:half]); err != nil {
		return err
	}
	return c.findOffRoad(ctx, places[half:])
}

func (c *Client) withoutWays(from, to []Place) *answer {
	a := &answer{Code: "Ok"}
	for _, p := range from {
		a.Sources = append(a.Sources, waypoint{OffRoad: c.isOffRoad(p)})
		a.Distances = append(a.Distances, make([]*float64, len(to)))
		a.Durations = append(a.Durations, make([]*float64, len(to)))
	}
	for _, p := range to {
		a.Destinations = append(a.Destinations, waypoint{OffRoad: c.isOffRoad(p)})
	}
	return a
}

// take copies a smaller answer into the given rows and columns.
func (a *answer) take(part *answer, rows, columns []int) {
	for j, column := range columns {
		a.Destinations[column] = part.Destinations[j]
	}
	for i, row := range rows {
		a.Sources[row] = part.Sources[i]
		for j, column := range columns {
			a.Distances[row][column] = part.Distances[i][j]
			a.Durations[row][column] = part.Durations[i][j]
		}
	}
}

// split asks for a tile, in halves if the server finds it too big.
func (c *Client) split(ctx context.Context, from, to []Place) (*answer, error) {
	size := int64(len(from) + len(to))
	if limit := c.tooBig.Load(); limit == 0 || size < limit || size == 2 {
		a, err := c.ask(ctx, from, to)
		if !errors.Is(err, errTooBig) || size == 2 {
			return a, err
		}
		c.tooBig.Store(size)
	}
	if len(from) > len(to) {
		return c.splitSources(ctx, from, to)
	}
	left, err := c.split(ctx, from, to[:len(to)/2])
	if err != nil {
		return nil, err
	}
	right, err := c.split(ctx, from, to[len(to)/2:])
	if err != nil {
		return nil, err
	}
	left.Destinations = append(left.Destinations, right.Destinations...)
	for i := range from {
		left.Distances[i] = append(left.Distances[i], right.Distances[i]...)
		left.Durations[i] = append(left.Durations[i], right.Durations[i]...)
	}
	return left, nil
}

func (c *Client) splitSources(ctx context.Context, from, to []Place) (*answer, error) {
	top, err := c.split(ctx, from[:len(from)/2], to)
	if err != nil {
		return nil, err
	}
	bottom, err := c.split(ctx, from[len(from)/2:], to)
	if err != nil {
		return nil, err
	}
	top.Sources = append(top.Sources, bottom.Sources...)
	top.Distances = append(top.Distances, bottom.Distances...)
	top.Durations = append(top.Durations, bottom.Durations...)
	return top, nil
}
