package main

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
)

// An assertion has no one spelling. It is whatever declares _ or assigns to it, and it is false if that does not compile.

type blanks struct {
	Failures []failure `json:"failures,omitempty"`
	// Problem is why some could not be judged.
	Problem string `json:"problem,omitempty"`
}

type failure struct {
	Start  int       `json:"start"`
	End    int       `json:"end"`
	Reason string    `json:"reason"`
	Values []operand `json:"values,omitempty"`
}

type operand struct {
	Text  string `json:"text"`
	Value string `json:"value"`
}

const maxOperands = 6

// judgeBlanks judges the declarations that have names too, if asked to, and then any other error is a problem.
func (d *document) judgeBlanks(withNamed bool) blanks {
	u := d.unit
	oversized := d.oversized(withNamed)
	if len(u.problems) == 0 && u.problem() == "" && len(oversized) == 0 {
		return blanks{}
	}
	var result blanks
	j := u.judge()
	if u.hasHoles || !j.isParsed {
		result.Problem = u.problem()
	}
	if !j.isParsed {
		return result
	}
	holders := holdersIn(d.file, withNamed)
	verdictOn := j.verdictOn
	if withNamed {
		verdictOn = j.oncePerCause(holders)
		result.Problem = cmp.Or(j.otherError(), result.Problem)
	}
	for _, holder := range holders {
		found := verdictOn(holder)
		if found.doubt == "" && found.reason == "" && oversized[holder.node] != "" {
			found = verdict{reason: oversized[holder.node], values: holder.operands(u.info)}
		}
		if found.doubt != "" {
			result.Problem = cmp.Or(result.Problem, found.doubt)
		}
		if found.reason != "" {
			span := d.spanOf(holder.node)
			result.Failures = append(result.Failures, failure{span[0], span[1], found.reason, found.values})
		}
	}
	return result
}

// A holder is a piece of code that gets a verdict of its own.
type holder struct {
	node ast.Node
	// inner has the holders directly inside it, in source order. What goes wrong in those is not its concern.
	inner []ast.Node
	// isNamed is set for a declaration that has no _, and is not inside code that has.
	isNamed bool
}

// holdersIn finds what declares or assigns _, and each statement inside such code, as in func _() { … }.
func holdersIn(file *ast.File, withNamed bool) []*holder {
	var all []*holder
	// A loop is judged by what it ranges over, and not by its body.
	ranged := map[ast.Node]bool{}
	var visit func(root ast.Node, outer *holder)
	visit = func(root ast.Node, outer *holder) {
		ast.Inspect(root, func(node ast.Node) bool {
			if loop, ok := node.(*ast.RangeStmt); ok && (isBlankTarget(loop.Key) || isBlankTarget(loop.Value)) {
				ranged[loop.X] = true
			}
			_, isStatement := node.(ast.Stmt)
			isInBlank := outer != nil && !outer.isNamed
			isOfBlank := holdsBlank(node) || ranged[node] || (isStatement && isInBlank)
			isNamed := withNamed && !isOfBlank && !isInBlank && isDeclaration(node)
			if node == root || !(isOfBlank || isNamed) {
				return true
			}
			if outer != nil {
				outer.inner = append(outer.inner, node)
			}
			own := &holder{node: node, isNamed: isNamed}
			all = append(all, own)
			visit(node, own)
			return false
		})
	}
	visit(file, nil)
	return all
}

func holdsBlank(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.ValueSpec:
		return slices.ContainsFunc(node.Names, isBlank)
	case *ast.Field:
		return slices.ContainsFunc(node.Names, isBlank)
	case *ast.TypeSpec:
		return isBlank(node.Name)
	case *ast.FuncDecl:
		return isBlank(node.Name)
	case *ast.AssignStmt:
		return slices.ContainsFunc(node.Lhs, isBlankTarget)
	}
	return false
}

func isBlankTarget(target ast.Expr) bool {
	name, _ := ast.Unparen(target).(*ast.Ident)
	return name != nil && isBlank(name)
}

func isBlank(name *ast.Ident) bool {
	return name.Name == "_"
}

// inspect visits the holder's own nodes.
func (h *holder) inspect(visit func(ast.Node) bool) {
	ast.Inspect(h.node, func(node ast.Node) bool {
		if node == nil {
			return false
		}
		at, _ := slices.BinarySearchFunc(h.inner, node, func(a, b ast.Node) int { return int(a.Pos() - b.Pos()) })
		isInner := at < len(h.inner) && h.inner[at] == node
		return !isInner && visit(node)
	})
}

// operands gives the named constants, sizes and lengths in a holder, with their values.
func (h *holder) operands(info *types.Info) []operand {
	var found []operand
	h.inspect(func(node ast.Node) bool {
		expr, _ := node.(ast.Expr)
		value := info.Types[expr].Value
		if value == nil || value.Kind() == constant.Unknown || !isOperand(expr, info) {
			return true
		}
		each := operand{Text: types.ExprString(expr), Value: value.String()}
		if len(found) < maxOperands && !slices.Contains(found, each) {
			found = append(found, each)
		}
		return false
	})
	return found
}

// isOperand tells a constant whose value a reader cannot see from arithmetic, a conversion or a literal.
func isOperand(expr ast.Expr, info *types.Info) bool {
	switch expr := expr.(type) {
	case *ast.Ident:
		// go/types keeps one value of iota for all the specs that repeat an expression.
		return !slices.Contains([]string{"true", "false", "iota"}, expr.Name)
	case *ast.SelectorExpr:
		return true
	case *ast.CallExpr:
		return !info.Types[expr.Fun].IsType()
	}
	return false
}

func (h *holder) hasLiteral() (found bool) {
	h.inspect(func(node ast.Node) bool {
		_, isLiteral := node.(*ast.BasicLit)
		found = found || isLiteral
		return !found
	})
	return found
}
