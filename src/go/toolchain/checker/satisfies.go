package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"strings"
)

// qualified matches a name after an import path, as in net/http.Request, or else a struct tag, which is left as it is.
var qualified = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|(\w[\w.~+/-]*)\.([\pL_][\pL\pN_]*)`)

// satisfies reports whether an expression has a type, or implements it if it is an interface.
func (d *document) satisfies(expr ast.Expr, text string, mustBeInterface bool) (any, error) {
	wanted, err := d.unit.typeNamed(text)
	if err != nil {
		return nil, fmt.Errorf("cannot find the type %s: %w; write it with full import paths, as in *net/http.Request", text, err)
	}
	iface, isInterface := wanted.Underlying().(*types.Interface)
	if mustBeInterface && !isInterface {
		return nil, fmt.Errorf("%s is not an interface", text)
	}
	t := d.unit.info.TypeOf(expr)
	if isInvalid(t) || isInvalid(wanted) {
		return nil, nil
	}
	if !isInterface {
		return types.Identical(types.Default(t), wanted), nil
	}
	// go/types assumes that a partly invalid type implements any interface, so its answer would be a guess.
	if isInvalid(iface) || hasInvalidMethods(t, iface) {
		return nil, nil
	}
	return types.Implements(types.Default(t), iface), nil
}

func hasInvalidMethods(t types.Type, iface *types.Interface) bool {
	for i := range iface.NumMethods() {
		method, _, _ := types.LookupFieldOrMethod(t, true, iface.Method(i).Pkg(), iface.Method(i).Name())
		if (method == nil && embedsInvalid(t, map[types.Type]bool{})) || (method != nil && isInvalid(method.Type())) {
			return true
		}
	}
	return false
}

func embedsInvalid(t types.Type, seen map[types.Type]bool) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if seen[t] || isInvalid(t) {
		return !seen[t]
	}
	seen[t] = true
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for i := range t.NumFields() {
			if t.Field(i).Embedded() && embedsInvalid(t.Field(i).Type(), seen) {
				return true
			}
		}
	case *types.Interface:
		for i := range t.NumEmbeddeds() {
			if embedsInvalid(t.EmbeddedType(i), seen) {
				return true
			}
		}
	}
	return false
}

// typeNamed parses and resolves a type that is written with full import paths.
func (u *unit) typeNamed(text string) (types.Type, error) {
	if t := u.wanted[text]; t != nil {
		return t, nil
	}
	var problems []error
	scope := types.NewPackage("query", "query")
	code := qualified.ReplaceAllStringFunc(text, func(name string) string {
		if strings.HasPrefix(name, `"`) {
			return name
		}
		parts := qualified.FindStringSubmatch(name)
		pkg, err := u.packageAt(parts[1])
		if err != nil {
			problems = append(problems, errors.New(strings.Split(err.Error(), "\n")[0]))
			return name
		}
		object, ok := pkg.Scope().Lookup(parts[2]).(*types.TypeName)
		if !ok {
			problems = append(problems, fmt.Errorf("%s declares no type %s", parts[1], parts[2]))
			return name
		}
		alias := fmt.Sprint("t", scope.Scope().Len())
		scope.Scope().Insert(types.NewTypeName(token.NoPos, scope, alias, object.Type()))
		return alias
	})
	if len(problems) > 0 {
		return nil, problems[0]
	}
	result, err := types.Eval(token.NewFileSet(), scope, token.NoPos, code)
	var failure types.Error
	if errors.As(err, &failure) {
		return nil, errors.New(failure.Msg)
	}
	if err != nil || !result.IsType() {
		return nil, errors.New("it is not a type")
	}
	u.wanted[text] = result.Type
	return result.Type, nil
}
