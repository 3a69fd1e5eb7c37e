//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const repository = "../.."

// A block is a piece of fenced code in the manual.
type block struct {
	language, code string
}

var fence = regexp.MustCompile("(?ms)^ *```([^\n]*)\n(.*?)^ *```$")

// manual returns the text of each page, by its path in the repository.
func manual(t *testing.T) map[string]string {
	pages := map[string]string{}
	for _, path := range sourceFiles(t) {
		if filepath.Ext(path) == ".md" {
			pages[path] = readFile(t, repository, path)
		}
	}
	if pages["docs/cli.md"] == "" {
		t.Fatal("the manual was not found")
	}
	return pages
}

func blocksOf(page string) (blocks []block) {
	for _, match := range fence.FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, block{match[1], match[2]})
	}
	return blocks
}

// sourceFiles lists the repository, less what is hidden or built.
func sourceFiles(t *testing.T) (paths []string) {
	err := fs.WalkDir(os.DirFS(repository), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
			return err
		case entry.IsDir() && (entry.Name()[0] == '.' || path == "bin" || path == "dist"):
			return fs.SkipDir
		case entry.Type().IsRegular() && path != "caravan":
			paths = append(paths, path)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// hurried stands in for caravan, and cuts every search short. Of a flag given twice, the last counts.
const hurried = `#!/bin/sh
case $1 in
solve) exec %[1]q "$@" --time 1s --stall 200ms;;
bench) exec %[1]q "$@" --time 100ms;;
*) exec %[1]q "$@";;
esac
`

// Each page's sh blocks run in order, as one script, in a copy of the repository.
func TestEveryCommandInTheManualRuns(t *testing.T) {
	t.Parallel()
	needs(t, "bash")
	program, _ := exec.LookPath("caravan")
	bin := t.TempDir()
	writeFile(t, filepath.Join(bin, "caravan"), fmt.Sprintf(hurried, program))
	for name, page := range manual(t) {
		var script strings.Builder
		for _, block := range blocksOf(page) {
			if block.language == "sh" {
				script.WriteString(block.code)
			}
		}
		if script.Len() == 0 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// Building with the profile would compile every dependency once more.
			start(t, copyOfRepository(t), "PATH="+bin+":"+os.Getenv("PATH"), "GOBIN="+t.TempDir(), "GOFLAGS=-pgo=off",
				"bash", "-exo", "pipefail", "-c", `trap 'kill $(jobs -p) 2>/dev/null || true' EXIT;`+script.String()).exits(0)
		})
	}
}

func copyOfRepository(t *testing.T) string {
	folder := filepath.Join(t.TempDir(), "caravan")
	for _, path := range sourceFiles(t) {
		if err := os.MkdirAll(filepath.Join(folder, filepath.Dir(path)), 0o700); err != nil {
			t.Fatal(err)
		}
		writeFile(t, filepath.Join(folder, path), readFile(t, repository, path))
	}
	return folder
}

var (
	caravanCommand = regexp.MustCompile(`(?m)(?:^|[ /])caravan ((?:solve|check|worker|replay|bench|serve) [^#|<>&;\n]*)`)
	taskCommand    = regexp.MustCompile(`(?m)(?:^|task\.mod )task ([a-z][a-z:-]*)`)
)

// A block marked "sh skip" needs other hosts, or would not end. What it names must exist all the same.
func TestCommandsThatCannotRunHereHaveRealFlagsAndTasks(t *testing.T) {
	t.Parallel()
	texts := map[string]string{}
	for name, page := range manual(t) {
		for _, block := range blocksOf(page) {
			if block.language == "sh skip" {
				texts[name] += strings.ReplaceAll(block.code, "\\\n", "")
			}
		}
	}
	for _, command := range new(app).rootCommand().Commands() {
		texts["the help of "+command.Name()] = command.Example
	}
	tasks := readFile(t, repository, "Taskfile.yml")
	for name, text := range texts {
		for _, match := range caravanCommand.FindAllStringSubmatch(text, -1) {
			command, args, _ := new(app).rootCommand().Find(strings.Fields(match[1]))
			if err := command.ParseFlags(args); err != nil {
				t.Errorf("%s: caravan %s: %v", name, match[1], err)
			}
		}
		for _, match := range taskCommand.FindAllStringSubmatch(text, -1) {
			if !strings.Contains(tasks, "\n  "+match[1]+":\n") {
				t.Errorf("%s: there is no task %q", name, match[1])
			}
		}
	}
}

func TestEveryGoSnippetIsAnExcerptOfTheSource(t *testing.T) {
	t.Parallel()
	unindented := func(code string) string { return regexp.MustCompile(`(?m)^[ \t]+`).ReplaceAllString(code, "") }
	var sources []string
	for _, path := range sourceFiles(t) {
		if filepath.Ext(path) == ".go" {
			sources = append(sources, unindented(readFile(t, repository, path)))
		}
	}
	for name, page := range manual(t) {
		for _, block := range blocksOf(page) {
			code := unindented(block.code)
			hasCode := func(source string) bool { return strings.Contains(source, code) }
			if block.language == "go" && !slices.ContainsFunc(sources, hasCode) {
				t.Errorf("%s has a snippet that no Go file has:\n%s", name, block.code)
			}
			if slices.Contains([]string{"bash", "shell", "console", "golang"}, block.language) {
				t.Errorf("%s has a block marked %q, which no test would look at", name, block.language)
			}
		}
	}
}

func TestEveryLinkInTheManualLeadsToAFile(t *testing.T) {
	t.Parallel()
	for name, page := range manual(t) {
		prose := fence.ReplaceAllString(page, "")
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(repository, filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s links to %s, which does not exist", name, link[1])
			}
		}
	}
}

func TestTheManualHasEveryFlag(t *testing.T) {
	t.Parallel()
	var page string
	for _, name := range []string{"cli", "cluster", "service", "vroom"} {
		page += readFile(t, repository, "docs/"+name+".md")
	}
	root := new(app).rootCommand()
	for _, command := range append(root.Commands(), root) {
		command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile("--" + flag.Name + "[ `]").MatchString(page) {
				t.Errorf("the manual lacks --%s of %s", flag.Name, command.Name())
			}
		})
	}
}
