// Package osrm asks an OSRM server's table service for road distances and durations.
package osrm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// A Client is safe for concurrent use. Only the fields that affect its answers are digested.
type Client struct {
	Server  string  // up to and without /table
	MaxSnap float64 // metres from a place to the nearest road, beyond which it is unreachable

	Tile     int           `digest:"-"` // places on each side of a request
	Timeout  time.Duration `digest:"-"`
	Retries  int           `digest:"-"`
	CacheDir string        `digest:"-"`

	tooBig atomic.Int64 `digest:"-"` // the smallest request that the server has refused, or 0
}

// A Place is in degrees.
type Place struct{ Lon, Lat float64 }

// A Table holds metres and seconds by source and destination, +Inf where there is no way.
type Table struct {
	Metres, Seconds [][]float64
	Snaps           []float64 // metres from each source to its road
}

// CheckServer says what is wrong with a server's address, if anything.
func CheckServer(address string) error {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" || u.RawQuery != "" || u.Fragment != "" {
		return errors.New(`it must be an address such as "http://localhost:5000"`)
	}
	return nil
}

// Table returns the ways from every source to every destination.
func (c *Client) Table(ctx context.Context, from, to []Place) (*Table, error) {
	t := &Table{Metres: make([][]float64, len(from)), Seconds: make([][]float64, len(from)), Snaps: make([]float64, len(from))}
	for i := range from {
		t.Metres[i], t.Seconds[i] = make([]float64, len(to)), make([]float64, len(to))
	}
	for i := 0; i < len(from); i += c.Tile {
		for j := 0; j < len(to); j += c.Tile {
			a, err := c.cached(ctx, from[i:min(i+c.Tile, len(from))], to[j:min(j+c.Tile, len(to))])
			if err != nil {
				return nil, err
			}
			c.fill(t, a, i, j)
		}
	}
	return t, nil
}

func (c *Client) fill(t *Table, a *answer, top, left int) {
	for i, source := range a.Sources {
		t.Snaps[top+i] = source.Distance
		for j, destination := range a.Destinations {
			metres, seconds := math.Inf(1), math.Inf(1)
			if d, s := a.Distances[i][j], a.Durations[i][j]; d != nil && s != nil && max(source.Distance, destination.Distance) <= c.MaxSnap {
				metres, seconds = max(*d, 0), max(*s, 0) // within one segment, rounding can go just below zero
			}
			t.Metres[top+i][left+j], t.Seconds[top+i][left+j] = metres, seconds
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
	tall := len(from) > len(to)
	halves := [2][2][]Place{{from, to[:len(to)/2]}, {from, to[len(to)/2:]}}
	if tall {
		halves = [2][2][]Place{{from[:len(from)/2], to}, {from[len(from)/2:], to}}
	}
	a, err := c.split(ctx, halves[0][0], halves[0][1])
	if err != nil {
		return nil, err
	}
	b, err := c.split(ctx, halves[1][0], halves[1][1])
	if err != nil {
		return nil, err
	}
	if tall {
		a.Sources, a.Distances, a.Durations = append(a.Sources, b.Sources...), append(a.Distances, b.Distances...), append(a.Durations, b.Durations...)
		return a, nil
	}
	a.Destinations = append(a.Destinations, b.Destinations...)
	for i := range from {
		a.Distances[i], a.Durations[i] = append(a.Distances[i], b.Distances[i]...), append(a.Durations[i], b.Durations[i]...)
	}
	return a, nil
}

// address returns the request for a tile. OSRM takes the longitude first, and ignores the profile's name.
func (c *Client) address(from, to []Place) string {
	var places, indexes []string
	for i, p := range append(from[:len(from):len(from)], to...) {
		places, indexes = append(places, fmt.Sprintf("%.6f,%.6f", p.Lon, p.Lat)), append(indexes, strconv.Itoa(i))
	}
	return fmt.Sprintf("%s/table/v1/driving/%s?sources=%s&destinations=%s&annotations=distance,duration&generate_hints=false",
		strings.TrimRight(c.Server, "/"), strings.Join(places, ";"), strings.Join(indexes[:len(from)], ";"), strings.Join(indexes[len(from):], ";"))
}
