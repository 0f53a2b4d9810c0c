//go:build !unix

package main

import (
	"os/exec"
	"time"
)

// stopWithChildren has no process groups to use here, so it only keeps a cancelled command from being waited for.
func stopWithChildren(command *exec.Cmd) {
	command.WaitDelay = time.Second
}
