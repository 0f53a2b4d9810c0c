package main

import (
	"encoding/json"
	"go/parser"
	"go/token"
	"runtime"
	"runtime/debug"
)

type session struct {
	overlay map[string]string
	views   map[string]*view
	current *document
}

// Past this much live memory, all that was loaded is forgotten and loaded again as it is needed.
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
	Package string `json:"package"`
	Problem string `json:"problem,omitempty"`
}

func (s *session) open(r request) (opened, error) {
	s.current = nil
	if heapInUse() > memoryKept {
		if runtime.GC(); heapInUse() > memoryKept*3/4 {
			clear(s.views)
		}
	}
	key, err := json.Marshal(r.Build)
	if err != nil {
		return opened{}, err
	}
	v := s.views[string(key)]
	if v == nil {
		v = newView(r.Build, s.overlay)
		s.views[string(key)] = v
	}
	header, err := parser.ParseFile(token.NewFileSet(), r.File, r.Text, parser.PackageClauseOnly)
	if err != nil {
		return opened{Problem: err.Error()}, nil
	}
	p, err := v.packageOf(r.File, header.Name.Name)
	if err != nil {
		return opened{Problem: err.Error()}, nil
	}
	u := v.unitFor(p, r)
	s.current = newDocument(u, r.File, r.Text)
	return opened{Package: u.pkg.Path(), Problem: u.problem()}, nil
}

func heapInUse() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
