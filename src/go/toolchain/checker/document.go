package main

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"strings"
)

// A document is the file that questions are about. Offsets in requests and answers count UTF-16 code units.
type document struct {
	unit *unit
	text string
	// file is nil if the text has no package clause.
	file *ast.File
	// The fields below are computed when first needed.
	offsets     []int32
	expressions map[[2]int]ast.Expr
	parents     map[ast.Node]ast.Node
}

// spanOf returns a node's start and end, or -1 twice for a node that the parser made up to recover from an error.
func (d *document) spanOf(node ast.Node) [2]int {
	if d.offsets == nil {
		d.offsets = utf16Offsets(d.text)
	}
	base := d.unit.view.fset.File(d.file.Package).Base()
	start, end := int(node.Pos())-base, int(node.End())-base
	if start < 0 || end < start || end > len(d.text) {
		return [2]int{-1, -1}
	}
	return [2]int{int(d.offsets[start]), int(d.offsets[end])}
}

func utf16Offsets(text string) []int32 {
	offsets := make([]int32, len(text)+1)
	count := int32(0)
	for offset, r := range text {
		offsets[offset] = count
		count++
		if r > 0xffff {
			count++
		}
	}
	offsets[len(text)] = count
	return offsets
}

func (d *document) expressionAt(start, end int) ast.Expr {
	if d.expressions == nil && d.file != nil {
		d.expressions = map[[2]int]ast.Expr{}
		ast.Inspect(d.file, func(node ast.Node) bool {
			if decl, ok := node.(ast.Decl); ok && d.unit.hasInvalidTypes && d.unit.selectsPastInvalid(decl) {
				return false
			}
			if expr, ok := node.(ast.Expr); ok {
				d.expressions[d.spanOf(expr)] = expr
			}
			return true
		})
	}
	return d.expressions[[2]int{start, end}]
}

// selectsPastInvalid reports whether a declaration selects a promoted field or method that an invalid embedded type
// could hide. The types in such a declaration may rest on a wrong guess.
func (u *unit) selectsPastInvalid(decl ast.Decl) (found bool) {
	ast.Inspect(decl, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			selection := u.info.Selections[selector]
			found = found || (selection != nil && len(selection.Index()) > 1 && embedsInvalid(selection.Recv(), map[types.Type]bool{}))
		}
		return !found
	})
	return found
}

// ask answers a request about the expression at a span. It returns nil if the answer is not certain.
func (d *document) ask(r request) (any, error) {
	expr := d.expressionAt(r.Start, r.End)
	if expr == nil {
		return nil, nil
	}
	switch r.Op {
	case "constant":
		return d.constant(expr), nil
	case "value":
		return d.value(expr), nil
	case "type":
		return d.typeOf(expr), nil
	case "symbol":
		return d.symbolOf(expr), nil
	case "apiNames":
		return d.apiNamesOf(expr), nil
	case "inference":
		return d.inferenceOf(expr), nil
	case "implements", "satisfies":
		return d.satisfies(expr, r.Type, r.Op == "implements")
	}
	return nil, fmt.Errorf("unknown request %q", r.Op)
}

type constness struct {
	IsConstant bool `json:"isConstant"`
}

func (d *document) constant(expr ast.Expr) any {
	recorded, found := d.unit.info.Types[expr]
	if !found || !recorded.IsValue() || isInvalid(recorded.Type) {
		return nil
	}
	if recorded.Value != nil && recorded.Value.Kind() == constant.Unknown {
		return nil
	}
	if recorded.Value != nil && d.hasCallOfCgo(expr) {
		return nil
	}
	return constness{IsConstant: recorded.Value != nil}
}

// value returns a constant's exact value as text. It returns nil if any type is invalid, since sizes may then be wrong.
func (d *document) value(expr ast.Expr) any {
	value := d.unit.info.Types[expr].Value
	if value == nil || value.Kind() == constant.Unknown || d.unit.hasInvalidTypes {
		return nil
	}
	if integer := constant.ToInt(value); integer.Kind() == constant.Int {
		value = integer
	}
	return value.ExactString()
}

// hasCallOfCgo reports whether an expression has a C name that go/types takes for a value but cgo turns into a call.
func (d *document) hasCallOfCgo(expr ast.Expr) (found bool) {
	ast.Inspect(expr, func(node ast.Node) bool {
		if ident, ok := node.(*ast.Ident); ok && d.unit.info.Uses[ident] != nil {
			name := d.unit.info.Uses[ident].Name()
			found = found || strings.HasPrefix(name, "_Cmacro_") || strings.HasPrefix(name, "_Cfpvar_")
		}
		return !found
	})
	return found
}

// isInvalid reports whether an error left a type, or a part of it, invalid.
func isInvalid(t types.Type) bool {
	return t == nil || t.Underlying() == types.Typ[types.Invalid] || strings.Contains(t.String(), "invalid type")
}
