package main

import (
	"go/ast"
	"go/token"
	"go/types"
)

// constantsOf maps each constant in a package, local ones included, to the specs that declare it.
func constantsOf(u *unit) map[types.Object]constantSpec {
	constants := map[types.Object]constantSpec{}
	for _, file := range u.files {
		ast.Inspect(file, func(node ast.Node) bool {
			decl, ok := node.(*ast.GenDecl)
			if !ok || decl.Tok != token.CONST {
				return true
			}
			var values *ast.ValueSpec
			for _, each := range decl.Specs {
				spec := each.(*ast.ValueSpec)
				if values == nil || len(spec.Values) > 0 {
					values = spec
				}
				for _, name := range spec.Names {
					if object := u.info.Defs[name]; object != nil {
						constants[object] = constantSpec{own: spec, values: values}
					}
				}
			}
			return true
		})
	}
	return constants
}

// taintedIn returns the objects whose declarations depend on an invalid type. go/types still gives such a type a size,
// which may have gone into their values, so nothing can be concluded from them.
func taintedIn(u *unit) map[types.Object]bool {
	tainted := map[types.Object]bool{}
	var pending []types.Object
	taint := func(object types.Object) {
		if object != nil && !tainted[object] {
			tainted[object] = true
			pending = append(pending, object)
		}
	}
	seen := map[types.Object]bool{}
	for _, objects := range []map[*ast.Ident]types.Object{u.info.Defs, u.info.Uses} {
		for _, object := range objects {
			if object != nil && !seen[object] && u.isIncomplete(object) {
				taint(object)
			}
			seen[object] = true
		}
	}
	users := usersIn(u)
	for at := 0; at < len(pending); at++ {
		for _, user := range users[pending[at]] {
			taint(user)
		}
	}
	return tainted
}

func (u *unit) isIncomplete(object types.Object) bool {
	switch object.(type) {
	case *types.Const:
		// A constant with no value is handled by verdictOnConstant.
		return u.view.hasInvalidTypes(object.Pkg())
	case *types.TypeName, *types.Var, *types.Func:
		return u.view.hasInvalidTypes(object.Pkg()) || isInvalid(object.Type()) || isInvalid(object.Type().Underlying())
	}
	return false
}

// usersIn maps each object to the objects whose declarations mention it.
func usersIn(u *unit) map[types.Object][]types.Object {
	users := map[types.Object][]types.Object{}
	add := func(user types.Object, declaration ast.Node) {
		ast.Inspect(declaration, func(node ast.Node) bool {
			if name, ok := node.(*ast.Ident); ok && user != nil {
				named := u.info.ObjectOf(name)
				users[named] = append(users[named], user)
			}
			// A function's body has no part in its type.
			_, isBody := node.(*ast.BlockStmt)
			return !isBody
		})
	}
	for object, spec := range constantsOf(u) {
		for _, value := range spec.values.Values {
			add(object, value)
		}
	}
	for _, file := range u.files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.TypeSpec:
				add(u.info.Defs[node.Name], node)
			case *ast.FuncDecl:
				add(u.info.Defs[node.Name], node.Type)
			case *ast.Field:
				for _, name := range node.Names {
					add(u.info.Defs[name], node.Type)
				}
			case *ast.ValueSpec:
				for _, name := range node.Names {
					add(u.info.Defs[name], node)
				}
			case *ast.AssignStmt:
				for _, target := range node.Lhs {
					name, _ := target.(*ast.Ident)
					add(u.info.Defs[name], node)
				}
			}
			return true
		})
	}
	return users
}
