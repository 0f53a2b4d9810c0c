package main

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A declaration with a name can be an assertion too. It fails only by a constant's value: any other error in it is
// ordinary broken code, which leaves its package not checked.

func isDeclaration(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.ValueSpec, *ast.Field, *ast.TypeSpec:
		return true
	case *ast.AssignStmt:
		return node.Tok == token.DEFINE
	}
	return false
}

// oncePerCause judges one file's holders. A broken constant with a single assertion on it there is part of that
// assertion, which is then the one to fail.
func (j *judge) oncePerCause(holders []*holder) func(*holder) verdict {
	users := map[token.Pos][]*holder{}
	for _, h := range holders {
		if h.isNamed || len(j.errorsIn(h)) > 0 {
			continue
		}
		if found := j.verdictOn(h); found.reason != "" {
			users[found.err.Pos] = append(users[found.err.Pos], h)
		}
	}
	verdicts := map[*holder]verdict{}
	for _, h := range holders {
		verdicts[h] = j.verdictAtCause(h)
	}
	for _, h := range holders {
		if own := users[verdicts[h].err.Pos]; h.isNamed && len(own) == 1 {
			verdicts[h], verdicts[own[0]] = verdict{}, j.verdictOn(own[0])
		}
	}
	return func(h *holder) verdict { return verdicts[h] }
}

// verdictAtCause is like verdictOn, but leaves a broken constant of the same file to its declaration.
// One from another file fails its assertions too, since the run may not have that file.
func (j *judge) verdictAtCause(h *holder) verdict {
	if h.isNamed {
		errors := j.errorsOfConstants(h)
		if len(errors) == 0 || j.verdictOn(h).doubt != "" {
			return verdict{}
		}
		return j.failureOf(h, errors[0])
	}
	found := j.verdictOn(h)
	fset := j.unit.view.fset
	isBrokenHere := found.reason != "" && len(j.errorsIn(h)) == 0 && fset.File(found.err.Pos) == fset.File(h.node.Pos())
	if isBrokenHere {
		return verdict{}
	}
	return found
}

// errorsOfConstants gives those of a holder's errors that are at a constant, or at a value whose type has a length.
func (j *judge) errorsOfConstants(h *holder) []types.Error {
	errors := j.errorsIn(h)
	if len(errors) == 0 {
		return nil
	}
	info := j.unit.info
	places := map[token.Pos]bool{}
	h.inspect(func(node ast.Node) bool {
		// The error of a spec that repeats an expression is at its name.
		if name, ok := node.(*ast.Ident); ok {
			if _, isConstant := info.Defs[name].(*types.Const); isConstant {
				places[name.Pos()] = true
			}
		}
		if expr, ok := node.(ast.Expr); ok && restsOnConstant(expr, info) {
			places[expr.Pos()] = true
			if binary, ok := expr.(*ast.BinaryExpr); ok {
				places[binary.OpPos] = true
			}
		}
		return true
	})
	return slices.DeleteFunc(errors, func(err types.Error) bool { return !places[err.Pos] })
}

// restsOnConstant looks into operations, since one that fails has no value of its own.
func restsOnConstant(expr ast.Expr, info *types.Info) bool {
	if recorded := info.Types[expr]; recorded.Value != nil || hasLength(recorded.Type) {
		return true
	}
	switch expr := expr.(type) {
	case *ast.BasicLit, *ast.ArrayType:
		return true
	case *ast.ParenExpr:
		return restsOnConstant(expr.X, info)
	case *ast.UnaryExpr:
		return restsOnConstant(expr.X, info)
	case *ast.BinaryExpr:
		return restsOnConstant(expr.X, info) && restsOnConstant(expr.Y, info)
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

// otherError gives the first error that no failure accounts for, in the package or in what it imports.
func (j *judge) otherError() string {
	if j.other != nil {
		return *j.other
	}
	explained := map[token.Pos]bool{}
	for _, file := range j.unit.files {
		for _, h := range holdersIn(file, true) {
			errors := j.errorsIn(h)
			if len(errors) == 0 || j.verdictAtCause(h).reason == "" {
				continue
			}
			if h.isNamed {
				errors = j.errorsOfConstants(h)
			}
			for _, err := range errors {
				explained[err.Pos] = true
			}
		}
	}
	own := ""
	if at := slices.IndexFunc(j.errors, func(err types.Error) bool { return !explained[err.Pos] }); at >= 0 {
		own = oneLine(j.errors[at].Error())
	}
	other := cmp.Or(own, j.unit.importedProblem())
	j.other = &other
	return other
}
