package main

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unsafe"
)

// A unit is a package that was type-checked with its function bodies, because a question is about it.
type unit struct {
	view   *view
	listed *listed
	// edited maps the open file's path to its text, if that differs from the overlay or the disk.
	edited   map[string]string
	runCgo   bool
	files    []*ast.File
	byPath   map[string]*ast.File
	pkg      *types.Package
	info     *types.Info
	problems []error
	// hasInvalidTypes is set if an error has left a type incomplete, in this package or in one that it depends on.
	hasInvalidTypes bool
	// importers caches packages that import this one, checked against it so that their types are identical to its own.
	importers map[*listed]*types.Package
	wanted    map[string]types.Type
	members   map[*types.Package]map[types.Object]string
	// diagnosed caches the result of diagnose.
	diagnosed *diagnosis
}

// unitsKept is how many checked packages are cached. Files come in path order, so a package and its two test variants
// suffice.
const unitsKept = 3

func (v *view) unitFor(p *listed, r request) *unit {
	saved, found := v.overlay[r.File]
	if !found {
		bytes, _ := os.ReadFile(r.File)
		saved = string(bytes)
	}
	var edited map[string]string
	isListed := p.has(r.File)
	if saved != r.Text || !isListed {
		edited = map[string]string{r.File: r.Text}
	}
	for _, u := range v.units {
		if u.listed == p && u.runCgo == r.RunCgo && reflect.DeepEqual(u.edited, edited) {
			return u
		}
	}
	paths := p.files()
	if !isListed {
		paths = append(paths, r.File)
	}
	u := &unit{view: v, listed: p, edited: edited, runCgo: r.RunCgo}
	u.check(paths)
	v.units = append([]*unit{u}, v.units[:min(len(v.units), unitsKept-1)]...)
	return u
}

func (u *unit) check(paths []string) {
	u.importers, u.wanted = map[*listed]*types.Package{}, map[string]types.Type{}
	u.members = map[*types.Package]map[types.Object]string{}
	u.files, u.problems = u.view.parse(paths, u.edited)
	u.byPath = map[string]*ast.File{}
	for _, file := range u.files {
		if source := u.view.fset.File(file.Package); source != nil {
			u.byPath[source.Name()] = file
		}
	}
	config := u.view.config(u.listed, u.view.checked, func(err error) { u.problems = append(u.problems, err) })
	if len(u.listed.CgoFiles) > 0 {
		if err := u.useCgo(config); err != nil {
			u.problems = append(u.problems, err)
		}
	}
	u.info = &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	u.pkg, _ = config.Check(u.listed.path(), u.view.fset, u.files, u.info)
	u.hasInvalidTypes = slices.ContainsFunc(u.pkg.Imports(), u.view.hasInvalidTypes) || (len(u.problems) > 0 && u.declaresInvalidType())
}

// useCgo adds the declarations that cgo makes for the C names in a package.
func (u *unit) useCgo(config *types.Config) error {
	// go/types can look C.name up among them, but has no exported switch for it.
	lookUp := reflect.ValueOf(config).Elem().FieldByName("go115UsesCgo")
	if !u.runCgo || !lookUp.IsValid() {
		return errors.New("it uses cgo, and the types of C's names are not known")
	}
	b := u.view.build
	packages, err := b.list("-compiled", "-json=CompiledGoFiles,Error", b.pattern(cmp.Or(b.Alone, u.listed.Dir)))
	if err != nil {
		return err
	}
	for _, p := range packages {
		// The files that cgo wrote are in the build cache, and its declarations come first.
		first := slices.IndexFunc(p.CompiledGoFiles, filepath.IsAbs)
		if first >= 0 {
			files, problems := u.view.parse(p.CompiledGoFiles[first:first+1], nil)
			u.files = append(u.files, files...)
			*(*bool)(unsafe.Pointer(lookUp.UnsafeAddr())) = true
			config.FakeImportC = false
			return errors.Join(problems...)
		}
		if p.Error != nil {
			return errors.New(p.Error.Err)
		}
	}
	return errors.New("cgo could not be run")
}

// problem returns the first error, in the package or its imports, that may leave answers missing, or "".
func (u *unit) problem() string {
	for _, err := range u.problems {
		if failure, ok := err.(types.Error); !ok || !failure.Soft {
			return oneLine(err.Error())
		}
	}
	return u.importedProblem()
}

// typeErrors returns the package's type errors and wrong test signatures, at positions that //line does not affect.
func (u *unit) typeErrors() (texts []string) {
	add := func(pos token.Pos, message string) {
		texts = append(texts, u.view.fset.PositionFor(pos, false).String()+": "+message)
	}
	for _, err := range u.diagnose().errors {
		add(err.Pos, err.Msg)
	}
	// The go command stops at a package's first wrong signature.
	for _, name := range u.pkg.Scope().Names() {
		function, isFunction := u.pkg.Scope().Lookup(name).(*types.Func)
		kind := testName.FindStringSubmatch(name)
		if !isFunction || kind == nil || name == "TestMain" || !strings.HasSuffix(u.view.fset.File(function.Pos()).Name(), "_test.go") {
			continue
		}
		signature, wanted := function.Type().(*types.Signature), "*testing."+kind[1][:1]
		if signature.Results().Len() > 0 || signature.Params().Len() != 1 || canonicalName(signature.Params().At(0).Type()) != wanted {
			add(function.Pos(), "wrong signature for "+name+", which must take a "+wanted+" and return nothing")
		}
	}
	return texts
}

// testName matches the names of the functions that go test runs with an argument.
var testName = regexp.MustCompile(`^(Test|Benchmark|Fuzz)(?:\P{Ll}|$)`)

func (u *unit) importedProblem() string {
	for _, each := range u.pkg.Imports() {
		if err := u.view.firstErrors[each]; err != nil {
			return oneLine(err.Error())
		}
	}
	return ""
}

func oneLine(text string) string {
	return strings.Join(strings.Fields(text), " ")
}

func (u *unit) declaresInvalidType() bool {
	for _, object := range u.info.Defs {
		// A failed assertion may declare an invalid type named _, which nothing can refer to.
		_, isType := object.(*types.TypeName)
		isType = isType && object.Name() != "_"
		if field, ok := object.(*types.Var); (isType || (ok && field.IsField())) && isInvalid(object.Type().Underlying()) {
			return true
		}
	}
	return false
}

// packageAt finds any package by its path, whether or not this one imports it.
func (u *unit) packageAt(path string) (*types.Package, error) {
	seen := []*types.Package{u.pkg}
	for i := 0; i < len(seen); i++ {
		if seen[i].Path() == path {
			return seen[i], nil
		}
		for _, each := range seen[i].Imports() {
			if !slices.Contains(seen, each) {
				seen = append(seen, each)
			}
		}
	}
	p, err := u.view.imported(u.listed, path)
	if err != nil {
		return nil, err
	}
	if !u.view.imports(p, u.pkg.Path(), map[*listed]bool{}) {
		return u.view.checkOnce(p, u.view.checked)
	}
	for _, each := range seen {
		if known := u.view.listed[each.Path()]; known != nil {
			u.importers[known] = each
		}
	}
	return u.view.checkOnce(p, u.importers)
}
