package main

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
)

// judge type-checks a file. For the argument of each call of probe it gives the line, and whether it is constant.
// A line with any error is left out, since the proof assumes that code compiles.
func judge(text string) any {
	set := token.NewFileSet()
	file, err := parser.ParseFile(set, "text.go", text, parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	failed := map[int]bool{}
	config := types.Config{Importer: importer.Default(), Error: func(err error) {
		failed[set.Position(err.(types.Error).Pos).Line] = true
	}}
	info := types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config.Check("p", set, []*ast.File{file}, &info)
	verdicts := map[int]bool{}
	for node := range ast.Preorder(file) {
		if call, ok := node.(*ast.CallExpr); ok && types.ExprString(call.Fun) == "probe" {
			line := set.Position(call.Pos()).Line
			if recorded, found := info.Types[call.Args[0]]; found && !failed[line] {
				verdicts[line] = recorded.Value != nil
			}
		}
	}
	return verdicts
}
