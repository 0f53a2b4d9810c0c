package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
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
	t = types.Default(types.Unalias(t))
	if basic, ok := t.(*types.Basic); ok {
		// byte and rune are other names for uint8 and int32.
		t = types.Typ[basic.Kind()]
	}
	span := d.spanOf(expr)
	r.Start, r.End, r.Type = span[0], span[1], types.TypeString(t, importPath)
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
	callee := call.Fun
	if selector, ok := callee.(*ast.SelectorExpr); ok {
		callee = selector.Sel
	}
	name, _ := callee.(*ast.Ident)
	switch object := d.unit.info.Uses[name].(type) {
	case *types.Builtin:
		return object.Name() == "min" || object.Name() == "max"
	case *types.Func:
		results := object.Type().(*types.Signature).Results()
		if results.Len() != 1 {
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
