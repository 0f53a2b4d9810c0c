package main

import "golang.org/x/tools/go/packages"

// typeSpans gives, for each file of some packages, the bytes of each expression that go/types takes for a type.
func typeSpans(pattern string) any {
	mode := packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo | packages.NeedImports | packages.NeedDeps
	loaded, err := packages.Load(&packages.Config{Mode: mode}, pattern)
	if err != nil {
		return nil
	}
	files := map[string][][2]int{}
	for _, pkg := range loaded {
		for expr, info := range pkg.TypesInfo.Types {
			if info.IsType() && expr.Pos().IsValid() {
				start := pkg.Fset.PositionFor(expr.Pos(), false)
				end := pkg.Fset.PositionFor(expr.End(), false)
				files[start.Filename] = append(files[start.Filename], [2]int{start.Offset, end.Offset})
			}
		}
	}
	return files
}
