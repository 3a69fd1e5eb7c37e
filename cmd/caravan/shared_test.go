package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// shared returns a path in the folder of test data that may lie beside the repository.
func shared(t *testing.T, path string) string {
	t.Helper()
	path, _ = filepath.Abs(filepath.Join("../../../shared", path))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the test data is absent: %v", err)
	}
	return path
}

func needs(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("this test needs %s", program)
	}
}

// expectedRows reads a folder's expected.csv. Each row gives its cell under a heading.
func expectedRows(t *testing.T, folder string) (cells []func(column string) string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readFile(t, folder, "expected.csv"))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, func(column string) string { return row[slices.Index(rows[0], column)] })
	}
	return cells
}

func TestAwkwardInputsGetTheirExpectedAnswers(t *testing.T) {
	t.Parallel()
	inputs := shared(t, "inputs")
	for _, cell := range expectedRows(t, inputs) {
		t.Run(cell("file"), func(t *testing.T) {
			t.Parallel()
			plan := filepath.Join(t.TempDir(), "plan.json")
			line := fmt.Sprintf("solve %s %s --iterations 40000 --threads 1 -o", cell("file"), cell("flags"))
			code, _ := strconv.Atoi(cell("exit"))
			solve := caravan(t, inputs, line, plan).exits(code)
			if !strings.Contains(solve.output(), cell("message_has")) {
				t.Errorf("the message lacks %q", cell("message_has"))
			}
			if code == exitBadInput {
				return
			}
			want := fmt.Sprint(cell("unserved"), " ", cell("vehicles"), " ", cell("distance"))
			if got := totalsOfJSON(t, plan); got != want {
				t.Errorf("unserved, vehicles and distance are %s, want %s", got, want)
			}
			caravan(t, inputs, "check "+cell("file")+" "+cell("flags"), plan).exits(code)
		})
	}
}

func TestTablesAsPeopleTypeThemAreReadRightlyOrWithAWord(t *testing.T) {
	t.Parallel()
	sheets := shared(t, "cases/sheets")
	for _, cell := range expectedRows(t, sheets) {
		t.Run(cell("file"), func(t *testing.T) {
			t.Parallel()
			plan := filepath.Join(t.TempDir(), "plan.json")
			solve := caravan(t, sheets, fmt.Sprintf("solve %s %s -q --iterations 2000 -o", cell("file"), cell("flags")), plan)
			if cell("exit") == "told" {
				solve.exitCode()
				if said := solve.stderr.String(); !strings.Contains(said, cell("message_has")) {
					t.Errorf("%q lacks %q", said, cell("message_has"))
				}
				return
			}
			code, _ := strconv.Atoi(cell("exit"))
			solve.exits(code)
			distance, _ := strconv.ParseFloat(cell("distance"), 64)
			want := fmt.Sprintf("%s %s %.2f", cell("unserved"), cell("vehicles"), distance)
			if got := totalsOfJSON(t, plan); got != want {
				t.Errorf("unserved, vehicles and distance are %s, want %s", got, want)
			}
		})
	}
}

func totalsOfJSON(t *testing.T, path string) string {
	var plan struct {
		Vehicles int
		Distance float64
		Unserved []struct{ ID, Reason string }
	}
	if err := json.Unmarshal([]byte(readFile(t, path)), &plan); err != nil {
		t.Fatal(err)
	}
	for _, stop := range plan.Unserved {
		if stop.ID == "" || stop.Reason == "" {
			t.Errorf("an unserved stop lacks its id or its reason: %+v", stop)
		}
	}
	return fmt.Sprintf("%d %d %.2f", len(plan.Unserved), plan.Vehicles, plan.Distance)
}

// breakages each spoil a plan, or try to: the two checkers need only agree.
var breakages = []func(routes [][]string) [][]string{
	func(r [][]string) [][]string { r[0] = r[0][1:]; return r },                     // a stop left out
	func(r [][]string) [][]string { r[0] = append(r[0], r[1][0]); return r },        // a stop served twice
	func(r [][]string) [][]string { r[0] = append(r[0], "99999"); return r },        // no such stop
	func(r [][]string) [][]string { slices.Reverse(r[0]); return r },                // late
	func(r [][]string) [][]string { r[1] = append(r[1], r[0]...); return r[1:] },    // overloaded, or late
	func(r [][]string) [][]string { r[0][0], r[1][0] = r[1][0], r[0][0]; return r }, // often still feasible
	func(r [][]string) [][]string { return append(r[1:], r[0][:1], r[0][1:]) },      // one vehicle more
}

// checkAll runs the independent checker on each pair of its arguments, in one process.
const checkAll = `
import runpy, sys
tool, *files = sys.argv[1:]
main = runpy.run_path(tool)["main"]
for pair in zip(files[::2], files[1::2]):
    sys.argv[1:] = pair
    main()
`

// requireAgreement takes pairs of an instance and a plan, and returns how many of the plans are feasible.
func requireAgreement(t *testing.T, pairs []string) (feasible int) {
	needs(t, "python3")
	python := start(t, "", append([]string{"python3", "-c", checkAll, shared(t, "tools/check.py")}, pairs...)...)
	verdicts := strings.Split(python.exits(0).stdout.String(), "\n")
	for i := 0; i < len(pairs); i += 2 {
		ours, theirs := caravan(t, "", "check", pairs[i], pairs[i+1]), verdicts[i/2]
		var vehicles int
		var distance float64
		if _, err := fmt.Sscanf(theirs, "feasible %d %f", &vehicles, &distance); err != nil {
			ours.exits(exitIncomplete)
			continue
		}
		feasible++
		score := scoresIn(ours.exits(exitOK).stdout.String())[0]
		if score.Vehicles != vehicles || math.Abs(score.Distance-distance) > 0.0051 {
			t.Errorf("%s: we say %+v, and the independent checker %q", pairs[i+1], score, theirs)
		}
	}
	return feasible
}

var routeLine = regexp.MustCompile(`(?m)^\s*Route.*:(.*\d.*)$`)

func TestCheckAgreesWithTheIndependentChecker(t *testing.T) {
	t.Parallel()
	data, folder := shared(t, "data"), t.TempDir()
	solutions, _ := filepath.Glob(filepath.Join(data, "solutions/*.txt"))
	var pairs []string
	for i, solution := range solutions {
		name := filepath.Base(solution)
		instances, _ := filepath.Glob(filepath.Join(data, "*m*", name)) // solomon and homberger-N
		if len(instances) != 1 {
			t.Fatalf("%s is the solution of %q", name, instances)
		}
		var routes [][]string
		for _, line := range routeLine.FindAllStringSubmatch(readFile(t, solution), -1) {
			routes = append(routes, strings.Fields(line[1]))
		}
		var broken strings.Builder
		for r, route := range breakages[i%len(breakages)](routes) {
			fmt.Fprintf(&broken, "Route #%d: %s\n", r+1, strings.Join(route, " "))
		}
		writeFile(t, filepath.Join(folder, name), broken.String())
		pairs = append(pairs, instances[0], solution, instances[0], filepath.Join(folder, name))
	}
	if feasible := requireAgreement(t, pairs); feasible < len(solutions) || feasible > len(solutions)*3/2 {
		t.Errorf("%d plans are feasible, of %d solutions and as many broken copies", feasible, len(solutions))
	}
}

func TestOurPlansPassTheIndependentChecker(t *testing.T) {
	t.Parallel()
	data, folder := shared(t, "data"), t.TempDir()
	var pairs []string
	for _, name := range []string{"solomon/rc105.txt", "homberger-1000/r2_10_1.txt", "vrplib/E-n13-k4.vrp"} {
		instance, plan := filepath.Join(data, name), filepath.Join(folder, filepath.Base(name)+".sol")
		caravan(t, "", "solve --iterations 30000", instance, "-o", plan).exits(exitOK)
		pairs = append(pairs, instance, plan)
	}
	if feasible := requireAgreement(t, pairs); feasible != len(pairs)/2 {
		t.Errorf("%d of %d plans are feasible", feasible, len(pairs)/2)
	}
}
