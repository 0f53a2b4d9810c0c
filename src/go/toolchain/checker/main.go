// Checker answers stringer-migrate's questions about types. It reads one JSON request per line and writes one answer
// per line. It clears up and exits when its input closes, so it does not outlive the tool however that ends.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
)

type request struct {
	Op string

	// Files is for "overlay". It maps paths to the texts that are read in place of the files on disk.
	Files map[string]string

	// File and Text are for "open", which chooses the file that later questions are about.
	File, Text string
	// Package is the import path that the file would have in a folder where the go command finds no package.
	Package string
	Build   build
	RunCgo  bool

	// Start and End are the span of the expression that a question is about, in UTF-16 code units.
	Start, End int
	Type       string

	// WithNamed is for "failedAssertions". It asks for named declarations to be checked too.
	WithNamed bool
}

type answer struct {
	Result any    `json:"result,omitempty"`
	Error  string `json:"error,omitempty"`
	// GoFailure is set if the go command itself failed. The other fields are then empty.
	GoFailure *goFailure `json:"goFailure,omitempty"`
}

var (
	scratch string
	// stopping is done once the checker is to exit, and commands is held while a go command runs.
	stopping, stop = context.WithCancel(context.Background())
	commands       sync.Mutex
)

func main() {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	var err error
	if scratch, err = os.MkdirTemp("", "stringer-migrate-"); err != nil {
		fmt.Fprintln(os.Stderr, "cannot make a temporary folder; set TMPDIR to a writable one:", err)
		os.Exit(1)
	}
	requests := make(chan request, 1)
	go func() {
		defer stop()
		for decoder := json.NewDecoder(os.Stdin); ; {
			var r request
			if decoder.Decode(&r) != nil {
				return
			}
			requests <- r
		}
	}()
	go func() {
		defer stop()
		s := newSession()
		for encoder := json.NewEncoder(os.Stdout); encoder.Encode(s.serve(<-requests)) == nil; {
		}
	}()
	select {
	case <-signals:
		stop()
	case <-stopping.Done():
	}
	commands.Lock()
	os.RemoveAll(scratch)
}

func (s *session) serve(r request) (a answer) {
	defer func() {
		if cause := recover(); cause != nil {
			a = answer{Error: fmt.Sprint("the type checker failed: ", cause)}
		}
	}()
	var err error
	lastFailure = nil
	switch r.Op {
	case "overlay":
		s.setOverlay(r.Files)
	case "open":
		a.Result = s.open(r)
	case "folders":
		a.Result = s.current.unit.view.folders()
	case "errors":
		a.Result = s.current.unit.typeErrors()
	case "failedAssertions":
		a.Result = s.current.failedAssertions(r.WithNamed)
	default:
		a.Result, err = s.current.ask(r)
	}
	if lastFailure != nil {
		return answer{GoFailure: lastFailure}
	}
	if err != nil {
		return answer{Error: err.Error()}
	}
	return a
}
