//go:build unix

package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// recipes has, for each plan of docs/recipes.md, patterns that its [outline] must match.
var recipes = map[string][]string{
	"shipments": {`Clinic\(pick up for Lab\) Lab\(deliver from Clinic\)`, `Joiner\(pick up for Site\).* Site\(`},
	"lunch":     {` \(break of 30 min\) `},
	"rest":      {`\(rest of 15 min\).*\(rest of 15 min\)`},
	"reload":    {`^Ann: Depot( \w+){2,4} Depot\(reload for trip 2\)( \w+){2,4} Depot$`},
	"release":   {`^Ann: Depot Bakery Depot\(reload for trip 2\) Cafe Depot$`},
	"late":      {`^: Depot Bakery Hotel\(late 15\) Depot$`},
	"overtime":  {`Depot\(overtime 1\.\d+\)$`},
	"locks":     {`(?m)^Ann: Depot Dairy Depot$`, `(?m)^Bob: Depot Bakery Grocer Cafe Depot$`},
	"fair":      {`(?m)^Ann: Depot( \w+){3} Depot$`, `(?m)^Bob: Depot( \w+){3} Depot$`},
	"order":     {`(?m)^(Ann|Bob): Depot \w+ .*Inn `, `(?m)^(Ann|Bob): Depot( \w+){3} Depot$`},
	"breakdown": {`^Ann: Depot( \w+){6} Depot$`},
	"first":     {`^: Depot Dairy \w+ \w+ Cafe Depot$`},
	"together":  {`Depot (Bakery Grocer|Grocer Bakery) Depot`},
	"either":    {`^: Depot (Bakery Locker|Locker Bakery) Depot$`},
	"apart":     {`Depot Laundry Depot`},
	"returns":   {`^: Depot \w+ \w+ Brewery Depot$`},
}

func TestEachRecipeDoesWhatItSays(t *testing.T) {
	t.Parallel()
	needs(t, "bash")
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(repository, "configs/example/recipes"))); err != nil {
		t.Fatal(err)
	}
	var script string
	for _, block := range blocksOf(readFile(t, repository, "docs/recipes.md"))[1:] { // the first goes to the folder
		script += strings.ReplaceAll(block.code, "--time 1s", "--iterations 2000 --threads 1")
	}
	if run := start(t, folder, "bash", "-ec", script).exits(0); strings.Contains(run.output(), "warning") {
		t.Errorf("a recipe is warned of:\n%s", run.output())
	}
	if plans := strings.Count(script, "-o plan-"); plans != len(recipes) {
		t.Errorf("the page makes %d plans, and %d are tested", plans, len(recipes))
	}
	for name, patterns := range recipes {
		got := outline(t, readFile(t, folder, "plan-"+name+".csv"))
		for _, pattern := range patterns {
			if !regexp.MustCompile(pattern).MatchString(got) {
				t.Errorf("%s does not match %s:\n%s", name, pattern, got)
			}
		}
	}
}

// outline gives a line for each route of some sheets: its vehicle, then its ids, with what else their rows tell.
func outline(t *testing.T, sheets string) string {
	rows, err := csv.NewReader(strings.NewReader(sheets)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for i, row := range rows[1:] {
		cell := func(heading string) string { return append([]string{""}, row...)[slices.Index(rows[0], heading)+1] }
		if row[0] != rows[i][0] {
			text.WriteString("\n" + cell("vehicle") + ":")
		}
		text.WriteString(" " + cell("id"))
		for _, heading := range []string{"task", "late", "overtime"} {
			if cell(heading) != "" {
				text.WriteString("(" + strings.TrimPrefix(heading+" ", "task ") + cell(heading) + ")")
			}
		}
	}
	return strings.TrimSpace(text.String())
}
