package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A build says how to run the go command for one module and one target.
type build struct {
	Program string
	Dir     string
	Env     map[string]string
	Flags   []string
	// Workspace holds the texts of a temporary go.work and go.work.sum, so that the go command leaves the user's alone.
	Workspace map[string]string
	// Alone is the path of a file tagged `ignore`, which is checked as a package by itself.
	Alone string
	// IsLoose is set for a text that belongs to no package, such as standard input.
	IsLoose bool
}

// A listed is what `go list` says about a package, or about one of its test variants.
type listed struct {
	ImportPath, Name, Dir, ForTest     string
	GoFiles, CgoFiles, CompiledGoFiles []string
	IgnoredGoFiles                     []string
	Imports                            []string
	ImportMap                          map[string]string
	Module                             *struct{ GoVersion string }
	Error                              *struct{ Err string }
	paths                              map[string]bool
}

// A goFailure is a call of the go command that gave no answer about any package.
type goFailure struct {
	Cause string `json:"cause"`
	Dir   string `json:"dir"`
}

// lastFailure records a failure of the go command during a request. go/types would turn a returned error into a type
// error.
var lastFailure *goFailure

const fields = "ImportPath,Name,Dir,ForTest,GoFiles,CgoFiles,IgnoredGoFiles,Imports,ImportMap,Module,Error"

// path returns the import path without the suffix that marks a test variant.
func (p *listed) path() string {
	path, _, _ := strings.Cut(p.ImportPath, " [")
	return path
}

// isOwnTest reports whether p holds a package's test files, as against a dependency that is rebuilt for those tests.
func (p *listed) isOwnTest() bool {
	return p.ForTest != "" && p.ForTest == strings.TrimSuffix(p.path(), "_test")
}

func (p *listed) files() []string {
	var files []string
	for _, name := range slices.Concat(p.GoFiles, p.CgoFiles) {
		files = append(files, filepath.Join(p.Dir, name))
	}
	return files
}

func (p *listed) has(file string) bool {
	if p.paths == nil {
		p.paths = map[string]bool{}
		for _, each := range p.files() {
			p.paths[each] = true
		}
	}
	return p.paths[file]
}

func (b build) list(args ...string) ([]*listed, error) {
	commands.Lock()
	defer commands.Unlock()
	command := exec.CommandContext(stopping, b.Program, slices.Concat([]string{"list", "-e"}, b.Flags, args)...)
	command.Dir = b.Dir
	command.Env = append(os.Environ(), "PWD="+b.Dir, "GOTMPDIR="+scratch, "TMPDIR="+scratch)
	for name, value := range b.Env {
		command.Env = append(command.Env, name+"="+value)
	}
	for name, text := range b.Workspace {
		if err := os.WriteFile(filepath.Join(scratch, name), []byte(text), 0o600); err != nil {
			return nil, err
		}
		command.Env = append(command.Env, "GOWORK="+filepath.Join(scratch, "go.work"))
	}
	var stderr bytes.Buffer
	command.Stderr = &stderr
	stopWithChildren(command)
	output, err := command.Output()
	if err != nil && len(output) == 0 {
		lastFailure = &goFailure{Cause: cmp.Or(strings.TrimSpace(stderr.String()), err.Error()), Dir: b.Dir}
		return nil, errors.New(lastFailure.Cause)
	}
	var packages []*listed
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		p := new(listed)
		if err := decoder.Decode(p); err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// pattern returns the argument, such as ./sub, that names a folder or a file to the go command.
func (b build) pattern(path string) string {
	relative, err := filepath.Rel(b.Dir, path)
	if err != nil {
		return path
	}
	return "." + string(filepath.Separator) + relative
}
