package osrm

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"time"
)

// maxAnswer bounds what is read of a response: far above the largest tile's.
const maxAnswer = 256 << 20

var errTooBig = errors.New("the server refuses even two places as too many")

type answer struct {
	Code, Message         string
	Distances, Durations  [][]*float64
	Sources, Destinations []struct{ Distance float64 }
}

func (a *answer) fits(from, to []Place) bool {
	ragged := func(row []*float64) bool { return len(row) != len(to) }
	return len(a.Sources) == len(from) && len(a.Destinations) == len(to) && len(a.Distances) == len(from) && len(a.Durations) == len(from) &&
		!slices.ContainsFunc(a.Distances, ragged) && !slices.ContainsFunc(a.Durations, ragged)
}

// ask sends one request, and repeats it while the fault may pass.
func (c *Client) ask(ctx context.Context, from, to []Place) (*answer, error) {
	for try := 0; ; try++ {
		a, passing, err := c.get(ctx, c.address(from, to))
		switch {
		case err == nil && !a.fits(from, to):
			err = errors.New("its answer lacks distances or durations for some places")
		case err == nil:
			return a, nil
		case ctx.Err() != nil:
			return nil, ctx.Err()
		}
		if !passing || try == c.Retries {
			server, _ := url.Parse(c.Server) // CheckServer has passed it
			return nil, fmt.Errorf("the OSRM server %s, on try %d: %w; check that it runs and that travel.server names it", server.Redacted(), try+1, err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(100 * time.Millisecond << min(try, 6)):
		}
	}
}

func (c *Client) get(ctx context.Context, address string) (a *answer, passing bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, false, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, true, errors.Unwrap(err) // without the address, which is pages long
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	if err != nil {
		return nil, true, err
	}
	a = &answer{}
	malformed := json.Unmarshal(body, a) != nil
	switch status := response.StatusCode; {
	case a.Code == "TooBig" || status == http.StatusRequestURITooLong:
		return nil, false, errTooBig
	case status >= 500 || status == http.StatusTooManyRequests:
		return nil, true, fmt.Errorf("it answered %s", response.Status)
	case malformed || a.Code == "":
		return nil, false, fmt.Errorf("it answered %s, and not as a table service does", response.Status)
	case a.Code != "Ok":
		return nil, false, fmt.Errorf("it answered %.50s: %.200s", a.Code, a.Message)
	}
	return a, false, nil
}
