//go:build unix

package main

import (
	"os/exec"
	"syscall"
)

// stopWithChildren makes cancelling a command also stop what it has started, such as a C compiler.
func stopWithChildren(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
