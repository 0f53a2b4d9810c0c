package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
)

// oversized finds the blank variables at package level that are of a type too large for the target.
// That is the one rule about sizes which the compiler has and go/types has not.
func (d *document) oversized() map[ast.Node]string {
	sizes := types.SizesFor("gc", d.unit.view.build.Env["GOARCH"])
	reasons := map[ast.Node]string{}
	for _, decl := range d.file.Decls {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.VAR || sizes == nil {
			continue
		}
		for _, spec := range group.Specs {
			for _, name := range spec.(*ast.ValueSpec).Names {
				variable := d.unit.info.Defs[name]
				if !isBlank(name) || variable == nil {
					continue
				}
				if array := oversizedArrayIn(variable.Type(), sizes); array != nil {
					reasons[spec] = fmt.Sprintf("the type %s is too large", array)
				}
			}
		}
	}
	return reasons
}

// oversizedArrayIn does not look into a named type, whose own declaration would be at fault.
func oversizedArrayIn(t types.Type, sizes types.Sizes) *types.Array {
	limit := int64(1) << 50
	if sizes.Sizeof(types.Typ[types.Uintptr]) == 4 {
		limit = 1 << 31
	}
	for {
		if array, ok := t.(*types.Array); ok && !isFlawed(array) {
			// A size that overflows comes out negative.
			if size := sizes.Sizeof(array); size < 0 || size >= limit {
				return array
			}
		}
		container, ok := t.(interface{ Elem() types.Type })
		if !ok {
			return nil
		}
		t = container.Elem()
	}
}
