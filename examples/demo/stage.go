// Package demo has what the README shows, for `npm start` to preview.
package demo

import (
	"strings"
	"unsafe"
)

//go:generate stringer -type=Stage
type Stage int

const (
	Fetch Stage = iota
	Decode
	Execute
	Retire // added since stringer last ran
)

type header struct{ kind, size uint32 }

// The header is written to disk as it is.
var _ = [1]struct{}{}[unsafe.Sizeof(header{})-8]

var costs = []int{1, 2, 4}

// This looks like the assertion above, but a slice's length is known only at run time.
var _ = [1]struct{}{}[len(costs)-3]

func label(name string) string {
	return strings.Replace(name, " ", "_", -1)
}
