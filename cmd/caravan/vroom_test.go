package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestVROOMAnswersPassAnIndependentCheck(t *testing.T) {
	t.Parallel()
	checker := shared(t, "tools/check_vroom.py")
	needs(t, "python3")
	for seed := range uint64(8) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			d := dice{rand.New(rand.NewPCG(seed, 1))}
			tasks := 60 + d.IntN(241)
			day := d.request(tasks, tasks/8)
			first := askVROOM(t, folder, day, "-t 1 -l 0.2")
			start(t, folder, "python3", checker, "day.json", "answer.json").exits(0).says(`vehicles=[1-9]`)

			first.giveSteps(day)
			if again := askVROOM(t, folder, day, "-t 1 -l 0"); again.isWorseThan(first) {
				t.Errorf("a warm start of %+v gives %+v", first.Summary, again.Summary)
			}
			if judged := askVROOM(t, folder, day, "-c").Summary; len(judged.Violations) > 0 {
				t.Errorf("plan mode finds %v in the answer", judged.Violations)
			}
		})
	}
}

type vroomAnswer struct {
	Summary struct {
		Priority, Unassigned, Cost, Routes int
		Violations                         []any
	}
	Routes []struct {
		Vehicle int
		Steps   []object
	}
}

// askVROOM leaves day.json and answer.json in the folder.
func askVROOM(t *testing.T, folder string, day object, flags string) (answer vroomAnswer) {
	t.Helper()
	content, err := json.Marshal(day)
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(folder, "day.json"), string(content))
	caravan(t, folder, "vroom -i day.json -o answer.json "+flags).exits(exitOK)
	if err := json.Unmarshal([]byte(readFile(t, filepath.Join(folder, "answer.json"))), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

// giveSteps makes the routes the steps of a day's vehicles.
func (a vroomAnswer) giveSteps(day object) {
	for _, route := range a.Routes {
		day["vehicles"].([]object)[route.Vehicle/10]["steps"] = route.Steps
	}
}

// isWorseThan allows for the two roundings of each route's cost.
func (a vroomAnswer) isWorseThan(other vroomAnswer) bool {
	x, y := a.Summary, other.Summary
	return cmp.Or(y.Priority-x.Priority, x.Unassigned-y.Unassigned, x.Cost-y.Cost-2*(x.Routes+y.Routes)) > 0
}

// dice make up a request, which has each of VROOM's rules or not.
type dice struct{ *rand.Rand }

type object = map[string]any

func (d dice) request(tasks, vehicles int) object {
	tables := []string{"durations", "distances", "costs"}[:1+d.IntN(3)]
	rules := map[string]bool{"costs": len(tables) < 3, "distances": len(tables) > 1}
	for _, rule := range []string{"windows", "loads", "skills", "types", "priority", "speed", "limits", "breaks"} {
		rules[rule] = d.IntN(3) > 0
	}
	jobs, paired := d.jobs(tasks, rules), 2*d.IntN(tasks/2+1)
	return object{
		"matrices": object{"car": d.matrices(tables, places), "bike": d.matrices(tables, places)},
		"jobs":     jobs[paired:], "shipments": shipmentsOf(jobs[:paired]), "vehicles": d.vehicles(vehicles, rules),
	}
}

const places = 30

// shipmentsOf makes one of each two jobs, with the first one's delivery, skills and priority.
func shipmentsOf(jobs []object) []object {
	shipments := []object{}
	for ends := range slices.Chunk(jobs, 2) {
		s := object{"pickup": ends[0], "delivery": ends[1], "amount": ends[0]["delivery"]}
		s["skills"], s["priority"] = ends[0]["skills"], ends[0]["priority"]
		maps.DeleteFunc(s, func(_ string, value any) bool { return value == nil })
		for _, key := range []string{"delivery", "pickup", "skills", "priority"} {
			delete(ends[0], key)
			delete(ends[1], key)
		}
		shipments = append(shipments, s)
	}
	return shipments
}

func (d dice) matrices(names []string, side int) object {
	x, tables := d.Perm(side), object{}
	for _, name := range names {
		rows := make([][]int, side)
		for from := range rows {
			for to := range side {
				rows[from] = append(rows[from], 50*int(math.Abs(float64(x[from]-x[to])))+d.IntN(100))
			}
		}
		tables[name] = rows
	}
	return tables
}

func (d dice) jobs(n int, rules map[string]bool) (jobs []object) {
	for id := range n {
		opens := d.IntN(9000)
		job := object{"id": id, "location_index": d.IntN(places), "service": d.IntN(300)}
		jobs = append(jobs, withRules(job, rules, map[string]object{
			"windows":  {"time_windows": [][]int{{opens, opens + 900}, {opens + 5000, opens + 6000}}[:1+d.IntN(2)]},
			"loads":    {"delivery": []int{d.IntN(4), 0, d.IntN(4)}, "pickup": []int{d.IntN(3), 0, 0}},
			"skills":   {"skills": d.Perm(3)[:d.IntN(2)]},
			"types":    {"setup": d.IntN(99), "service_per_type": object{"a": d.IntN(500)}, "setup_per_type": object{"b": 7}},
			"priority": {"priority": d.IntN(101)},
		}))
	}
	return jobs
}

func (d dice) vehicles(n int, rules map[string]bool) (vehicles []object) {
	for id := range n {
		v := object{"id": 10 * id, "profile": []string{"car", "bike"}[d.IntN(2)], "start_index": d.IntN(2), "end_index": 0}
		delete(v, []string{"start_index", "end_index", ""}[d.IntN(3)])
		costs := object{"fixed": d.IntN(999), "per_task_hour": d.IntN(999)}
		vehicles = append(vehicles, withRules(v, rules, map[string]object{
			"windows":   {"time_window": []int{d.IntN(2000), 12000 + d.IntN(9000)}},
			"loads":     {"capacity": []int{d.IntN(25), 0, 20}},
			"skills":    {"skills": d.Perm(3)[:2]},
			"types":     {"type": "abc"[id%3:][:1]},
			"speed":     {"speed_factor": []float64{0.7, 1, 1.2, 3}[d.IntN(4)]},
			"limits":    {"max_tasks": d.IntN(12), "max_travel_time": 1500 * d.IntN(5)},
			"breaks":    {"breaks": d.breaks(rules)},
			"distances": {"max_distance": 2000 * d.IntN(5)},
		}))
		v["costs"] = withRules(costs, rules, map[string]object{"costs": {"per_hour": d.IntN(9999)}})
		withRules(costs, rules, map[string]object{"distances": {"per_km": d.IntN(999)}})
	}
	return vehicles
}

func (d dice) breaks(rules map[string]bool) []object {
	breaks := []object{}
	for id := range d.IntN(3) {
		opens := 2000 + 4000*id + d.IntN(1000)
		windows := [][]int{{opens, opens + d.IntN(900)}, {opens + 1500, opens + 2000}}[:1+d.IntN(2)]
		breaks = append(breaks, withRules(object{"id": id, "service": d.IntN(900), "time_windows": windows},
			rules, map[string]object{"loads": {"max_load": []int{d.IntN(30), 0, 20}}}))
	}
	return breaks
}

func withRules(o object, rules map[string]bool, keys map[string]object) object {
	for rule, more := range keys {
		if rules[rule] {
			maps.Copy(o, more)
		}
	}
	return o
}

func TestVROOMAsksTheRouterThatItIsGiven(t *testing.T) {
	t.Parallel()
	router := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		back := "null"
		if strings.HasPrefix(r.URL.Path, "/roads/table/v1/car/") {
			back = "20"
		}
		fmt.Fprintf(w, `{"code": "Ok", "durations": [[0, 10], [%s, 0]], "distances": [[0, 1], [2, 0]]}`, back)
	}))
	defer router.Close()
	host, port, _ := net.SplitHostPort(router.Listener.Addr().String())
	const day = `{"vehicles": [{"id": 1, "start": [1, 1], "end": [1, 1]}], "jobs": [{"id": 1, "location": [1.1, 1]}]}`
	caravan(t, t.TempDir(), "vroom -p", port, "-a", host+"/roads", day).exits(exitOK).says(`"cost":30,`)
	caravan(t, t.TempDir(), "vroom -p", port, "-a", host, day).exits(vroomRouting).
		says(`\{"code":3,"error":".*no route from job 1`)
}

func TestRoutersAreNamedAsInVROOM(t *testing.T) {
	got, err := routerURLs([]string{"a.test/osrm/", "bike:b.test", "foot:[::1]"}, []string{"bike:443", "bus:81"})
	want := map[string]string{
		"car": "http://a.test:5000/osrm", "bike": "https://b.test:443",
		"foot": "http://[::1]:5000", "bus": "http://0.0.0.0:81",
	}
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v and error %v, want %v", got, err, want)
	}
	for _, wrong := range [][2]string{
		{"a.test:5000", "1"}, {"http://a.test", "1"}, {"car:http://a.test", "1"}, {"a.test", "car:web"},
	} {
		if _, err := routerURLs(wrong[:1], wrong[1:]); exitCode(err) != exitBadInput {
			t.Errorf("%q gives the error %v", wrong, err)
		}
	}
}
