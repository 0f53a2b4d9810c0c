package main

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
)

// A blanks value lists the assertions of a file that do not compile. Any code that declares _ or assigns to it counts
// as an assertion, since there is no one way to write one.
type blanks struct {
	Failures []failure `json:"failures,omitempty"`
	// Problem is the error that kept some assertions from being checked.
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

// failedAssertions returns the file's assertions that do not compile. With withNamed it also checks named declarations,
// and reports any error that is left unexplained as the Problem.
func (d *document) failedAssertions(withNamed bool) blanks {
	u := d.unit
	oversized := d.oversized(withNamed)
	if len(u.problems) == 0 && u.problem() == "" && len(oversized) == 0 {
		return blanks{}
	}
	var result blanks
	diag := u.diagnose()
	if u.hasInvalidTypes || !diag.isParsed {
		result.Problem = u.problem()
	}
	if !diag.isParsed {
		return result
	}
	candidates := candidatesIn(d.file, withNamed)
	verdictOn := diag.verdictOn
	if withNamed {
		verdictOn = diag.oncePerCause(candidates)
		result.Problem = cmp.Or(diag.otherError(), result.Problem)
	}
	for _, candidate := range candidates {
		found := verdictOn(candidate)
		if found.unknown == "" && found.reason == "" && oversized[candidate.node] != "" {
			found = verdict{reason: oversized[candidate.node], values: candidate.operands(u.info)}
		}
		if found.unknown != "" {
			result.Problem = cmp.Or(result.Problem, found.unknown)
		}
		if found.reason != "" {
			span := d.spanOf(candidate.node)
			result.Failures = append(result.Failures, failure{span[0], span[1], found.reason, found.values})
		}
	}
	return result
}

// A candidate is a declaration or statement that may be an assertion, and is checked on its own.
type candidate struct {
	node ast.Node
	// inner lists the candidates directly inside this one, in source order. Their errors are not counted here.
	inner []ast.Node
	// isNamed is set for a declaration that has no _, and is not inside code that has one.
	isNamed bool
}

// candidatesIn returns the code that declares or assigns _, and each statement inside such code, as in func _() { … }.
func candidatesIn(file *ast.File, withNamed bool) []*candidate {
	var all []*candidate
	// In for _ = range x, only x is the assertion, and not the loop's body.
	ranged := map[ast.Node]bool{}
	var visit func(root ast.Node, outer *candidate)
	visit = func(root ast.Node, outer *candidate) {
		ast.Inspect(root, func(node ast.Node) bool {
			if loop, ok := node.(*ast.RangeStmt); ok && (isBlankTarget(loop.Key) || isBlankTarget(loop.Value)) {
				ranged[loop.X] = true
			}
			_, isStatement := node.(ast.Stmt)
			isInBlank := outer != nil && !outer.isNamed
			isOfBlank := declaresOrAssignsBlank(node) || ranged[node] || (isStatement && isInBlank)
			isNamed := withNamed && !isOfBlank && !isInBlank && isDeclaration(node)
			if node == root || !(isOfBlank || isNamed) {
				return true
			}
			if outer != nil {
				outer.inner = append(outer.inner, node)
			}
			own := &candidate{node: node, isNamed: isNamed}
			all = append(all, own)
			visit(node, own)
			return false
		})
	}
	visit(file, nil)
	return all
}

func declaresOrAssignsBlank(node ast.Node) bool {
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

// inspect visits the candidate's nodes, except those of the candidates inside it.
func (c *candidate) inspect(visit func(ast.Node) bool) {
	ast.Inspect(c.node, func(node ast.Node) bool {
		if node == nil {
			return false
		}
		at, _ := slices.BinarySearchFunc(c.inner, node, func(a, b ast.Node) int { return int(a.Pos() - b.Pos()) })
		isInner := at < len(c.inner) && c.inner[at] == node
		return !isInner && visit(node)
	})
}

// operands returns the named constants, sizes and lengths in a candidate, with their values, for a message.
func (c *candidate) operands(info *types.Info) []operand {
	var found []operand
	c.inspect(func(node ast.Node) bool {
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

// isOperand reports whether a constant expression hides its value from a reader, as a name or unsafe.Sizeof(x) does.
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

func (c *candidate) hasLiteral() (found bool) {
	c.inspect(func(node ast.Node) bool {
		_, isLiteral := node.(*ast.BasicLit)
		found = found || isLiteral
		return !found
	})
	return found
}
