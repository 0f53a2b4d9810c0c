package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A view holds the packages of one build configuration. Dependencies are checked once, without their function bodies.
type view struct {
	build   build
	overlay map[string]string
	fset    *token.FileSet
	listed  map[string]*listed
	inDir   map[string][]*listed
	// asked is the set of folders that were listed with their tests.
	asked   map[string]bool
	checked map[*listed]*types.Package
	// origins maps each checked dependency to what `go list` said about it.
	origins map[*types.Package]*listed
	// firstErrors maps each broken dependency to the first error in its declarations.
	firstErrors map[*types.Package]error
	invalid     map[*types.Package]bool
	units       []*unit
}

// foldersListedSingly is how many folders get a `go list` each, at 0.1 s, before one call lists the whole module.
const foldersListedSingly = 8

func newView(b build, overlay map[string]string) *view {
	return &view{
		build: b, overlay: overlay, fset: token.NewFileSet(),
		listed: map[string]*listed{}, inDir: map[string][]*listed{}, asked: map[string]bool{},
		checked: map[*listed]*types.Package{}, origins: map[*types.Package]*listed{},
		firstErrors: map[*types.Package]error{}, invalid: map[*types.Package]bool{},
	}
}

func (v *view) list(args ...string) ([]*listed, error) {
	packages, err := v.build.list(append([]string{"-deps", "-json=" + fields}, args...)...)
	for _, p := range packages {
		if v.listed[p.ImportPath] == nil {
			v.listed[p.ImportPath] = p
			v.inDir[p.Dir] = append(v.inDir[p.Dir], p)
		}
	}
	return packages, err
}

// packageOf finds the package, or the test variant, that a file belongs to or would if it were saved.
func (v *view) packageOf(file, name, path string) (*listed, error) {
	dir := filepath.Dir(file)
	alone := &listed{ImportPath: cmp.Or(path, name), Name: name, Dir: dir}
	if v.build.IsLoose {
		return alone, nil
	}
	if len(v.asked) == foldersListedSingly && v.build.Env["GO111MODULE"] != "off" {
		v.asked[""] = true
		// If this fails, the folder's own listing below says why.
		all, _ := v.list("-test", "./...")
		lastFailure = nil
		for _, p := range all {
			if p.isOwnTest() {
				v.asked[p.Dir] = true
			}
		}
	}
	isTest := strings.HasSuffix(file, "_test.go")
	isKnown := v.asked[dir] || (v.asked[""] && !isTest && v.inDir[dir] != nil)
	if !isKnown {
		if _, err := v.list("-test", v.build.pattern(cmp.Or(v.build.Alone, dir))); err != nil {
			return nil, err
		}
		v.asked[dir] = true
	}
	var plain *listed
	for _, p := range v.inDir[dir] {
		if isTest && p.isOwnTest() && p.Name == name {
			return p, nil
		}
		if p.ForTest == "" && !(p.Name == "main" && strings.HasSuffix(p.ImportPath, ".test")) {
			plain = p
		}
	}
	switch {
	case plain == nil || strings.HasPrefix(plain.ImportPath, ".") || (plain.Name != name && plain.Name != "" && !isTest):
		return alone, nil
	case plain.Name != name && isTest:
		return &listed{ImportPath: plain.ImportPath + "_test", Name: name, Dir: dir, Module: plain.Module}, nil
	}
	return plain, nil
}

// imported returns the package that an import path means in from. It runs `go list` for one that an edit has added.
func (v *view) imported(from *listed, path string) (*listed, error) {
	id := cmp.Or(from.ImportMap[path], path)
	isPattern := strings.Contains(id, "...") || slices.Contains([]string{"all", "std", "cmd", "tool", "work"}, id)
	if v.listed[id] == nil && !isPattern {
		if _, err := v.list("--", id); err != nil {
			return nil, err
		}
	}
	p := v.listed[id]
	if p == nil {
		return nil, fmt.Errorf("no package %q", path)
	}
	if len(p.files()) == 0 && p.Error != nil {
		return nil, errors.New(p.Error.Err)
	}
	return p, nil
}

// imports reports whether a package depends on the one at a path.
func (v *view) imports(p *listed, path string, seen map[*listed]bool) bool {
	if p == nil || seen[p] {
		return false
	}
	seen[p] = true
	return slices.ContainsFunc(p.Imports, func(id string) bool { return id == path || v.imports(v.listed[id], path, seen) })
}

// checkOnce type-checks a package and its dependencies, using and filling the cache in checked.
func (v *view) checkOnce(p *listed, checked map[*listed]*types.Package) (*types.Package, error) {
	if _, started := checked[p]; !started {
		checked[p] = nil
		checked[p] = v.declarations(p, checked)
	}
	if checked[p] == nil {
		return nil, errors.New("import cycle")
	}
	return checked[p], nil
}

// declarations type-checks a package without its function bodies, which is all that its importers need.
func (v *view) declarations(p *listed, checked map[*listed]*types.Package) *types.Package {
	if p.ImportPath == "unsafe" {
		return types.Unsafe
	}
	files, problems := v.parse(p.files(), nil)
	config := v.config(p, checked, func(err error) {
		// With no bodies, an import can seem unused, which is a soft error.
		if failure, ok := err.(types.Error); !ok || !failure.Soft {
			problems = append(problems, err)
		}
	})
	config.IgnoreFuncBodies = true
	pkg, _ := config.Check(p.path(), v.fset, files, nil)
	v.origins[pkg] = p
	for _, each := range pkg.Imports() {
		if err := v.firstErrors[each]; err != nil {
			problems = append(problems, err)
		}
	}
	if len(problems) > 0 {
		v.firstErrors[pkg] = problems[0]
		v.invalid[pkg] = slices.ContainsFunc(pkg.Imports(), v.hasInvalidTypes) || exportsInvalidType(pkg)
	}
	return pkg
}

// hasInvalidTypes reports whether an error has left a type incomplete in a dependency, or in one of its own.
func (v *view) hasInvalidTypes(pkg *types.Package) bool {
	return v.invalid[pkg]
}

func exportsInvalidType(pkg *types.Package) bool {
	return slices.ContainsFunc(pkg.Scope().Names(), func(name string) bool {
		object, isType := pkg.Scope().Lookup(name).(*types.TypeName)
		return isType && isInvalid(object.Type().Underlying())
	})
}

type importerFunc func(string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

func (v *view) config(p *listed, checked map[*listed]*types.Package, report func(error)) *types.Config {
	config := &types.Config{
		Sizes:       types.SizesFor("gc", v.build.Env["GOARCH"]),
		FakeImportC: true,
		Error:       report,
		Importer: importerFunc(func(path string) (*types.Package, error) {
			imported, err := v.imported(p, path)
			if err != nil {
				return nil, err
			}
			return v.checkOnce(imported, checked)
		}),
	}
	if p.Module != nil && p.Module.GoVersion != "" {
		config.GoVersion = "go" + p.Module.GoVersion
	}
	return config
}

// parse parses files in parallel. It takes each text from edited, or else from the overlay, or else from the disk.
func (v *view) parse(paths []string, edited map[string]string) ([]*ast.File, []error) {
	files, errs := make([]*ast.File, len(paths)), make([]error, len(paths))
	var group sync.WaitGroup
	for i, path := range paths {
		group.Add(1)
		go func() {
			defer group.Done()
			var source any
			if text := cmp.Or(edited[path], v.overlay[path]); text != "" {
				source = text
			}
			files[i], errs[i] = parser.ParseFile(v.fset, path, source, parser.SkipObjectResolution)
		}()
	}
	group.Wait()
	return slices.DeleteFunc(files, func(file *ast.File) bool { return file == nil }),
		slices.DeleteFunc(errs, func(err error) bool { return err == nil })
}

// folders maps the import path of each listed package to its folder.
func (v *view) folders() map[string]string {
	folders := map[string]string{}
	for _, p := range v.listed {
		if p.ForTest == "" && p.Dir != "" {
			folders[p.ImportPath] = p.Dir
		}
	}
	return folders
}
