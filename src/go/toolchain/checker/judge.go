package main

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
)

// A judge tells, in a package with errors, the code that fails from the code that an error elsewhere keeps it from judging.
type judge struct {
	unit *unit
	// isParsed is false after a syntax error, which can drop a field from a struct without a trace.
	isParsed bool
	// errors is in the order of positions.
	errors    []types.Error
	constants map[types.Object]constantSpec
	// tainted has the objects whose type is incomplete, and those whose declarations lead to one.
	tainted      map[types.Object]bool
	verdicts     map[types.Object]verdict
	dependencies map[*types.Package]*judge
	usesCgo      *bool
	other        *string
}

// A constantSpec is a constant's own spec, and the one whose values it has or repeats.
type constantSpec struct{ own, values *ast.ValueSpec }

// A verdict has a reason if the code fails, a doubt if that cannot be told, and neither if it compiles.
type verdict struct {
	reason string
	values []operand
	doubt  string
	// err is the error behind the reason.
	err types.Error
}

func (u *unit) judge() *judge {
	if u.judged != nil {
		return u.judged
	}
	j := &judge{
		unit: u, isParsed: true, constants: constantsOf(u), tainted: taintedIn(u),
		verdicts: map[types.Object]verdict{}, dependencies: map[*types.Package]*judge{},
	}
	for _, err := range u.problems {
		failure, isTypeError := err.(types.Error)
		j.isParsed = j.isParsed && isTypeError
		// go/types marks with a tab what only adds a second place to the error before.
		if isTypeError && !strings.HasPrefix(failure.Msg, "\t") {
			j.errors = append(j.errors, failure)
		}
	}
	slices.SortStableFunc(j.errors, func(a, b types.Error) int { return int(a.Pos - b.Pos) })
	u.judged = j
	return j
}

func (j *judge) verdictOn(h *holder) verdict {
	info := j.unit.info
	errors := j.errorsIn(h)
	var failed []*types.Const
	doubt := ""
	h.inspect(func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			// What a package that was not found would declare gets no error of its own.
			qualifier, _ := node.X.(*ast.Ident)
			if _, isPackage := info.Uses[qualifier].(*types.PkgName); isPackage && info.Uses[node.Sel] == nil {
				doubt = cmp.Or(doubt, j.doubtAt(node.Sel, errors))
			}
		case *ast.Ident:
			used := info.Uses[node]
			_, isDeclared := info.Defs[node]
			hasError := firstAt(errors, node.Pos()) != nil
			isMissing := used == nil && !isDeclared && !isBlank(node) && hasError
			if named, ok := used.(*types.Const); ok && named.Val().Kind() == constant.Unknown {
				failed = append(failed, named)
			} else if isMissing || j.tainted[used] {
				doubt = cmp.Or(doubt, j.doubtAt(node, errors))
			}
		}
		return true
	})
	if doubt != "" {
		return verdict{doubt: doubt}
	}
	if len(errors) > 0 {
		return j.failureOf(h, errors[0])
	}
	var result verdict
	for _, named := range failed {
		result = j.verdictOnConstant(named)
		if result.reason != "" {
			break
		}
	}
	return result
}

func (j *judge) failureOf(h *holder, err types.Error) verdict {
	values := h.operands(j.unit.info)
	// With no constant in it, it is most often about a method, which a file that uses cgo may declare.
	if len(values) == 0 && !h.hasLiteral() && j.leavesOutCgo() {
		return verdict{doubt: oneLine(err.Error()) + " without cgo"}
	}
	return verdict{reason: oneLine(err.Msg), values: values, err: err}
}

// verdictOnConstant is for a constant that has no value.
func (j *judge) verdictOnConstant(named *types.Const) verdict {
	if known, found := j.verdicts[named]; found {
		return known
	}
	// This stands if the constant is part of a cycle, or nothing more is found.
	j.verdicts[named] = verdict{doubt: cmp.Or(j.unit.problem(), named.Name()+" has no value")}
	var found verdict
	if named.Pkg() != j.unit.pkg {
		found = j.verdictOnImported(named)
	} else if spec, isKnown := j.constants[named]; isKnown {
		found = j.verdictOnSpec(spec, named.Name())
	}
	if found.reason != "" || found.doubt != "" {
		j.verdicts[named] = found
	}
	return j.verdicts[named]
}

func (j *judge) verdictOnSpec(spec constantSpec, name string) verdict {
	own, values := &holder{node: spec.own}, &holder{node: spec.values}
	found := j.verdictOn(own)
	if found.reason == "" && found.doubt == "" {
		return j.verdictOn(values)
	}
	if found.reason != "" && len(j.errorsIn(own)) > 0 {
		found.reason = "in the constant " + name + ", " + found.reason
		found.values = values.operands(j.unit.info)
	}
	return found
}

// verdictOnImported checks the constant's package again, since of a dependency only the declared objects are kept.
func (j *judge) verdictOnImported(named *types.Const) verdict {
	view := j.unit.view
	origin := view.origins[named.Pkg()]
	if origin == nil {
		return verdict{}
	}
	if j.dependencies[named.Pkg()] == nil {
		u := &unit{view: view, listed: origin}
		u.check(origin.files())
		j.dependencies[named.Pkg()] = u.judge()
	}
	other := j.dependencies[named.Pkg()]
	again, found := other.unit.pkg.Scope().Lookup(named.Name()).(*types.Const)
	if !found || !other.isParsed {
		return verdict{}
	}
	return other.verdictOnConstant(again)
}

// errorsIn gives the holder's own errors. A variable that goes unused is no fault of the code that declares it.
func (j *judge) errorsIn(h *holder) []types.Error {
	between := func(start, end token.Pos) []types.Error {
		return j.errors[indexFrom(j.errors, start):indexFrom(j.errors, end)]
	}
	var errors []types.Error
	start := h.node.Pos()
	for _, inner := range h.inner {
		errors = append(errors, between(start, inner.Pos())...)
		start = inner.End()
	}
	errors = append(errors, between(start, h.node.End())...)

	variables := map[token.Pos]bool{}
	h.inspect(func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && !isBlank(name) {
			_, isVariable := j.unit.info.Defs[name].(*types.Var)
			variables[name.Pos()] = isVariable
		}
		return len(errors) > 0
	})
	return slices.DeleteFunc(errors, func(err types.Error) bool { return err.Soft && variables[err.Pos] })
}

// doubtAt says why a name is of no use: by its own error if it has one, or else by the package's first.
func (j *judge) doubtAt(name *ast.Ident, errors []types.Error) string {
	if err := firstAt(errors, name.Pos()); err != nil {
		return oneLine(err.Error())
	}
	return cmp.Or(j.unit.problem(), "the type of "+name.Name+" is not known")
}

// leavesOutCgo reports whether the package has a file that imports "C", and that this build does not take.
func (j *judge) leavesOutCgo() bool {
	if j.usesCgo == nil {
		p := j.unit.listed
		found := slices.ContainsFunc(p.IgnoredGoFiles, func(name string) bool {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, parser.ImportsOnly)
			return err == nil && slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
		})
		j.usesCgo = &found
	}
	return *j.usesCgo
}

func indexFrom(errors []types.Error, pos token.Pos) int {
	at, _ := slices.BinarySearchFunc(errors, pos, func(err types.Error, pos token.Pos) int { return int(err.Pos - pos) })
	return at
}

func firstAt(errors []types.Error, pos token.Pos) *types.Error {
	if at := indexFrom(errors, pos); at < len(errors) && errors[at].Pos == pos {
		return &errors[at]
	}
	return nil
}
