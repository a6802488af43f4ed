// Package child runs a program that is talked to over its standard streams, and ends it with all that it started.
package child

import (
	"errors"
	"os"
	"os/exec"
	"sync"
	"time"
)

// grace is how long a process has to end by itself, before it is killed.
const grace = time.Second

// A Process is a running program. Its methods are safe for concurrent use.
type Process struct {
	Input  *os.File // its standard input
	Output *os.File // its standard output

	cmd    *exec.Cmd
	exited chan struct{}
	ending sync.Once
}

// Start starts cmd, whose Stdin and Stdout it sets. When the program exits, what it has started is killed.
func Start(cmd *exec.Cmd) (*Process, error) {
	stdin, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	output, stdout, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, stdin.Close(), input.Close())
	}
	cmd.Stdin = stdin
	cmd.Stdout = stdout
	isolate(cmd)
	err = cmd.Start()
	_ = errors.Join(stdin.Close(), stdout.Close()) // the program has its own copies
	if err != nil {
		return nil, errors.Join(err, input.Close(), output.Close())
	}
	p := &Process{Input: input, Output: output, cmd: cmd, exited: make(chan struct{})}
	go func() {
		_ = cmd.Wait() // End reports how it went
		killOrphans(cmd.Process)
		close(p.exited)
	}()
	return p, nil
}

// End closes the program's input, kills it if it does not then exit, and returns how it ended.
func (p *Process) End() string {
	p.end(func() { _ = p.Input.Close() }, grace)
	return p.cmd.ProcessState.String()
}

// Terminate is like End for a program that does not listen. It is signalled first, so that it can say where it was.
func (p *Process) Terminate() { p.end(func() { terminate(p.cmd.Process) }, grace) }

// Kill ends the program at once.
func (p *Process) Kill() { p.end(func() {}, 0) }

// end returns once the program is gone. Reads and writes that wait for it then fail.
func (p *Process) end(ask func(), patience time.Duration) {
	p.ending.Do(func() {
		select {
		case <-p.exited:
		default:
			ask()
			p.await(patience)
		}
		_ = errors.Join(p.Input.Close(), p.Output.Close())
	})
}

func (p *Process) await(patience time.Duration) {
	select {
	case <-p.exited:
	case <-time.After(patience):
		kill(p.cmd.Process)
		<-p.exited
	}
}
