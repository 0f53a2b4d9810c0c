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

// A diagnosis sorts the code of a package with errors into code that itself fails to compile, and code that cannot be
// checked because of an error elsewhere.
type diagnosis struct {
	unit *unit
	// isParsed is false after a syntax error, which can drop a field from a struct without a trace.
	isParsed bool
	// errors holds the package's type errors, in source order.
	errors    []types.Error
	constants map[types.Object]constantSpec
	// tainted is the set of objects whose type is invalid, or whose declarations depend on such a type.
	tainted      map[types.Object]bool
	verdicts     map[types.Object]verdict
	dependencies map[*types.Package]*diagnosis
	usesCgo      *bool
	other        *string
}

// A constantSpec pairs the spec that declares a constant with the spec that has its values, which it may repeat.
type constantSpec struct{ own, values *ast.ValueSpec }

// A verdict says whether code compiles. reason is set if it fails, unknown if that cannot be told, and neither if it
// compiles.
type verdict struct {
	reason  string
	values  []operand
	unknown string
	// err is the type error from which reason was made.
	err types.Error
}

func (u *unit) diagnose() *diagnosis {
	if u.diagnosed != nil {
		return u.diagnosed
	}
	diag := &diagnosis{
		unit: u, isParsed: true, constants: constantsOf(u), tainted: taintedIn(u),
		verdicts: map[types.Object]verdict{}, dependencies: map[*types.Package]*diagnosis{},
	}
	for _, err := range u.problems {
		failure, isTypeError := err.(types.Error)
		diag.isParsed = diag.isParsed && isTypeError
		// A message that starts with a tab only adds a second position to the error before it.
		if isTypeError && !strings.HasPrefix(failure.Msg, "\t") {
			diag.errors = append(diag.errors, failure)
		}
	}
	slices.SortStableFunc(diag.errors, func(a, b types.Error) int { return int(a.Pos - b.Pos) })
	u.diagnosed = diag
	return diag
}

func (diag *diagnosis) verdictOn(c *candidate) verdict {
	info := diag.unit.info
	errors := diag.errorsIn(c)
	var failed []*types.Const
	unknown := ""
	c.inspect(func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			// go/types reports no error for a name selected from a package that was not found.
			qualifier, _ := node.X.(*ast.Ident)
			if _, isPackage := info.Uses[qualifier].(*types.PkgName); isPackage && info.Uses[node.Sel] == nil {
				unknown = cmp.Or(unknown, diag.whyUnknown(node.Sel, errors))
			}
		case *ast.Ident:
			used := info.Uses[node]
			_, isDeclared := info.Defs[node]
			hasError := firstAt(errors, node.Pos()) != nil
			isMissing := used == nil && !isDeclared && !isBlank(node) && hasError
			if named, ok := used.(*types.Const); ok && named.Val().Kind() == constant.Unknown {
				failed = append(failed, named)
			} else if isMissing || diag.tainted[used] {
				unknown = cmp.Or(unknown, diag.whyUnknown(node, errors))
			}
		}
		return true
	})
	if unknown != "" {
		return verdict{unknown: unknown}
	}
	if len(errors) > 0 {
		return diag.failureOf(c, errors[0])
	}
	var result verdict
	for _, named := range failed {
		result = diag.verdictOnConstant(named)
		if result.reason != "" {
			break
		}
	}
	return result
}

func (diag *diagnosis) failureOf(c *candidate, err types.Error) verdict {
	values := c.operands(diag.unit.info)
	// An assertion with no constant is most often about a method, which an excluded cgo file may declare.
	if len(values) == 0 && !c.hasLiteral() && diag.leavesOutCgo() {
		return verdict{unknown: oneLine(err.Error()) + " without cgo"}
	}
	return verdict{reason: oneLine(err.Msg), values: values, err: err}
}

// verdictOnConstant explains why go/types could not give a constant a value.
func (diag *diagnosis) verdictOnConstant(named *types.Const) verdict {
	if known, found := diag.verdicts[named]; found {
		return known
	}
	// This verdict remains if the constant is part of a cycle, or no better one is found.
	diag.verdicts[named] = verdict{unknown: cmp.Or(diag.unit.problem(), named.Name()+" has no value")}
	var found verdict
	if named.Pkg() != diag.unit.pkg {
		found = diag.verdictOnImported(named)
	} else if spec, isKnown := diag.constants[named]; isKnown {
		found = diag.verdictOnSpec(spec, named.Name())
	}
	if found.reason != "" || found.unknown != "" {
		diag.verdicts[named] = found
	}
	return diag.verdicts[named]
}

func (diag *diagnosis) verdictOnSpec(spec constantSpec, name string) verdict {
	own, values := &candidate{node: spec.own}, &candidate{node: spec.values}
	found := diag.verdictOn(own)
	if found.reason == "" && found.unknown == "" {
		return diag.verdictOn(values)
	}
	if found.reason != "" && len(diag.errorsIn(own)) > 0 {
		found.reason = "in the constant " + name + ", " + found.reason
		found.values = values.operands(diag.unit.info)
	}
	return found
}

// verdictOnImported explains why a constant of another package has no value. It checks that package again, since a
// dependency's syntax and errors are not kept.
func (diag *diagnosis) verdictOnImported(named *types.Const) verdict {
	view := diag.unit.view
	origin := view.origins[named.Pkg()]
	if origin == nil {
		return verdict{}
	}
	if diag.dependencies[named.Pkg()] == nil {
		u := &unit{view: view, listed: origin}
		u.check(origin.files())
		diag.dependencies[named.Pkg()] = u.diagnose()
	}
	other := diag.dependencies[named.Pkg()]
	again, found := other.unit.pkg.Scope().Lookup(named.Name()).(*types.Const)
	if !found || !other.isParsed {
		return verdict{}
	}
	return other.verdictOnConstant(again)
}

// errorsIn returns the type errors in a candidate, without those of inner candidates and of unused variables.
func (diag *diagnosis) errorsIn(c *candidate) []types.Error {
	between := func(start, end token.Pos) []types.Error {
		return diag.errors[indexFrom(diag.errors, start):indexFrom(diag.errors, end)]
	}
	var errors []types.Error
	start := c.node.Pos()
	for _, inner := range c.inner {
		errors = append(errors, between(start, inner.Pos())...)
		start = inner.End()
	}
	errors = append(errors, between(start, c.node.End())...)

	variables := map[token.Pos]bool{}
	c.inspect(func(node ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && !isBlank(name) {
			_, isVariable := diag.unit.info.Defs[name].(*types.Var)
			variables[name.Pos()] = isVariable
		}
		return len(errors) > 0
	})
	return slices.DeleteFunc(errors, func(err types.Error) bool { return err.Soft && variables[err.Pos] })
}

// whyUnknown says why a name's type is unknown: by the error at the name, or else by the package's first error.
func (diag *diagnosis) whyUnknown(name *ast.Ident, errors []types.Error) string {
	if err := firstAt(errors, name.Pos()); err != nil {
		return oneLine(err.Error())
	}
	return cmp.Or(diag.unit.problem(), "the type of "+name.Name+" is not known")
}

// leavesOutCgo reports whether the package has a file that imports "C", and that this build does not take.
func (diag *diagnosis) leavesOutCgo() bool {
	if diag.usesCgo == nil {
		p := diag.unit.listed
		found := slices.ContainsFunc(p.IgnoredGoFiles, func(name string) bool {
			file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, parser.ImportsOnly)
			return err == nil && slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
		})
		diag.usesCgo = &found
	}
	return *diag.usesCgo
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
