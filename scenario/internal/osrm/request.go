package osrm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxAnswer bounds what is read of a response: far above the largest tile's.
	maxAnswer = 256 << 20
	// safeAddress is a length in bytes that servers and proxies take. Past a limit of its own, which is 25,024 by
	// default, osrm-routed closes the connection without a status.
	safeAddress = 7500
)

var (
	errTooBig    = errors.New("it refuses even two places as too many")
	errNoSegment = errors.New("it answered NoSegment, though it has a road for each place alone")
	errLogin     = errors.New("it refuses the login")
)

type answer struct {
	Code, Message         string
	Distances, Durations  [][]*float64
	Sources, Destinations []waypoint
}

type waypoint struct {
	Distance float64 // metres to its road
	OffRoad  bool    `json:",omitempty"` // ours, for the cache
}

func (a *answer) fits(from, to []Place) bool {
	isWhole := func(rows [][]*float64) bool {
		ragged := func(row []*float64) bool { return len(row) != len(to) }
		return len(rows) == len(from) && !slices.ContainsFunc(rows, ragged)
	}
	return len(a.Sources) == len(from) && len(a.Destinations) == len(to) && isWhole(a.Distances) && isWhole(a.Durations)
}

// address returns the request for a tile. OSRM takes the longitude first, and ignores the profile's name.
func (c *Client) address(from, to []Place) string {
	var places, indexes []string
	for i, p := range slices.Concat(from, to) {
		places = append(places, fmt.Sprintf("%.6f,%.6f", p.Lon, p.Lat))
		indexes = append(indexes, strconv.Itoa(i))
	}
	return strings.TrimRight(c.Server, "/") + "/table/v1/driving/" + strings.Join(places, ";") +
		"?sources=" + strings.Join(indexes[:len(from)], ";") +
		"&destinations=" + strings.Join(indexes[len(from):], ";") +
		"&annotations=distance,duration&generate_hints=false"
}

// get sends one request.
func (c *Client) get(ctx context.Context, from, to []Place) (*answer, error) {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	address := c.address(from, to)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	c.Login.sign(request)
	isLong := len(address)+len(c.Login.query) > safeAddress
	response, err := http.DefaultClient.Do(request)
	if err != nil && isLong && ctx.Err() == nil {
		return nil, errTooBig
	} else if err != nil {
		// The outer error holds the address, which is pages long and has the token in it.
		return nil, &passingFault{cause: errors.Unwrap(err).Error()}
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	if err != nil {
		return nil, &passingFault{cause: err.Error()}
	}
	a, err := c.decode(response, body, isLong)
	if err == nil && !a.fits(from, to) {
		return nil, errors.New("its answer lacks distances or durations for some places")
	}
	return a, err
}

func (c *Client) decode(response *http.Response, body []byte, isLong bool) (*answer, error) {
	a := &answer{}
	fromOSRM := json.Unmarshal(body, a) == nil && a.Code != ""
	status := response.StatusCode
	said := fmt.Sprintf("it answered %d %s", status, http.StatusText(status))
	switch {
	case status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable:
		return nil, busyFault(said, response)
	case a.Code == "TooBig" || status == http.StatusRequestURITooLong:
		return nil, errTooBig
	case status == http.StatusUnauthorized || status == http.StatusForbidden:
		return nil, fmt.Errorf("%w (%d)", errLogin, status)
	case isLong && !fromOSRM && status >= 400: // a proxy's own refusal, or its word that the server hung up
		return nil, errTooBig
	case status >= 500:
		return nil, &passingFault{cause: said}
	case !fromOSRM:
		return nil, errors.New(said + ", and not as a table service does")
	case a.Code == "NoSegment":
		return nil, errNoSegment
	case a.Code == "Ok":
		return a, nil
	case c.Login != Login{}: // the message may quote a piece of the request
		return nil, fmt.Errorf("it answered %.50s", a.Code)
	}
	return nil, fmt.Errorf("it answered %.50s: %.200s", a.Code, a.Message)
}
