package child

import "syscall"

// dieWithParent covers the case that we are killed, and cannot end the program ourselves.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
