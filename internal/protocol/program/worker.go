package program

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/lastmile/lastmile/internal/plumbing/child"
	"github.com/lastmile/lastmile/internal/protocol/session"
)

var errTimeout = errors.New("it did not answer")

// A worker is one process of a program.
type worker struct {
	program *program
	process *child.Process
	session *session.Session
	sound   bool // its last exchange went well
}

// do runs one exchange within a time limit. If that fails in any way, the process is gone when do returns.
func (w *worker) do(ctx context.Context, timeout time.Duration, exchange func(context.Context) error) error {
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	halt := func() {
		if ctx.Err() != nil {
			w.process.Kill()
		} else {
			w.process.Terminate()
		}
	}
	w.sound = false
	disarm := context.AfterFunc(limited, halt) // which makes a read or a write fail
	err := exchange(limited)
	var raised *session.Raised
	switch {
	case !disarm() || limited.Err() != nil:
		halt()
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return fmt.Errorf("%w within %s; if it needs longer, increase its timeout", errTimeout, timeout)
	case err == nil:
		w.sound = true
	case errors.Is(err, session.ErrClosed):
		return fmt.Errorf("it ended without an answer (%s)", w.process.End())
	case errors.As(err, &raised):
		w.program.pool.show(strings.TrimSpace(raised.Traceback))
		w.process.End()
	default:
		w.process.Kill()
	}
	return err
}
