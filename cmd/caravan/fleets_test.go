package main

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestFleetsGetTheirExpectedAnswers(t *testing.T) {
	t.Parallel()
	cases := shared(t, "cases/fleets")
	for _, cell := range expectedRows(t, cases) {
		t.Run(cell("file"), func(t *testing.T) {
			t.Parallel()
			plan, input := filepath.Join(t.TempDir(), "plan.json"), cell("file")+" "+cell("flags")
			solve := caravan(t, cases, "solve "+input+" --iterations 20000 --threads 1 -o", plan)
			if solve.exitCode(); !strings.Contains(solve.output(), cell("message_has")) {
				t.Errorf("the message lacks %q", cell("message_has"))
			}
			code, err := strconv.Atoi(cell("exit"))
			if err != nil || solve.exits(code).exitCode() == exitBadInput { // "told" asks for the message alone
				return
			}
			requireFigures(t, plan, cell)
			caravan(t, cases, "check "+input, plan).exits(code)
		})
	}
}

// requireFigures holds a JSON plan to each figure that is expected of it.
func requireFigures(t *testing.T, path string, expected func(figure string) string) {
	var plan struct {
		Vehicles, Distance, Cost float64
		Unserved                 []any
	}
	if err := json.Unmarshal([]byte(readFile(t, path)), &plan); err != nil {
		t.Fatal(err)
	}
	for figure, got := range map[string]float64{
		"unserved": float64(len(plan.Unserved)), "vehicles": plan.Vehicles, "distance": plan.Distance, "cost": plan.Cost,
	} {
		var want float64
		if _, err := fmt.Sscan(expected(figure), &want); err == nil && math.Abs(got-want) > 0.0051 {
			t.Errorf("%s is %g, want %g", figure, got, want)
		}
	}
}
