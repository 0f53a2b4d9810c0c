package main

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A named declaration can be an assertion too, as const ok = uint(size - 16) is. Only an error that a constant causes
// counts as its failure. Any other is ordinary broken code, which leaves the package not checked.

func isDeclaration(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.ValueSpec, *ast.Field, *ast.TypeSpec:
		return true
	case *ast.AssignStmt:
		return node.Tok == token.DEFINE
	}
	return false
}

// oncePerCause returns a function that gives each candidate's verdict, such that a broken constant is reported once: at
// the assertion on it if the file has just one, and otherwise at its declaration.
func (diag *diagnosis) oncePerCause(candidates []*candidate) func(*candidate) verdict {
	users := map[token.Pos][]*candidate{}
	for _, c := range candidates {
		if c.isNamed || len(diag.errorsIn(c)) > 0 {
			continue
		}
		if found := diag.verdictOn(c); found.reason != "" {
			users[found.err.Pos] = append(users[found.err.Pos], c)
		}
	}
	verdicts := map[*candidate]verdict{}
	for _, c := range candidates {
		verdicts[c] = diag.verdictAtCause(c)
	}
	for _, c := range candidates {
		if own := users[verdicts[c].err.Pos]; c.isNamed && len(own) == 1 {
			verdicts[c], verdicts[own[0]] = verdict{}, diag.verdictOn(own[0])
		}
	}
	return func(c *candidate) verdict { return verdicts[c] }
}

// verdictAtCause returns a candidate's verdict, but passes an assertion whose constant is broken in the same file,
// since that is reported where it is declared. A constant in another file fails it, as the run may not have that file.
func (diag *diagnosis) verdictAtCause(c *candidate) verdict {
	if c.isNamed {
		errors := diag.errorsOfConstants(c)
		if len(errors) == 0 || diag.verdictOn(c).unknown != "" {
			return verdict{}
		}
		return diag.failureOf(c, errors[0])
	}
	found := diag.verdictOn(c)
	fset := diag.unit.view.fset
	isBrokenHere := found.reason != "" && len(diag.errorsIn(c)) == 0 && fset.File(found.err.Pos) == fset.File(c.node.Pos())
	if isBrokenHere {
		return verdict{}
	}
	return found
}

// errorsOfConstants returns the errors in a candidate that are at a constant or at an array value.
func (diag *diagnosis) errorsOfConstants(c *candidate) []types.Error {
	errors := diag.errorsIn(c)
	if len(errors) == 0 {
		return nil
	}
	info := diag.unit.info
	places := map[token.Pos]bool{}
	c.inspect(func(node ast.Node) bool {
		// The error of a spec that repeats an expression is at its name.
		if name, ok := node.(*ast.Ident); ok {
			if _, isConstant := info.Defs[name].(*types.Const); isConstant {
				places[name.Pos()] = true
			}
		}
		if expr, ok := node.(ast.Expr); ok && dependsOnConstant(expr, info) {
			places[expr.Pos()] = true
			if binary, ok := expr.(*ast.BinaryExpr); ok {
				places[binary.OpPos] = true
			}
		}
		return true
	})
	return slices.DeleteFunc(errors, func(err types.Error) bool { return !places[err.Pos] })
}

// dependsOnConstant reports whether an expression is a constant or an array, or a failed operation on such operands.
func dependsOnConstant(expr ast.Expr, info *types.Info) bool {
	if recorded := info.Types[expr]; recorded.Value != nil || hasLength(recorded.Type) {
		return true
	}
	switch expr := expr.(type) {
	case *ast.BasicLit, *ast.ArrayType:
		return true
	case *ast.ParenExpr:
		return dependsOnConstant(expr.X, info)
	case *ast.UnaryExpr:
		return dependsOnConstant(expr.X, info)
	case *ast.BinaryExpr:
		return dependsOnConstant(expr.X, info) && dependsOnConstant(expr.Y, info)
	}
	return false
}

func hasLength(t types.Type) bool {
	if t == nil {
		return false
	}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	_, isArray := t.Underlying().(*types.Array)
	return isArray
}

// otherError returns the first error, in the package or its imports, that no failed assertion accounts for.
func (diag *diagnosis) otherError() string {
	if diag.other != nil {
		return *diag.other
	}
	explained := map[token.Pos]bool{}
	for _, file := range diag.unit.files {
		for _, c := range candidatesIn(file, true) {
			errors := diag.errorsIn(c)
			if len(errors) == 0 || diag.verdictAtCause(c).reason == "" {
				continue
			}
			if c.isNamed {
				errors = diag.errorsOfConstants(c)
			}
			for _, err := range errors {
				explained[err.Pos] = true
			}
		}
	}
	own := ""
	if at := slices.IndexFunc(diag.errors, func(err types.Error) bool { return !explained[err.Pos] }); at >= 0 {
		own = oneLine(diag.errors[at].Error())
	}
	other := cmp.Or(own, diag.unit.importedProblem())
	diag.other = &other
	return other
}
