package main

import (
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

type session struct {
	overlay map[string]string
	views   map[string]*view
	current *document
}

// memoryKept is the size of the live heap past which loaded packages are dropped, to be loaded again on demand.
const memoryKept = 700 << 20

func newSession() *session {
	debug.SetMemoryLimit(memoryKept * 3 / 2)
	return &session{views: map[string]*view{}}
}

func (s *session) setOverlay(files map[string]string) {
	s.overlay = files
	clear(s.views)
}

type opened struct {
	// Package is the import path, and is empty if the package could not be loaded at all.
	Package         string `json:"package"`
	Problem         string `json:"problem,omitempty"`
	HasInvalidTypes bool   `json:"hasInvalidTypes,omitempty"`
}

func (s *session) open(r request) opened {
	s.current = nil
	// fmt prints a map in the order of its keys.
	key := fmt.Sprintf("%#v", r.Build)
	s.makeRoom(key)
	v := s.views[key]
	if v == nil {
		v = newView(r.Build, s.overlay)
		s.views[key] = v
	}
	header, err := parser.ParseFile(token.NewFileSet(), r.File, r.Text, parser.PackageClauseOnly)
	if err != nil {
		return opened{Problem: err.Error()}
	}
	p, err := v.packageOf(r.File, header.Name.Name, r.Package)
	if err != nil {
		return opened{Problem: err.Error()}
	}
	u := v.unitFor(p, r)
	s.current = &document{unit: u, text: r.Text, file: u.byPath[r.File]}
	return opened{Package: u.pkg.Path(), Problem: u.problem(), HasInvalidTypes: u.hasInvalidTypes}
}

// makeRoom frees memory if it is short, by dropping the packages of other builds, and then those of the current one.
func (s *session) makeRoom(current string) {
	if liveMemory() < memoryKept {
		return
	}
	maps.DeleteFunc(s.views, func(key string, _ *view) bool { return key != current })
	if runtime.GC(); liveMemory() > memoryKept*3/4 {
		clear(s.views)
	}
}

func liveMemory() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
