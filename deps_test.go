package caravan_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/caravan/caravan/"

// order says what may import what. In "a, b < c", c may import a and b, and all that they may; a and b may not import
// each other. A name covers the packages beneath it, unless a longer name does, and they may import each other. A name
// that ends in * is one such name for each folder there. FORMAT stands for solver/format/internal.
//
// Of other modules and the standard library, only NATS and HTTP are ordered.
const order = `
	solver/internal/schedule < solver/vrp < solver/internal/plan < solver/internal/search
	< solver/internal/build < solver/internal/improve < solver/internal/paper < solver < configs;

	internal/table, internal/spell, FORMAT/words < FORMAT/text, FORMAT/cell, FORMAT/phrase
	< FORMAT/table, FORMAT/jsonwalk < FORMAT/source;
	solver/vrp < FORMAT/source < FORMAT/problem < FORMAT/* < solver/format;
	HTTP, FORMAT/problem < FORMAT/roads < solver/format;

	solver/vrp < subjects;
	configs, subjects, solver/guide < actors/internal/warehouse < actors/internal/journal < actors;
	NATS, actors/internal/warehouse < actors/internal/* < actors < actors/jobs;

	actors/jobs, solver/format < bench < cmd;
	tools
`

// forTests reports whether a package is there for tests. It may import anything, and only its like may import it.
func forTests(pkg string) bool {
	return strings.HasSuffix(pkg, "test") || strings.HasPrefix(path.Base(pkg), "test")
}

// A ranking has, for each name, those that stand directly below it.
type ranking map[string][]string

func parseOrder(text string) ranking {
	r := ranking{}
	for chain := range strings.SplitSeq(strings.ReplaceAll(text, "FORMAT", "solver/format/internal"), ";") {
		var lower []string
		for step := range strings.SplitSeq(chain, "<") {
			names := strings.Fields(strings.ReplaceAll(step, ",", " "))
			for _, name := range names {
				r[name] = append(r[name], lower...)
			}
			lower = names
		}
	}
	return r
}

// place returns the name that covers a package, and the folder within which imports are free. No name covers the
// packages of an internal folder beneath it, but for cmd: each of those needs a place in the order.
func (r ranking) place(pkg string) (name, folder string) {
	for folder = pkg; folder != "."; folder = path.Dir(folder) {
		for _, name := range []string{folder, path.Dir(folder) + "/*"} {
			if _, known := r[name]; known {
				return name, folder
			}
		}
		if path.Base(folder) == "internal" && !strings.HasPrefix(folder, "cmd/") {
			break
		}
	}
	return "", ""
}

func (r ranking) above(high, low string) bool {
	return slices.ContainsFunc(r[high], func(next string) bool { return next == low || r.above(next, low) })
}

// allows takes a package of the module, and an import path.
func (r ranking) allows(pkg, imported string) bool {
	own, inModule := strings.CutPrefix(imported, module)
	name, folder := r.place(pkg)
	switch {
	case forTests(pkg):
		return true
	case strings.HasPrefix(imported, "github.com/nats-io/"):
		return r.above(name, "NATS")
	case strings.HasPrefix(imported, "net/http"):
		return r.above(name, "HTTP")
	case !inModule:
		return true
	}
	theirName, theirFolder := r.place(own)
	return !forTests(own) && (folder == theirFolder || r.above(name, theirName))
}

// sources returns the module's Go files, for every system, without the tests.
func sources(t *testing.T) (files []string) {
	err := filepath.WalkDir(".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata"):
			return filepath.SkipDir
		case strings.HasSuffix(file, ".go") && !strings.HasSuffix(file, "_test.go"):
			files = append(files, filepath.ToSlash(file))
		}
		return nil
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("found %d files: %v", len(files), err)
	}
	return files
}

func TestImportsKeepTheOrder(t *testing.T) {
	r := parseOrder(order)
	for _, file := range sources(t) {
		pkg := path.Dir(file)
		if name, _ := r.place(pkg); name == "" && !forTests(pkg) {
			t.Errorf("%s has no place in the order", file)
			continue
		}
		syntax, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range syntax.Imports {
			if imported, err := strconv.Unquote(spec.Path.Value); err != nil || !r.allows(pkg, imported) {
				t.Errorf("%s may not import %s", file, spec.Path.Value)
			}
		}
	}
}

func TestTheOrderForbidsWhatTheArchitectureDoes(t *testing.T) {
	r := parseOrder(order)
	for _, pair := range [][2]string{
		{"solver/vrp", module + "solver/internal/plan"},
		{"solver/guide", module + "solver/vrp"},
		{"solver/format/internal/sheet", module + "solver/format/internal/vroom/wire"},
		{"solver/format/internal/problem", module + "solver/format/internal/sheet"},
		{"solver/format/internal/vrplib", "net/http"},
		{"solver/format", module + "solver"},
		{"solver/internal/improve/ruin", "github.com/nats-io/nats.go"},
		{"solver/internal/improve/ruin", module + "subjects"},
		{"solver/internal/build/sweep", module + "solver/internal/paper/relaxed"},
		{"actors/internal/warehouse", "github.com/nats-io/nats.go"},
		{"actors", module + "solver/format"},
		{"cmd/caravan", module + "internal/testday"},
	} {
		if r.allows(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
