package program

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/scenario"
)

// maxTracebacks is how many different ones are shown.
const maxTracebacks = 5

// A pool holds the programs of a run, and those of their processes that wait for a unit. Starting a process
// can take longer than playing a day.
type pool struct {
	ctx     context.Context
	allowed func(command []string) bool
	stderr  *os.File

	mu         sync.Mutex
	programs   map[string]func() (*program, error)
	idle       []*worker // the longest idle first
	tracebacks []string
}

var current atomic.Pointer[pool]

// Allow lets policies start the commands that allowed accepts, until ctx ends or stop is called. What they write
// to their standard error goes to stderr. When stop returns, the processes of closed policies are gone.
func Allow(ctx context.Context, allowed func(command []string) bool, stderr *os.File) (stop func()) {
	p := &pool{ctx: ctx, allowed: allowed, stderr: stderr, programs: map[string]func() (*program, error){}}
	current.Store(p)
	return func() {
		current.CompareAndSwap(p, nil)
		p.mu.Lock()
		defer p.mu.Unlock()
		var ending sync.WaitGroup
		for _, w := range p.idle {
			ending.Go(func() { w.process.End() })
		}
		ending.Wait()
	}
}

// find returns the program of a policy's table. It is the only way to one, so the permission is checked here.
func find(spec scenario.Program) (*program, error) {
	p := current.Load()
	if p == nil || !p.allowed(spec.Command) {
		return nil, input.Errorf("", 0, "would start the program %q, which can do all that you can; "+
			"if you trust it, add --allow-programs (in Python, allow_programs=True)", spec.Command)
	}
	key := fmt.Sprintf("%q %q %q", spec.Folder, spec.Command, spec.Sources)
	p.mu.Lock()
	if p.programs[key] == nil {
		p.programs[key] = sync.OnceValues(func() (*program, error) { return p.open(spec) })
	}
	open := p.programs[key]
	p.mu.Unlock()
	return open()
}

// take returns an idle process of a program, or nil.
func (p *pool) take(of *program) *worker {
	p.mu.Lock()
	defer p.mu.Unlock()
	i := slices.IndexFunc(p.idle, func(w *worker) bool { return w.program == of })
	if i < 0 {
		return nil
	}
	w := p.idle[i]
	p.idle = slices.Delete(p.idle, i, i+1)
	return w
}

// give takes back a process. One that has failed is not used again, and only a few for each core are kept.
func (p *pool) give(w *worker) {
	if !w.sound {
		w.process.Kill()
		return
	}
	var surplus *worker
	p.mu.Lock()
	p.idle = append(p.idle, w)
	if len(p.idle) > 4*runtime.GOMAXPROCS(0) {
		surplus = p.idle[0]
		p.idle = slices.Delete(p.idle, 0, 1)
	}
	p.mu.Unlock()
	if surplus != nil {
		surplus.process.End()
	}
}

// show writes a traceback, unless it has been shown. A fault in a policy often spoils many units alike.
func (p *pool) show(traceback string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if traceback != "" && len(p.tracebacks) < maxTracebacks && !slices.Contains(p.tracebacks, traceback) {
		p.tracebacks = append(p.tracebacks, traceback)
		_, _ = fmt.Fprintln(p.stderr, traceback) // the unit's own error is still reported
	}
}
