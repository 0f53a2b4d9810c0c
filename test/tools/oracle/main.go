// Oracle answers with Go's own parsers, for tests to hold the project's against.
// It reads a JSON list of texts and writes a list of answers, with null for a text that Go rejects.
package main

import (
	"encoding/json"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/scanner"
	"go/token"
	"log"
	"os"
	"strconv"
	"strings"

	"golang.org/x/mod/modfile"
)

func main() {
	ask := map[string]func(string) any{
		"constraint": truthTable, "modfile": directives, "tokens": tokens, "outline": outline, "unquote": unquote,
		"constants": constants, "judge": judge, "shape": shape, "expressions": expressions, "expressionsOfText": expressionsOfText,
		"typeSpans": typeSpans,
	}[os.Args[1]]
	var texts []string
	if err := json.NewDecoder(os.Stdin).Decode(&texts); err != nil {
		log.Fatal(err)
	}
	answers := make([]any, len(texts))
	for i, text := range texts {
		answers[i] = ask(text)
	}
	if err := json.NewEncoder(os.Stdout).Encode(answers); err != nil {
		log.Fatal(err)
	}
}

// truthTable evaluates a line for every set of the tags a, b and c.
func truthTable(line string) any {
	expr, err := constraint.Parse(line)
	if err != nil {
		return nil
	}
	var table []bool
	for _, set := range []string{"", "a", "b", "c", "ab", "ac", "bc", "abc"} {
		table = append(table, expr.Eval(func(tag string) bool { return len(tag) == 1 && strings.Contains(set, tag) }))
	}
	return table
}

func directives(text string) any {
	file, err := modfile.Parse("go.mod", []byte(text), nil)
	if err != nil {
		return nil
	}
	found := [][]string{}
	if file.Module != nil {
		found = append(found, []string{file.Module.Mod.Path})
	}
	for _, r := range file.Require {
		found = append(found, []string{r.Mod.Path, r.Mod.Version})
	}
	for _, r := range file.Replace {
		found = append(found, []string{r.Old.Path, r.Old.Version, r.New.Path, r.New.Version})
	}
	return found
}

func tokens(text string) any {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	found := []string{}
	for {
		_, kind, literal := s.Scan()
		switch {
		case s.ErrorCount > 0:
			return nil
		case kind == token.EOF:
			return found
		case kind.IsLiteral():
			found = append(found, literal)
		default:
			found = append(found, kind.String())
		}
	}
}

// outline describes a file: its package and imports, and each declaration's keyword, bytes and names.
func outline(path string) any {
	set := token.NewFileSet()
	file, err := parser.ParseFile(set, path, nil, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	imports, declarations := []string{}, [][]any{}
	for _, spec := range file.Imports {
		imports = append(imports, unquote(spec.Path.Value).(string))
	}
	for _, decl := range file.Decls {
		keyword, names := "func", []string{}
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				names = append(names, decl.Name.Name)
			}
		case *ast.GenDecl:
			keyword = decl.Tok.String()
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					names = append(names, spec.Name.Name)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						names = append(names, name.Name)
					}
				}
			}
		}
		declarations = append(declarations, []any{keyword, set.Position(decl.Pos()).Offset, set.Position(decl.End()).Offset, names})
	}
	return []any{file.Name.Name, ast.IsGenerated(file), imports, declarations}
}

func unquote(literal string) any {
	if text, err := strconv.Unquote(literal); err == nil {
		return text
	}
	return nil
}
