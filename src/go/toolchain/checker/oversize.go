package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
)

// oversized returns a message for each package-level variable whose type is too large for the target. That is the one
// rule about sizes which the compiler has and go/types has not.
func (d *document) oversized(withNamed bool) map[ast.Node]string {
	sizes := types.SizesFor("gc", d.unit.view.build.Env["GOARCH"])
	search := sizeSearch{sizes: sizes, pkg: d.unit.pkg, known: map[string]types.Type{}}
	reasons := map[ast.Node]string{}
	for _, decl := range d.file.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.VAR || sizes == nil {
			continue
		}
		for _, spec := range group.Specs {
			for _, name := range spec.(*ast.ValueSpec).Names {
				variable := d.unit.info.Defs[name]
				if !(withNamed || isBlank(name)) || variable == nil {
					continue
				}
				if found := search.oversizedIn(variable.Type()); found != nil {
					reasons[spec] = fmt.Sprintf("the type %s is too large", found)
				}
			}
		}
	}
	return reasons
}

// maxInstances ends the search in a generic type that instantiates itself without end.
const maxInstances = 8

type sizeSearch struct {
	sizes types.Sizes
	pkg   *types.Package
	// known caches the result for each named type, by its name.
	known map[string]types.Type
	// instances counts the instances of generic types that are being searched.
	instances int
}

// oversizedIn returns the part of a type that is too large, or nil. The compiler lays out parts behind pointers too.
func (s *sizeSearch) oversizedIn(t types.Type) types.Type {
	t = types.Unalias(t)
	if named, ok := t.(*types.Named); ok {
		return s.oversizedInNamed(named)
	}
	for _, part := range partsOf(t) {
		if found := s.oversizedIn(part); found != nil {
			return found
		}
	}
	if s.isTooLarge(t) {
		return t
	}
	return nil
}

// oversizedInNamed returns the part of a named type that is too large, or nil. It skips the types of other packages.
func (s *sizeSearch) oversizedInNamed(named *types.Named) types.Type {
	name := named.String()
	if found, isKnown := s.known[name]; isKnown || named.Obj().Pkg() != s.pkg || s.instances > maxInstances {
		return found
	}
	if named.TypeArgs().Len() > 0 {
		s.instances++
		defer func() { s.instances-- }()
	}
	// This entry ends the recursion if the type refers to itself.
	s.known[name] = nil
	s.known[name] = s.oversizedIn(named.Underlying())
	return s.known[name]
}

func (s *sizeSearch) isTooLarge(t types.Type) bool {
	_, isArray := t.(*types.Array)
	_, isStruct := t.(*types.Struct)
	if !(isArray || isStruct) || isInvalid(t) {
		return false
	}
	limit := int64(1) << 50
	if s.sizes.Sizeof(types.Typ[types.Uintptr]) == 4 {
		limit = 1 << 31
		// The compiler keeps the end of a struct's last field below the largest int32.
		if isStruct {
			limit--
		}
	}
	// A size that overflows comes out negative.
	size := s.sizes.Sizeof(t)
	return size < 0 || size >= limit
}

func partsOf(t types.Type) []types.Type {
	var parts []types.Type
	switch t := t.(type) {
	case *types.Map:
		parts = append(parts, t.Key(), t.Elem())
	case interface{ Elem() types.Type }:
		parts = append(parts, t.Elem())
	case *types.Signature:
		parts = append(parts, t.Params(), t.Results())
	case *types.Tuple:
		for i := 0; i < t.Len(); i++ {
			parts = append(parts, t.At(i).Type())
		}
	case *types.Struct:
		for i := 0; i < t.NumFields(); i++ {
			parts = append(parts, t.Field(i).Type())
		}
	case *types.Interface:
		for i := 0; i < t.NumMethods(); i++ {
			parts = append(parts, t.Method(i).Type())
		}
	}
	return parts
}
