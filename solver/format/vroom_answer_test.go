package format_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// fleetPlan is the best plan for vroom-fleet.json, with the first vehicle's route last.
var fleetPlan = vrp.Solution{Routes: [][]int{{1, 2}, {3}}, Types: []int{1, 0}}

func decoded(t *testing.T, content string) (value map[string]any) {
	t.Helper()
	must(t, json.Unmarshal([]byte(content), &value))
	return value
}

func readVROOM(t *testing.T, content string, opts format.VROOMOptions) (*format.VROOMRequest, error) {
	t.Helper()
	return format.ReadVROOM(t.Context(), "in", strings.NewReader(content), opts)
}

func answered(t *testing.T, content string, opts format.VROOMOptions, s vrp.Solution) string {
	t.Helper()
	r, err := readVROOM(t, content, opts)
	must(t, err)
	var out bytes.Buffer
	must(t, r.Answer(t.Context(), &out, s))
	return out.String()
}

// The sample is VROOM 1.15's answer, with distances and without its computing times.
func TestTheAnswerIsVROOMs(t *testing.T) {
	day := sample(t, "vroom-fleet.json")
	p := read(t, day)
	restored, err := format.Restore(p.Instance, p.Details())
	must(t, err)
	for how, content := range map[string]string{
		"in its place": answered(t, day, format.VROOMOptions{}, fleetPlan),
		"as a plan":    written(t, format.VROOM, p, fleetPlan),
		"restored":     written(t, format.VROOM, restored, fleetPlan),
	} {
		says(t, []string{content}, "too heavy", "A & B")
		equal(t, how, asVROOMs(t, content), decoded(t, sample(t, "vroom-fleet-answer.json")))
	}
}

func TestVROOMsAnswersAreReadBack(t *testing.T) {
	start, changes := readPlan(t, sample(t, "plan.vroom.json"), read(t, sample(t, "vroom.json"))).Start()
	equal(t, "plain", start, routes([]int{1, 2}))
	equal(t, "changes", changes, []string{`1 stop unserved in the plan, so tried again: "13"`})

	second := strings.Replace(sample(t, "vroom-fleet-answer.json"), `"vehicle": 8`, `"vehicle": 6`, 1)
	start, _ = readPlan(t, second, read(t, sample(t, "vroom-fleet.json"))).Start()
	equal(t, "fleet", start, vrp.Solution{Routes: [][]int{{3}, {1, 2}}, Types: []int{0, 1}})
}

func TestMergedVehiclesKeepTheirOwnIDs(t *testing.T) {
	p := read(t, sample(t, "vroom-fleet.json"))
	s := vrp.Solution{Routes: [][]int{{1}, {3}, {2}}, Types: []int{1, 0, 1}}
	equal(t, "names", p.VehicleNames(s), []string{"8", "4", "6"})
	var answer struct{ Routes []struct{ Vehicle int } }
	must(t, json.Unmarshal([]byte(written(t, format.VROOM, p, s)), &answer))
	equal(t, "answer", fmt.Sprint(answer.Routes), "[{4} {8} {6}]")
}

func TestVROOMDetailsOfVersion1AreRestored(t *testing.T) {
	p, s := read(t, sample(t, "vroom.json")), routes([]int{1}, []int{2})
	restored, err := format.Restore(p.Instance, []byte(sample(t, "vroom-details-v1.json")))
	must(t, err)
	equal(t, "answer", written(t, format.VROOM, restored, s), written(t, format.VROOM, p, s))
}

func TestTravelCostIsRoundedDownUnlessTheDayHasAWindow(t *testing.T) {
	const price = `"costs": {"per_hour": 1007}` // 55.94 for 200 seconds
	for vehicle, want := range map[string]string{price: `"cost":55,`, price + `, "time_window": [0, 999]`: `"cost":56,`} {
		says(t, []string{answered(t, request(vehicle, "", ""), format.VROOMOptions{}, routes([]int{1}))}, want)
	}
}

func TestStepsAreAStart(t *testing.T) {
	steps := func(ids ...any) string {
		return fmt.Sprintf(`"steps": [{"type": "start"}, {"type": "job", "id": %d}, {"type": "job", "id": %d}]`, ids...)
	}
	r, err := readVROOM(t, request(steps(2, 1), "", ""), format.VROOMOptions{})
	must(t, err)
	equal(t, "start", r.Start, vrp.Solution{Routes: [][]int{{2, 1}}, Types: []int{0}})
	equal(t, "objective", r.Problem.Instance.Objective, vrp.Cost)
	for vehicle, want := range map[string]string{
		steps(1, 3):                      "there is no such job",
		steps(1, 1):                      "already served",
		steps(1, 2) + `, "max_tasks": 1`: `in:1: the vehicle's "steps" break a rule`,
		steps(1, 2) + `, "max_tasks": 0`: `a "max_tasks" of 0`,
		`"steps": [{"type": "break"}]`:   `a break with no "id"`,
	} {
		_, err := readVROOM(t, request(vehicle, "", ""), format.VROOMOptions{})
		isInputError(t, err, want)
	}
}

func TestStepsFromAnAnswerGetOneWarning(t *testing.T) {
	const steps = `"steps": [{"type": "job", "id": 1, "job": 1, "location_index": 1, "arrival": 5, "violations": []}]`
	r, err := readVROOM(t, request(steps, "", ""), format.VROOMOptions{})
	must(t, err)
	says(t, r.Problem.Warnings, `"job" in a step is not used`)
	equal(t, "warnings", len(r.Problem.Warnings), 1)
}

func TestAWarmStartHasWholeShipments(t *testing.T) {
	const pickup, delivery = `{"type": "pickup", "id": 1}`, `{"type": "delivery", "id": 1}`
	day := func(steps ...string) string {
		return request(`"breaks": [{"id": 1}], "steps": [`+strings.Join(steps, ",")+"]", "", shipment("", ""))
	}
	whole := day(pickup, `{"type": "break", "id": 1}`, `{"type": "job", "id": 1}`, delivery)
	r, err := readVROOM(t, whole, format.VROOMOptions{})
	must(t, err)
	equal(t, "start", r.Start.Routes, [][]int{{3, 1, 4}})
	for _, content := range []string{day(pickup), day(delivery), day(delivery, pickup)} {
		_, err := readVROOM(t, content, format.VROOMOptions{})
		isInputError(t, err, `"steps" break a rule`)
	}
}

func TestVehiclesThatAreAlikeKeepTheRoutesOfTheirSteps(t *testing.T) {
	const next = `}, {"id": %d, "start_index": 0, "end_index": 0, "steps": [{"type": "job", "id": %d}]`
	day := request(`"steps": []`+fmt.Sprintf(next+next, 2, 2, 3, 1), "", "")
	var answer struct {
		Routes []struct {
			Vehicle int
			Steps   []struct{ ID int }
		}
	}
	must(t, json.Unmarshal([]byte(answered(t, day, format.VROOMOptions{}, routes([]int{1}, []int{2}))), &answer))
	equal(t, "routes", fmt.Sprint(answer.Routes), "[{2 [{0} {2} {0}]} {3 [{0} {1} {0}]}]")
}

func TestInVROOMsPlaceWhatItRefusesIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		`{"vehicles": [{"id": 1, "start": [1, 1]}]}`: `at least one of "jobs"`,
		`{"vehicles": 2}`:                         `at least one of "vehicles"`,
		request("", `"delivery": [1]`, ""):        `the vehicles have 0 in "capacity"`,
		request("", `"time_windows": []`, ""):     "has no window",
		request(`"costs": {"per_km": 1}`, "", ""): "has no location, which the router needs",
		located:  `the profile "car" needs a router`,
		"id,x,y": "malformed",
	} {
		_, err := readVROOM(t, content, format.VROOMOptions{})
		isInputError(t, err, want)
	}
}

const located = `{"vehicles": [{"id": 1, "start": [1, 1]}, {"id": 2, "profile": "bike", "end": [1, 1]}],
	"jobs": [{"id": 1, "location": [1.1, 1]}, {"id": 2, "location": [1.1, 1]}]}`

// routersFor starts an OSRM server for two places. Its profiles answer with the given table, and the bike's is slower.
func routersFor(t *testing.T, table string) *format.Roads {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch parts := strings.Split(r.URL.Path, "/"); {
		case parts[1] == "route":
			fmt.Fprintf(w, `{"code": "Ok", "routes": [{"geometry": %q}]}`, polylines[parts[3]])
		case parts[3] == "bike":
			fmt.Fprint(w, strings.ReplaceAll(table, "100.5", "300"))
		default:
			fmt.Fprint(w, table)
		}
	}))
	t.Cleanup(server.Close)
	return &format.Roads{OSRM: map[string]string{"car": server.URL, "bike": server.URL + "/table/v1/bike"}}
}

// polylines are the polylines from [1, 1] to [1.1, 1], and back.
var polylines = map[string]string{"driving": "_ibE_ibE?_pR", "bike": "_ibE_zuE?~oR"}

const roadTable = `{"code": "Ok", "durations": [[0, 100.5], [100.5, 0]], "distances": [[0, 999.4], [999.4, 0]],
	"sources": [{"distance": 3}, {"distance": 4}]}`

func TestEachProfileIsAskedOfItsRouter(t *testing.T) {
	opts := format.VROOMOptions{Roads: routersFor(t, roadTable)}
	s := vrp.Solution{Routes: [][]int{{1}, {2}}, Types: []int{0, 1}}
	answer := answered(t, located, opts, s)
	says(t, []string{answer}, `"vehicle":1,"cost":101,`, `"vehicle":2,"cost":300,`, `"computing_times":{"loading":`)
	equal(t, "distances without geometry", strings.Contains(answer, "distance"), false)

	opts.Geometry = true
	says(t, []string{answered(t, located, opts, s)}, `"distance":1998,`,
		`"geometry":"`+polylines["driving"]+`"`, `"geometry":"`+polylines["bike"]+`"`)
}

func TestTheRouterGivesOnlyWhatTheMatricesLack(t *testing.T) {
	const day = `{"vehicles": [{"id": 1, "start": [1, 1], "start_index": 2, "costs": {"per_km": 1000}}],
		"jobs": [{"id": 1, "location": [1.1, 1], "location_index": 0}], "matrix": [[0, 1, 1], [1, 0, 1], [7, 1, 0]]}`
	answer := answered(t, day, format.VROOMOptions{Roads: routersFor(t, roadTable)}, routes([]int{1}))
	says(t, []string{answer}, `"cost":1006,`, `"duration":7,`, `"distance":999,`)
}

func TestFailuresOfTheRouterAreRoutingErrors(t *testing.T) {
	for table, want := range map[string]string{
		strings.Replace(roadTable, "100.5", "null", 1):    "no route from the start of vehicle 1, at [1, 1], to job 1",
		strings.Replace(roadTable, ": 4}", ": 40000}", 1): "job 1, at [1.1, 1], is 40 km from any road",
		"<html>": "not from OSRM",
	} {
		_, err := readVROOM(t, located, format.VROOMOptions{Roads: routersFor(t, table)})
		equal(t, "a routing error for "+want, errors.Is(err, format.ErrRouting), true)
		says(t, []string{fmt.Sprint(err)}, want)
	}

	routers := routersFor(t, roadTable)
	r, err := readVROOM(t, located, format.VROOMOptions{Roads: routers, Geometry: true})
	must(t, err)
	routers.OSRM["car"] += "/elsewhere"
	err = r.Answer(t.Context(), io.Discard, routes([]int{1}))
	equal(t, "a routing error for the geometry", errors.Is(err, format.ErrRouting), true)
}

// Without routers, nothing that is read can reach the network.
func FuzzReadVROOM(f *testing.F) {
	f.Add(sample(f, "vroom.json"))
	f.Add(sample(f, "vroom-fleet.json"))
	f.Add(sample(f, "vroom-shipments.json"))
	f.Add(sample(f, "vroom-further.json"))
	f.Add(withMatrix(request(`"steps": [{"type": "job", "id": 1}], "max_travel_time": 900`, "", ""), "costs"))
	f.Fuzz(func(t *testing.T, content string) {
		if p, err := format.Read(t.Context(), "in", strings.NewReader(content), format.Options{}); accepted(t, err) {
			must(t, p.Instance.Validate())
		}
		r, err := readVROOM(t, content, format.VROOMOptions{})
		if !accepted(t, err) {
			return
		}
		for _, s := range []vrp.Solution{r.Start, routes([]int{1})} {
			if _, broken := vrp.Check(r.Problem.Instance, s); len(broken) == 0 {
				must(t, r.Answer(t.Context(), io.Discard, s))
			}
		}
	})
}

func TestTheOlderMatrixServesAFleetWithoutCars(t *testing.T) {
	day := `{"vehicles": [{"id": 1, "profile": "driving-car", "start_index": 0}],
		"jobs": [{"id": 1, "location_index": 1}], "matrix": [[0, 77], [88, 0]]}`
	summary := decoded(t, answered(t, day, format.VROOMOptions{}, routes([]int{1})))["summary"].(map[string]any)
	equal(t, "duration", summary["duration"], any(77.0))
}
