package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// asVROOMs returns an answer without what VROOM's lacks, and without what differs from run to run.
func asVROOMs(t *testing.T, content string) map[string]any {
	t.Helper()
	answer := decoded(t, content)
	for _, task := range answer["unassigned"].([]any) {
		delete(task.(map[string]any), "reason")
	}
	delete(answer["summary"].(map[string]any), "computing_times")
	return answer
}

// shipment returns the top key of a request with one shipment, and more keys for it and for its pickup.
func shipment(keys, pickup string) string {
	return `"shipments": [{"pickup": {"id": 1, "location_index": 2` + more(pickup) +
		`}, "delivery": {"id": 1, "location_index": 1}` + more(keys) + "}]"
}

// The sample is VROOM 1.15's answer.
func TestShipmentsAndBreaksAreAnsweredAsByVROOM(t *testing.T) {
	day, want, s := sample(t, "vroom-shipments.json"), sample(t, "vroom-shipments-answer.json"), routes([]int{1, 2, 3})
	p := read(t, day)
	restored, err := format.Restore(p.Instance, p.Details())
	must(t, err)
	equal(t, "in its place", asVROOMs(t, answered(t, day, format.VROOMOptions{}, s)), decoded(t, want))
	equal(t, "restored", asVROOMs(t, written(t, format.VROOM, restored, s)), decoded(t, want))

	start, changes := readPlan(t, want, p).Start()
	equal(t, "read back", start.Routes, s.Routes)
	says(t, changes, `"pickup 2"`, `"delivery 9"`)
}

func TestBothEndsOfAShipmentHaveItsSkillsAndPriority(t *testing.T) {
	top := shipment(`"amount": [0, 2], "skills": [4], "priority": 9`, `"service": 3`)
	in := read(t, request(`"capacity": [5, 5]`, "", top)).Instance
	needs := &vrp.Needs{Skills: []string{"4"}}
	equal(t, "shipments", in.Shipments, []vrp.Shipment{{Pickup: 3, Delivery: 4, Amounts: []float64{2}}})
	equal(t, "ends", in.Stops[3:],
		[]vrp.Stop{{ID: "pickup 1", Service: 3, Priority: 9, Needs: needs}, {ID: "delivery 1", Priority: 9, Needs: needs}})
}

func TestVehiclesAreAlikeWhateverTheirBreaksAreCalled(t *testing.T) {
	const next = `}, {"id": %d, "start_index": 0, "end_index": 0, "breaks": [{"id": %d, "service": %d}]`
	p := read(t, request(`"breaks": [{"id": 5, "service": 9}]`+fmt.Sprintf(next+next, 2, 6, 9, 3, 5, 8), "", ""))
	equal(t, "counts", []int{p.Instance.Types[0].Count, p.Instance.Types[1].Count}, []int{2, 1})
	says(t, []string{written(t, format.VROOM, p, routes([]int{1}, []int{2}))}, `"id": 5`, `"id": 6`)
}

func TestFaultsOfShipmentsAndBreaksGetOneMessageEach(t *testing.T) {
	breaks := func(list string) string { return request(`"time_window": [10, 99], "breaks": [`+list+"]", "", "") }
	for content, want := range map[string]string{
		request("", "", `"shipments": [{"pickup": {"id": 1}}]`):                 "in:3: the shipment needs both",
		strings.Replace(request("", "", shipment("", "")), `x": 2`, `x": 3`, 1): "in:3: pickup 1 needs a location index",
		request(`"capacity": [1]`, "", shipment(`"amount": [1, 1]`, "")):        `pickup 1 has 2 loads in "amount"`,
		breaks(`{"service": 1}`):                       `in:1: the break has no "id"`,
		breaks(`{"id": 1}, {"id": 1}`):                 "two breaks with the id 1",
		breaks(`{"id": 1, "max_load": [1]}`):           `break 1 of vehicle 1 has 1 load in "max_load"`,
		breaks(`{"id": 1, "time_windows": [[0, 9]]}`):  "break 1 of vehicle 1 must start by 9",
		breaks(`{"id": 1, "service": 90}`):             "cannot end before 100",
		breaks(repeated(vrp.MaxBreaks+1, `{"id": #}`)): fmt.Sprint("the limit of ", vrp.MaxBreaks),
	} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(content), format.Options{})
		isInputError(t, err, want)
		equal(t, "more messages than "+want, strings.Count(fmt.Sprint(err), "\n"), 0)
	}
}
