package osrm

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"
)

// longestWait is the most that a server may ask us to wait. A daily quota, say, is better told to the user.
const longestWait = 10 * time.Minute

// A passingFault may be gone on the next try.
type passingFault struct {
	cause      string
	limited    bool          // the server limits the rate of requests
	retryAfter time.Duration // as the server asks; 0 if it does not
}

func (f *passingFault) Error() string { return f.cause }

// busyFault reads Retry-After, which is a number of seconds or a date.
func busyFault(cause string, response *http.Response) *passingFault {
	f := &passingFault{cause: cause, limited: response.StatusCode == http.StatusTooManyRequests}
	asked := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseFloat(asked, 64); err == nil && seconds > 0 {
		f.retryAfter = time.Duration(min(seconds, 1e9) * float64(time.Second))
	} else if until, err := http.ParseTime(asked); err == nil {
		now, err := http.ParseTime(response.Header.Get("Date")) // the server's clock may differ from ours
		if err != nil {
			now = time.Now()
		}
		f.retryAfter = max(until.Sub(now), 0)
	}
	return f
}

// wait returns the pause after a number of failures, from 1.
func (f *passingFault) wait(failures int) time.Duration {
	if f.limited && f.retryAfter == 0 {
		return min(2*time.Second<<(2*min(failures-1, 3)), time.Minute)
	}
	return max(100*time.Millisecond<<min(failures-1, 6), f.retryAfter)
}

// ask sends one request, and repeats it while the fault may pass.
func (c *Client) ask(ctx context.Context, from, to []Place) (*answer, error) {
	after := c.after
	if after == nil {
		after = time.After
	}
	failures, answered := 0, c.answered.Load()
	for try := 1; ; try++ {
		a, err := c.get(ctx, from, to)
		if err == nil {
			c.answered.Add(1)
			return a, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var fault *passingFault
		if !errors.As(err, &fault) {
			return nil, c.explain(err, try)
		}
		// While our other requests get through a rate limit, this one is only waiting its turn.
		if now := c.answered.Load(); fault.limited && now > answered {
			answered = now
			failures = 0
		}
		failures++
		if failures > c.Retries || fault.retryAfter > longestWait {
			return nil, c.explain(err, try)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-after(fault.wait(failures)):
		}
	}
}

// A failure is a request's last error, in words that hold no secret.
type failure struct {
	text  string
	cause error
}

func (f *failure) Error() string { return f.text }

func (f *failure) Is(target error) bool { return errors.Is(f.cause, target) }

func (c *Client) explain(err error, try int) error {
	remedy := "check that it runs and that travel.server names it"
	var fault *passingFault
	switch passing := errors.As(err, &fault); {
	case errors.Is(err, errLogin):
		remedy = "check the password or token in its address, which a results folder's copy of the scenario lacks"
	case passing && fault.retryAfter > longestWait:
		remedy = fmt.Sprintf("it asks to wait %s, so run the command again then", fault.retryAfter.Round(time.Second))
	case passing && fault.limited:
		remedy = "use fewer --workers or more travel.retries, and run the command again"
	}
	text := fmt.Sprintf("the OSRM server %s, on try %d: %s; %s", c.Server, try, c.Login.hide(err.Error()), remedy)
	return &failure{text, err}
}
