//go:build unix

package child

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the program a process group, which what it starts inherits, and which Ctrl-C does not reach.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
}

// An error from a signal means that nobody was left to get it.

func terminate(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGTERM) }

func kill(p *os.Process) { _ = p.Kill() }

func killOrphans(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
