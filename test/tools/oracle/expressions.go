package main

import (
	"go/ast"
	"go/parser"
	"go/token"
)

// expressions lists a file's calls and its unary, binary, index and selector expressions, each with its bytes.
func expressions(path string) any {
	return expressionsIn(path, nil)
}

// expressionsOfText is expressions for a file's content.
func expressionsOfText(text string) any {
	return expressionsIn("text.go", text)
}

func expressionsIn(path string, text any) any {
	set := token.NewFileSet()
	file, err := parser.ParseFile(set, path, text, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	found := [][]any{}
	// The tool has no node for the star of an embedded field, or for the bars of a union.
	skipped := map[ast.Node]bool{}
	for node := range ast.Preorder(file) {
		kind := ""
		switch node := node.(type) {
		case *ast.StructType:
			for _, field := range node.Fields.List {
				_, isPointer := field.Type.(*ast.StarExpr)
				skipped[field.Type] = isPointer && field.Names == nil
			}
		case *ast.InterfaceType:
			skipUnions(node.Methods, skipped)
		case *ast.FuncType:
			skipUnions(node.TypeParams, skipped)
		case *ast.TypeSpec:
			skipUnions(node.TypeParams, skipped)
		case *ast.CallExpr:
			kind = "call"
		case *ast.UnaryExpr, *ast.StarExpr:
			kind = "unary"
		case *ast.BinaryExpr:
			kind = "binary"
		case *ast.IndexExpr, *ast.IndexListExpr:
			kind = "index"
		case *ast.SelectorExpr:
			kind = "selector"
		}
		if kind != "" && !skipped[node] {
			found = append(found, []any{kind, set.File(file.FileStart).Offset(node.Pos()), set.File(file.FileStart).Offset(node.End())})
		}
	}
	return found
}

func skipUnions(list *ast.FieldList, skipped map[ast.Node]bool) {
	if list == nil {
		return
	}
	for _, field := range list.List {
		for union, ok := field.Type.(*ast.BinaryExpr); ok; union, ok = union.X.(*ast.BinaryExpr) {
			skipped[union] = true
		}
	}
}
