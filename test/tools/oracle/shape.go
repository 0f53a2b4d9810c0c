package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
)

// shape describes a file's tree without its parentheses, positions and layout, and lists its comments.
// A directive is listed with the first name of the declaration that it applies to.
func shape(text string) any {
	file, err := parser.ParseFile(token.NewFileSet(), "text.go", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	var tree strings.Builder
	var closers []string
	ast.Inspect(file, func(node ast.Node) bool {
		detail := ""
		switch node := node.(type) {
		case nil:
			tree.WriteString(closers[len(closers)-1])
			closers = closers[:len(closers)-1]
			return true
		case *ast.CommentGroup, *ast.EmptyStmt:
			return false
		case *ast.ParenExpr:
			closers = append(closers, "")
			return true
		case *ast.Ident:
			detail = node.Name
		case *ast.BasicLit:
			detail = node.Value
		case *ast.BinaryExpr:
			detail = node.Op.String()
		case *ast.UnaryExpr:
			detail = node.Op.String()
		case *ast.ChanType:
			detail = fmt.Sprint(node.Dir)
		}
		fmt.Fprintf(&tree, "(%s %s", strings.TrimPrefix(fmt.Sprintf("%T", node), "*ast."), detail)
		closers = append(closers, ")")
		return true
	})

	comments := []string{}
	for _, group := range file.Comments {
		for _, comment := range group.List {
			comments = append(comments, comment.Text+ownerOf(comment, file))
		}
	}
	return map[string]any{"tree": tree.String(), "comments": comments}
}

func ownerOf(comment *ast.Comment, file *ast.File) string {
	for node := range ast.Preorder(file) {
		if name, ok := node.(*ast.Ident); ok && name.Pos() > comment.End() && strings.HasPrefix(comment.Text, "//go:") {
			return " on " + name.Name
		}
	}
	return ""
}
