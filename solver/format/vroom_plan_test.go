package format_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
)

func judged(t *testing.T, content string, opts format.VROOMOptions) (string, error) {
	t.Helper()
	opts.PlanMode = true
	r, err := readVROOM(t, content, opts)
	if err != nil {
		return "", err
	}
	var out bytes.Buffer
	err = r.Judge(t.Context(), &out)
	return out.String(), err
}

// sortViolations orders every list of them, as VROOM does not.
func sortViolations(value any) any {
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			sortViolations(element)
		}
	case map[string]any:
		for _, member := range value {
			sortViolations(member)
		}
		list, _ := value["violations"].([]any)
		slices.SortFunc(list, func(a, b any) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	}
	return value
}

// The sample is VROOM 1.15's answer, which has every cause.
func TestPlanModeAnswersAsVROOMDoes(t *testing.T) {
	got, err := judged(t, sample(t, "vroom-steps.json"), format.VROOMOptions{})
	must(t, err)
	equal(t, "answer", sortViolations(asVROOMs(t, got)), sortViolations(decoded(t, sample(t, "vroom-steps-answer.json"))))
	says(t, []string{got}, `"lead_time"`, `"delay"`, `"cause":"load"`, `"max_tasks"`, `"skills"`, `"precedence"`,
		`"missing_break"`, `"max_travel_time"`, `"max_distance"`, `"max_load"`)
}

func TestPlanModeLeavesEarlyOnlyWhereVROOMDoes(t *testing.T) {
	const due = `"time_windows": [[%[1]d, %[1]d]]`
	for opens, want := range map[int]string{
		1000: `"violations":[{"cause":"lead_time","duration":100}]`,
		99:   `"violations":[{"cause":"delay","duration":100}]`,
	} {
		vehicle := fmt.Sprintf(`"time_window": [%d, 9999], "steps": [{"type": "job", "id": 1}]`, opens)
		got, err := judged(t, request(vehicle, fmt.Sprintf(due, opens), ""), format.VROOMOptions{})
		must(t, err)
		says(t, []string{got}, want)
	}
}

func TestPlanModeFindsNoFaultInARouteThatCanBeOnTime(t *testing.T) {
	day := request(`"steps": [{"type": "job", "id": 1}]`, `"time_windows": [[150, 150]]`, "")
	got, err := judged(t, day, format.VROOMOptions{})
	must(t, err)
	says(t, []string{got}, `"arrival":50,`)
	equal(t, "violations", strings.Contains(got, "cause"), false)
}

func TestPlanModeKeepsForcedTimesThatVROOMRefuses(t *testing.T) {
	const vehicle = `"time_window": [1000, 9999], "steps": [{"type": "job", "id": 1, "service_at": 300}]`
	got, err := judged(t, request(vehicle, "", ""), format.VROOMOptions{})
	must(t, err)
	says(t, []string{got}, `"arrival":300,`, `{"cause":"lead_time","duration":800}`)
}

func TestPlanModeDrawsItsRoutes(t *testing.T) {
	day := strings.Replace(located, "[1, 1]}", `[1, 1], "breaks": [{"id": 1}],
		"steps": [{"type": "break", "id": 1}, {"type": "job", "id": 2}]}`, 1)
	got, err := judged(t, day, format.VROOMOptions{Roads: routersFor(t, roadTable), Geometry: true})
	must(t, err)
	says(t, []string{got}, `"geometry":"`+polylines["driving"]+`"`, `"distance":999,`)
}

func TestPlanModeRefusesWhatHasNoTimes(t *testing.T) {
	steps := func(list string) string { return request(`"steps": [`+list+"]", "", "") }
	windows := `{"id": #, "time_windows": [` + repeated(64, "[#, #]") + "]}"
	crowded := `"breaks": [` + repeated(5, windows) + `], "steps": [` + repeated(5, `{"type": "break", "id": #}`) + "]"
	for content, want := range map[string]string{
		steps(`{"type": "job", "id": 1, "service_at": 500}, {"type": "end", "service_before": 599}`): "in:1: " +
			"infeasible route for vehicle 1: the end is forced to start by 599, and cannot before 600",
		steps(`{"type": "job", "id": 1, "service_after": 901, "service_before": 900}`): "by 900, and cannot before 901",
		strings.Replace(steps(`{"type": "job", "id": 1}`), "0, 100", "0, null", 1):     "no road leads to job 1",
		steps(`{"type": "pickup", "id": 1}`):                                           "there is no such pickup",
		steps(`{"type": "break", "id": 1}`):                                            "there is no such break",
		steps(`{"type": "end"}, {"type": "job", "id": 1}`):                             "its end in the midst",
		request(crowded, "", ""):                                                       "its breaks more than 256",
	} {
		_, err := judged(t, content, format.VROOMOptions{})
		isInputError(t, err, want)
	}
}

func TestARequestIsAnsweredOnlyInItsOwnMode(t *testing.T) {
	for _, plan := range []bool{false, true} {
		r, err := readVROOM(t, request("", "", ""), format.VROOMOptions{PlanMode: plan})
		must(t, err)
		equal(t, "judged", r.Judge(t.Context(), io.Discard) == nil, plan)
		equal(t, "answered", r.Answer(t.Context(), io.Discard, routes([]int{1})) == nil, !plan)
	}
}

func FuzzJudgeVROOM(f *testing.F) {
	f.Add(sample(f, "vroom-steps.json"))
	f.Fuzz(func(t *testing.T, content string) {
		if answer, err := judged(t, content, format.VROOMOptions{}); accepted(t, err) {
			decoded(t, answer)
		}
	})
}
