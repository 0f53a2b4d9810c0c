package main

import (
	"go/ast"
	"go/types"
)

// symbolOf returns the full name, such as net/http.Client.Do, of what an identifier means, or nil if that is local.
func (d *document) symbolOf(expr ast.Expr) any {
	if selector, ok := expr.(*ast.SelectorExpr); ok {
		expr = selector.Sel
	}
	ident, _ := expr.(*ast.Ident)
	// An embedded field both uses a type and declares a field. The type is the answer.
	object := d.unit.info.Uses[ident]
	if object == nil {
		object = d.unit.info.Defs[ident]
	}
	switch o := object.(type) {
	case nil, *types.Label:
		return nil
	case *types.PkgName:
		return importPath(o.Imported())
	case *types.Func:
		object = o.Origin()
	case *types.Var:
		object = o.Origin()
	}
	switch pkg := object.Pkg(); {
	case pkg == nil && object.Name() == "Error":
		return "error.Error"
	case pkg == nil:
		return object.Name()
	case pkg.Scope().Lookup(object.Name()) == object:
		return importPath(pkg) + "." + object.Name()
	}
	if name, found := d.unit.membersOf(object.Pkg())[object]; found {
		return importPath(object.Pkg()) + "." + name
	}
	return nil
}

// apiNamesOf returns the names under which GOROOT/api may list a symbol. A promoted method is listed under each type
// that it is promoted to, so t.Context is testing.T.Context, though an unexported type declares it.
func (d *document) apiNamesOf(expr ast.Expr) []any {
	var names []any
	selector, _ := expr.(*ast.SelectorExpr)
	if selection := d.unit.info.Selections[selector]; selection != nil {
		t := selection.Recv()
		for step, index := range selection.Index() {
			if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
				t = pointer.Elem()
			}
			if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
				names = append(names, importPath(named.Obj().Pkg())+"."+named.Obj().Name()+"."+selector.Sel.Name)
			}
			if fields, ok := t.Underlying().(*types.Struct); ok && step < len(selection.Index())-1 {
				t = fields.Field(index).Type()
			}
		}
	}
	if symbol := d.symbolOf(expr); symbol != nil {
		names = append(names, symbol)
	}
	return names
}

// membersOf maps each field and method that a package declares to a name such as Client.Timeout.
func (u *unit) membersOf(pkg *types.Package) map[types.Object]string {
	if names, found := u.members[pkg]; found {
		return names
	}
	names := map[types.Object]string{}
	// `type B A` shares the fields of A, so a member belongs to the last declaration that starts before it.
	declaredIn := map[types.Object]types.Object{}
	var visit func(declaration types.Object, prefix string, t types.Type)
	assign := func(declaration, member types.Object, prefix string) bool {
		previous := declaredIn[member]
		isInside := declaration.Pos() <= member.Pos() && u.view.fset.File(declaration.Pos()) == u.view.fset.File(member.Pos())
		if !isInside || (previous != nil && previous.Pos() >= declaration.Pos()) {
			return false
		}
		declaredIn[member], names[member] = declaration, prefix+"."+member.Name()
		return true
	}
	visit = func(declaration types.Object, prefix string, t types.Type) {
		switch t := t.(type) {
		case *types.Struct:
			for i := range t.NumFields() {
				if assign(declaration, t.Field(i), prefix) {
					visit(declaration, names[t.Field(i)], t.Field(i).Type())
				}
			}
		case *types.Interface:
			for i := range t.NumExplicitMethods() {
				assign(declaration, t.ExplicitMethod(i), prefix)
			}
		case interface{ Elem() types.Type }:
			visit(declaration, prefix, t.Elem())
		}
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		t := object.Type()
		if _, isType := object.(*types.TypeName); isType {
			if named, ok := t.(*types.Named); ok && named.Obj() == object {
				for i := range named.NumMethods() {
					names[named.Method(i)] = name + "." + named.Method(i).Name()
				}
			}
			t = t.Underlying()
		}
		visit(object, name, t)
	}
	u.members[pkg] = names
	return names
}
