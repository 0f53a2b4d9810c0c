package main

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
)

// An inference describes the largest expression whose type is inferred from an operand, as 3*3/2 is from its first 3.
type inference struct {
	Start int    `json:"start"`
	End   int    `json:"end"`
	Type  string `json:"type"`
	// IsUntyped is set if the operand is an untyped constant.
	IsUntyped    bool `json:"isUntyped"`
	IsFractional bool `json:"isFractional"`
	// DropsRemainder is set if the operand is in a division of integers that may not come out even.
	DropsRemainder bool `json:"dropsRemainder"`
	// IsDeclared is set if a variable or a constant takes its type from the expression.
	IsDeclared bool `json:"isDeclared"`
	// IsInInterface is set if the expression becomes an interface's value, whose dynamic type it then decides.
	IsInInterface bool `json:"isInInterface"`
	// Call is set if the expression is an argument.
	Call *callWith `json:"call,omitempty"`
}

// A callWith describes the call that has the expression as an argument.
type callWith struct {
	// Parameter is the type that the argument is converted to.
	Parameter string `json:"parameter"`
	Result    string `json:"result"`
	// IsInferred is set if the result's type depends on the argument's, as that of new(42) does.
	IsInferred bool `json:"isInferred"`
}

func (d *document) inferenceOf(operand ast.Expr) any {
	r := inference{IsUntyped: d.untypedKind(operand) != ""}
	expr := operand
	for d.passesTypeOn(expr) {
		expr = d.parentOf(expr).(ast.Expr)
		r.DropsRemainder = r.DropsRemainder || d.dropsRemainder(expr)
	}
	t := d.unit.info.TypeOf(expr)
	if isInvalid(t) {
		return nil
	}
	span := d.spanOf(expr)
	r.Start, r.End, r.Type = span[0], span[1], canonicalName(t)
	if target := d.targetOf(expr); !isInvalid(target) {
		r.IsInInterface = kindOf(target) == "interface"
		r.Call = d.callAround(expr, target)
	}
	r.IsFractional = hasInfo(t, types.IsFloat|types.IsComplex)
	switch parent := d.parentOf(expr).(type) {
	case *ast.AssignStmt:
		r.IsDeclared = parent.Tok == token.DEFINE
	case *ast.RangeStmt:
		r.IsDeclared = parent.Tok == token.DEFINE
	case *ast.ValueSpec:
		r.IsDeclared = parent.Type == nil
	}
	return r
}

// otherNames matches the predeclared aliases in a type's text, and also a name such as the .any of p.any, to keep it.
var otherNames = regexp.MustCompile(`\.\w+|\b(?:byte|rune|any)\b`)

// canonicalName returns a type's text with one spelling for byte and uint8, rune and int32, and any and interface{}.
func canonicalName(t types.Type) string {
	t = types.Default(types.Unalias(t))
	if pointer, ok := t.(*types.Pointer); ok {
		return "*" + canonicalName(pointer.Elem())
	}
	meanings := map[string]string{"byte": "uint8", "rune": "int32", "any": "interface{}"}
	return otherNames.ReplaceAllStringFunc(types.TypeString(t, importPath), func(name string) string {
		return cmp.Or(meanings[name], name)
	})
}

// targetOf returns the type that an expression is converted to, assigned to or compared with, or nil if there is none.
func (d *document) targetOf(expr ast.Expr) types.Type {
	info := d.unit.info
	switch parent := d.parentOf(expr).(type) {
	case *ast.CallExpr:
		if signature, ok := d.underlyingOf(parent.Fun).(*types.Signature); ok && !info.Types[parent.Fun].IsType() {
			return parameterAt(signature, parent, expr)
		}
		return info.TypeOf(parent.Fun)
	case *ast.AssignStmt:
		if index := slices.Index(parent.Rhs, expr); index >= 0 && index < len(parent.Lhs) {
			return info.TypeOf(parent.Lhs[index])
		}
	case *ast.ValueSpec:
		return info.TypeOf(parent.Type)
	case *ast.BinaryExpr:
		if parent.X == expr {
			return info.TypeOf(parent.Y)
		}
		return info.TypeOf(parent.X)
	case *ast.SendStmt:
		return d.partOf(parent.Chan, false)
	case *ast.IndexExpr:
		return d.partOf(parent.X, true)
	case *ast.CompositeLit:
		if fields, ok := d.underlyingOf(parent).(*types.Struct); ok && len(parent.Elts) == fields.NumFields() && expr != parent.Type {
			return fields.Field(slices.Index(parent.Elts, expr)).Type()
		}
		return d.partOf(parent, false)
	case *ast.KeyValueExpr:
		return cmp.Or(d.partOf(d.parentOf(parent).(ast.Expr), parent.Key == expr), info.TypeOf(parent.Key))
	}
	return nil
}

// partOf returns a container's key type if isKey is set, and otherwise its element type, or nil if it has none.
func (d *document) partOf(container ast.Expr, isKey bool) types.Type {
	if m, ok := d.underlyingOf(container).(*types.Map); ok && isKey {
		return m.Key()
	}
	if t, ok := d.underlyingOf(container).(interface{ Elem() types.Type }); ok && !isKey {
		return t.Elem()
	}
	return nil
}

func (d *document) underlyingOf(expr ast.Expr) types.Type {
	if t := d.unit.info.TypeOf(expr); t != nil {
		return t.Underlying()
	}
	return nil
}

// callAround describes the call that passes an expression to a parameter. It returns nil if there is no such call.
func (d *document) callAround(argument ast.Expr, parameter types.Type) *callWith {
	call, _ := d.parentOf(argument).(*ast.CallExpr)
	if call == nil || call.Fun == argument || isInvalid(d.unit.info.TypeOf(call)) {
		return nil
	}
	result := canonicalName(d.unit.info.TypeOf(call))
	return &callWith{Parameter: canonicalName(parameter), Result: result, IsInferred: d.buildsResultFrom(call, argument)}
}

// parameterAt returns the type of the parameter that takes an argument, or nil if there is none.
func parameterAt(signature *types.Signature, call *ast.CallExpr, argument ast.Expr) types.Type {
	index, last := slices.Index(call.Args, argument), signature.Params().Len()-1
	if signature.Variadic() && index >= last && !call.Ellipsis.IsValid() {
		if rest, ok := signature.Params().At(last).Type().(*types.Slice); ok {
			return rest.Elem()
		}
	}
	if index < 0 || index > last {
		return nil
	}
	return signature.Params().At(index).Type()
}

// calleeOf returns the object that a call names, if any, and the number of type arguments that are written out.
func (d *document) calleeOf(call *ast.CallExpr) (object types.Object, explicit int) {
	callee := ast.Unparen(call.Fun)
	switch indexed := callee.(type) {
	case *ast.IndexExpr:
		callee, explicit = indexed.X, 1
	case *ast.IndexListExpr:
		callee, explicit = indexed.X, len(indexed.Indices)
	}
	if selector, ok := callee.(*ast.SelectorExpr); ok {
		callee = selector.Sel
	}
	name, _ := callee.(*ast.Ident)
	return d.unit.info.Uses[name], explicit
}

// buildsResultFrom reports whether a call's result has a type that is built from an argument's, as with new, or with a
// generic function that infers a type argument from it.
func (d *document) buildsResultFrom(call *ast.CallExpr, argument ast.Expr) bool {
	callee, explicit := d.calleeOf(call)
	switch object := callee.(type) {
	case *types.Builtin:
		return object.Name() == "new"
	case *types.Func:
		declared, actual := object.Type().(*types.Signature), d.unit.info.TypeOf(call.Fun).(*types.Signature)
		return explicit < declared.TypeParams().Len() && !types.Identical(declared.Results(), actual.Results()) &&
			!types.Identical(parameterAt(declared, call, argument), parameterAt(actual, call, argument))
	}
	return false
}

// passesTypeOn reports whether the expression around an operand has the operand's type.
func (d *document) passesTypeOn(operand ast.Expr) bool {
	switch parent := d.parentOf(operand).(type) {
	case *ast.ParenExpr:
		return true
	case *ast.UnaryExpr:
		return parent.Op != token.AND && parent.Op != token.ARROW
	case *ast.BinaryExpr:
		if parent.Op == token.SHL || parent.Op == token.SHR {
			return parent.X == operand
		}
		return parent.Op.Precedence() > token.EQL.Precedence()
	case *ast.CallExpr:
		return parent.Fun != operand && d.infersResultFrom(parent, operand)
	}
	return false
}

// infersResultFrom reports whether a call's result takes its type from an argument, as with min, max or a generic
// function.
func (d *document) infersResultFrom(call *ast.CallExpr, argument ast.Expr) bool {
	callee, explicit := d.calleeOf(call)
	switch object := callee.(type) {
	case *types.Builtin:
		return object.Name() == "min" || object.Name() == "max"
	case *types.Func:
		results := object.Type().(*types.Signature).Results()
		if explicit > 0 || results.Len() != 1 {
			return false
		}
		_, isInferred := results.At(0).Type().(*types.TypeParam)
		return isInferred && types.Identical(d.unit.info.TypeOf(call), d.unit.info.TypeOf(argument))
	}
	return false
}

func (d *document) dropsRemainder(expr ast.Expr) bool {
	division, ok := expr.(*ast.BinaryExpr)
	if !ok || division.Op != token.QUO {
		return false
	}
	x, y := d.unit.info.Types[division.X], d.unit.info.Types[division.Y]
	if !hasInfo(x.Type, types.IsInteger) || !hasInfo(y.Type, types.IsInteger) {
		return false
	}
	if x.Value == nil || y.Value == nil || constant.Sign(y.Value) == 0 {
		return true
	}
	return constant.Sign(constant.BinaryOp(constant.ToInt(x.Value), token.REM, constant.ToInt(y.Value))) != 0
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func (d *document) parentOf(node ast.Node) ast.Node {
	if d.parents == nil {
		d.parents = map[ast.Node]ast.Node{}
		path := []ast.Node{nil}
		ast.Inspect(d.file, func(each ast.Node) bool {
			if each == nil {
				path = path[:len(path)-1]
				return true
			}
			d.parents[each] = path[len(path)-1]
			path = append(path, each)
			return true
		})
	}
	return d.parents[node]
}
