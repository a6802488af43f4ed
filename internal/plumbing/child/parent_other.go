//go:build unix && !linux

package child

import "syscall"

// dieWithParent does nothing. If we are killed, the program finds its input closed.
func dieWithParent(*syscall.SysProcAttr) {}
