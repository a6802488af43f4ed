//go:build unix

package child

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"testing"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

func TestNothingOutlivesAProcess(t *testing.T) {
	for _, c := range []struct {
		name, script string
		end          func(*Process)
		want         string
	}{
		{"it exits", "exit 3", func(p *Process) { _, _ = io.ReadAll(p.Output) }, "exit status 3"},
		{"it listens", "cat", func(p *Process) { p.End() }, "exit status 0"},
		{"it is signalled", "exec sleep 600", (*Process).Terminate, "signal: terminated"},
		{"it ignores the signal", "wait", (*Process).Terminate, "signal: killed"},
		{"it is killed", "wait", (*Process).Kill, "signal: killed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			trap := ""
			if c.script == "wait" {
				trap = "trap '' TERM; "
			}
			cmd := exec.CommandContext(t.Context(), "sh", "-c", trap+"sleep 600 & echo started; "+c.script)
			witness, held, err := os.Pipe() // it reaches its end only when no process holds it
			cmd.Stderr = fixture.Must(held, err)(t)
			p := fixture.Must(Start(cmd))(t)
			fixture.Must(0, held.Close())(t)
			fixture.Must(bufio.NewReader(p.Output).ReadString('\n'))(t)
			c.end(p)
			if got := p.End(); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			fixture.Must(io.ReadAll(witness))(t)
		})
	}
}
