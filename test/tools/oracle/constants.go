package main

import (
	"go/ast"

	"golang.org/x/tools/go/packages"
)

// constants gives, for each file of some packages, go/types' verdict on each call, selector and operation:
// its bytes, and whether it is constant.
func constants(pattern string) any {
	mode := packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo | packages.NeedImports | packages.NeedDeps
	loaded, err := packages.Load(&packages.Config{Mode: mode}, pattern)
	if err != nil {
		return nil
	}
	files := map[string][][]any{}
	for _, pkg := range loaded {
		for expr, info := range pkg.TypesInfo.Types {
			switch expr.(type) {
			case *ast.CallExpr, *ast.SelectorExpr, *ast.BinaryExpr, *ast.UnaryExpr:
				start, end := pkg.Fset.PositionFor(expr.Pos(), false), pkg.Fset.PositionFor(expr.End(), false)
				if info.IsValue() {
					files[start.Filename] = append(files[start.Filename], []any{start.Offset, end.Offset, info.Value != nil})
				}
			}
		}
	}
	return files
}
