package main

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// A description is the JSON form of a type. It refers to other types by their index, since types can be recursive.
type description struct {
	Text       string `json:"text"`
	Kind       string `json:"kind"`
	Underlying int    `json:"underlying"`
	Element    *int   `json:"element,omitempty"`
	Key        *int   `json:"key,omitempty"`
	Untyped    string `json:"untyped,omitempty"`
	// IsInaccessible is set if the open file's package cannot write this type, as when it has unexported fields of
	// another.
	IsInaccessible bool `json:"isInaccessible,omitempty"`
}

// typeOf returns descriptions of an expression's type and then of the types that it is made of, or nil if it is
// invalid.
func (d *document) typeOf(expr ast.Expr) any {
	t := d.unit.info.TypeOf(expr)
	if isInvalid(t) {
		return nil
	}
	var table []*description
	indexes := map[string]int{}
	var add func(types.Type) *int
	add = func(t types.Type) *int {
		if isInvalid(t) {
			return nil
		}
		if t.String() != "any" {
			t = types.Unalias(t)
		}
		text := types.TypeString(t, importPath)
		if index, found := indexes[text]; found {
			return &index
		}
		index, each := len(table), &description{Text: text, Kind: kindOf(t), Underlying: len(table), IsInaccessible: isInaccessible(t, d.unit.pkg)}
		indexes[text], table = index, append(table, each)
		if underlying := add(t.Underlying()); underlying != nil && text != "any" {
			each.Underlying = *underlying
		}
		if container, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			each.Element = add(container.Elem())
		}
		if m, ok := t.Underlying().(*types.Map); ok {
			each.Key = add(m.Key())
		}
		return &index
	}
	add(t)
	table[0].Untyped = d.untypedKind(expr)
	return table
}

// untypedKind returns "int", "float" and so on for an untyped constant, and "" for any other expression.
func (d *document) untypedKind(expr ast.Expr) string {
	alone := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	if d.unit.info.Types[expr].Value == nil || types.CheckExpr(d.unit.view.fset, d.unit.pkg, expr.Pos(), expr, alone) != nil {
		return ""
	}
	if kind, isUntyped := strings.CutPrefix(alone.Types[expr].Type.String(), "untyped "); isUntyped {
		return kind
	}
	return ""
}

// isInaccessible reports whether a type has a type parameter named _, or another package's unexported field or method.
func isInaccessible(t types.Type, from *types.Package) bool {
	var members []types.Object
	var parts []types.Type
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return t.Obj().Name() == "_"
	case *types.Named:
		for i := range t.TypeArgs().Len() {
			parts = append(parts, t.TypeArgs().At(i))
		}
	case *types.Struct:
		for i := range t.NumFields() {
			members = append(members, t.Field(i))
		}
	case *types.Interface:
		for i := range t.NumExplicitMethods() {
			members = append(members, t.ExplicitMethod(i))
		}
	case *types.Signature:
		parts = append(parts, t.Params(), t.Results())
	case *types.Tuple:
		for i := range t.Len() {
			parts = append(parts, t.At(i).Type())
		}
	case *types.Map:
		parts = append(parts, t.Key(), t.Elem())
	case interface{ Elem() types.Type }:
		parts = append(parts, t.Elem())
	}
	for _, member := range members {
		if !member.Exported() && member.Pkg() != from {
			return true
		}
		parts = append(parts, member.Type())
	}
	return slices.ContainsFunc(parts, func(part types.Type) bool { return isInaccessible(part, from) })
}

func kindOf(t types.Type) string {
	if _, ok := t.(*types.TypeParam); ok {
		return "type-parameter"
	}
	switch t.Underlying().(type) {
	case *types.Array:
		return "array"
	case *types.Slice:
		return "slice"
	case *types.Map:
		return "map"
	case *types.Chan:
		return "channel"
	case *types.Pointer:
		return "pointer"
	case *types.Struct:
		return "struct"
	case *types.Signature:
		return "function"
	case *types.Interface, *types.Union:
		return "interface"
	case *types.Tuple:
		return "tuple"
	}
	return "basic"
}

// importPath returns the path that imports a package. The standard library's vendored packages lose their prefix.
func importPath(pkg *types.Package) string {
	return strings.TrimPrefix(strings.TrimPrefix(pkg.Path(), "cmd/vendor/"), "vendor/")
}
