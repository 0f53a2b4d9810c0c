//go:build !unix

package main

import (
	"os/exec"
	"time"
)

// stopWithChildren limits the wait for a cancelled command's children. This system has no process groups to kill them
// by.
func stopWithChildren(command *exec.Cmd) {
	command.WaitDelay = time.Second
}
