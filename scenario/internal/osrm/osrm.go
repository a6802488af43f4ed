// Package osrm asks an OSRM server's table service for road distances and durations.
package osrm

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// A Client is safe for concurrent use. Only the fields that affect its answers are digested.
type Client struct {
	Server  string  // up to and without /table, and without the login
	MaxSnap float64 // metres from a place to the nearest road, beyond which it is unreachable

	Login    Login         `digest:"-"`
	Tile     int           `digest:"-"` // places on each side of a request
	Timeout  time.Duration `digest:"-"`
	Retries  int           `digest:"-"`
	CacheDir string        `digest:"-"`

	tooBig   atomic.Int64 `digest:"-"` // the places in a request that the server has refused, or 0
	answered atomic.Int64 `digest:"-"` // requests so far
	offRoad  sync.Map     `digest:"-"` // the places for which the server finds no road

	after func(time.Duration) <-chan time.Time `digest:"-"` // stands in for time.After in tests
}

// A Place is in degrees.
type Place struct{ Lon, Lat float64 }

// A Table holds metres and seconds by source and destination, +Inf where there is no way.
type Table struct {
	Metres, Seconds [][]float64
	Snaps           []float64 // metres from each source to its road; +Inf if the server finds none
}

// Table returns the ways from every source to every destination.
func (c *Client) Table(ctx context.Context, from, to []Place) (*Table, error) {
	t := &Table{Snaps: make([]float64, len(from))}
	for range from {
		t.Metres = append(t.Metres, make([]float64, len(to)))
		t.Seconds = append(t.Seconds, make([]float64, len(to)))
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
		t.Snaps[top+i] = max(t.Snaps[top+i], source.Distance) // a tile with no road in it measures none
		if source.OffRoad {
			t.Snaps[top+i] = math.Inf(1)
		}
		for j, destination := range a.Destinations {
			metres, seconds := a.Distances[i][j], a.Durations[i][j]
			if metres == nil || seconds == nil || max(source.Distance, destination.Distance) > c.MaxSnap {
				t.Metres[top+i][left+j] = math.Inf(1)
				t.Seconds[top+i][left+j] = math.Inf(1)
				continue
			}
			// Within one segment, rounding can go just below zero.
			t.Metres[top+i][left+j] = max(*metres, 0)
			t.Seconds[top+i][left+j] = max(*seconds, 0)
		}
	}
}
