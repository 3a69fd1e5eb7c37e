package live

import (
	"context"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func awaitStatus(tab *browser.Tab, status string) {
	tab.Await(fmt.Sprintf(`$("#status").textContent === %q`, status))
}

func awaitRoutes(t *testing.T, tab *browser.Tab, want ...[]int) {
	t.Helper()
	tab.Await(fmt.Sprintf(`page.map.lines.length === %d`, len(want)))
	if got := tab.Routes(); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("drawn %v, want %v", got, want)
	}
}

func scrub(tab *browser.Tab, seconds float64) {
	browser.Eval[bool](tab, fmt.Sprintf(
		`($("#scrubber").value = %f), $("#scrubber").dispatchEvent(new Event("input"))`, seconds))
}

func TestThePageFollowsTheRunAndKeepsThePickedRoute(t *testing.T) {
	s, tab := watch(t, spiral(4))
	s.Hear(improvement(time.Second, []int{1}, []int{2}, []int{3, 4}))
	awaitRoutes(t, tab, []int{1}, []int{2}, []int{3, 4})
	tab.Click(`#routes [data-route="1"]`)

	s.Hear(improvement(2*time.Second, []int{1}, []int{2, 4, 3}))
	s.Hear(status(2*time.Second, 3))
	s.Hear(subjects.Event{Guidance: &subjects.Guidance{Phase: 3, Fixed: subjects.Arcs{{From: 2, To: 4}}}})
	awaitRoutes(t, tab, []int{1}, []int{2, 4, 3})
	if got := tab.Text("#timeline .stops"); got != "1<script>2"+"2<script>4"+"3<script>3" {
		t.Errorf("the picked route reads %q", got)
	}
	tab.Await(`$("#moment").textContent.endsWith("phase III") && !$("#arcs-tool").hidden`)

	tab.Click("#play")
	awaitStatus(tab, "Paused")
	s.Finish(actors.Result{Solution: vrp.Solution{Routes: [][]int{{4, 3, 2, 1}}}, Elapsed: 3 * time.Second})
	s.Close()
	awaitStatus(tab, "Finished")
	awaitRoutes(t, tab, []int{4, 3, 2, 1})
}

func TestThePageShowsReloadsAndLatenessAsTheyCome(t *testing.T) {
	problem := spiral(2)
	problem.Instance.Types = []vrp.VehicleType{{ID: "Van", Count: 1, Reloads: []int{0}}}
	problem.Instance.Stops[2].Needs = &vrp.Needs{LatePrice: 1}
	s, tab := watch(t, problem)
	s.Hear(improvement(time.Second, []int{1, 0, 2}))
	awaitRoutes(t, tab, []int{1, 2})
	if trips, late := tab.Text("#routes .events"), tab.Text("#late-list td"); trips != "2 trips" || late != "<script>2" {
		t.Errorf("the route has %q, and %q is late", trips, late)
	}
}

func TestThePageSaysWhenTheRunIsLost(t *testing.T) {
	s := start(t)
	s.Show(spiral(2))
	s.Hear(improvement(time.Second, []int{2, 1}))
	tab := browser.Open(t, s.URL())
	awaitStatus(tab, "Live")
	s.Close()
	awaitStatus(tab, "Disconnected")
	awaitRoutes(t, tab, []int{2, 1})
	tab.TakeFaults() // the browser logs the request that failed
}

func TestAReplayIsPausedAndScrubbed(t *testing.T) {
	s := start(t)
	s.ShowReplay(spiral(3))
	s.Hear(improvement(100*time.Millisecond, []int{1}, []int{2}, []int{3}))
	s.Hear(improvement(10*time.Minute, []int{1}, []int{2, 3}))
	s.Hear(improvement(20*time.Minute, []int{3, 2, 1}))
	s.Finish(actors.Result{Solution: vrp.Solution{Routes: [][]int{{3, 2, 1}}}, Elapsed: 30 * time.Minute})
	tab := browser.Open(t, s.URL())
	awaitStatus(tab, "Replay")
	awaitRoutes(t, tab, []int{1}, []int{2}, []int{3})

	tab.Click("#play")
	awaitStatus(tab, "Paused")
	scrub(tab, 1199.9)
	awaitRoutes(t, tab, []int{1}, []int{2, 3})
	tab.Await(`await new Promise((done) => setTimeout(done, 500, true))`) // were it playing, it would now have passed 1200
	if got := tab.Text("#moment"); got != "1199.9 s of 1800.0 s" {
		t.Errorf("a paused page has moved to %q", got)
	}
	tab.Click("#play")
	awaitRoutes(t, tab, []int{3, 2, 1})

	scrub(tab, 0)
	awaitRoutes(t, tab)
	scrub(tab, 1800)
	awaitStatus(tab, "Finished")
}

func TestRoutesKeepTheirVehiclesWhenScrubbed(t *testing.T) {
	problem := spiral(2)
	problem.Instance.Capacity, problem.Instance.Objective = 0, vrp.Cost
	problem.Instance.Types = []vrp.VehicleType{
		{ID: "Lorry", Count: 1, Costs: &vrp.Costs{Fixed: 90}},
		{ID: "Van", Count: 1, Costs: &vrp.Costs{Fixed: 50}},
		{ID: "Bike", Count: 1, Costs: &vrp.Costs{Fixed: 10}},
	}
	s := start(t)
	s.ShowReplay(problem)
	byVan := improvement(time.Minute, []int{1, 2})
	byVan.Improvement.Types, byVan.Improvement.Cost = []int{1}, 50
	s.Hear(byVan)
	s.Hear(improvement(2*time.Minute, []int{2, 1}))
	s.Finish(actors.Result{Solution: vrp.Solution{Routes: [][]int{{1, 2}}, Types: []int{2}}, Elapsed: time.Hour})
	tab := browser.Open(t, s.URL())

	const shown = `$("#routes strong")?.textContent === %q && $("#sheet-route").textContent === %[1]q &&
		$("#totals dd").textContent === %q`
	scrub(tab, 90)
	tab.Await(fmt.Sprintf(shown, "Van", "50.00") + ` && page.charts.objective.plot.data[1][0] === 50`)
	scrub(tab, time.Hour.Seconds())
	tab.Await(fmt.Sprintf(shown, "Bike", "10.00"))
}

func TestARealSearchAndItsReplayEndOnItsPlan(t *testing.T) {
	problem, recording := spiral(60), filepath.Join(t.TempDir(), "run")
	s, tab := watch(t, problem)

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	results := make(chan actors.Result, 1)
	go func() {
		options := actors.Options{Time: time.Minute, Threads: 1, Record: recording, Events: s.Hear}
		result, err := actors.Solve(ctx, problem.Instance, options)
		if err != nil {
			t.Error(err)
		}
		results <- result
	}()
	tab.Await(`page.map.lines.length >= 6 && $("#actors td") && $("#status").textContent === "Live"`)
	stop()
	result := <-results
	s.Finish(result)
	awaitStatus(tab, "Finished")
	awaitRoutes(t, tab, result.Solution.Routes...)

	s = start(t)
	s.ShowReplay(problem)
	replayed, err := actors.Replay(t.Context(), actors.ReplayOptions{File: recording, Events: s.Hear})
	if err != nil {
		t.Fatal(err)
	}
	s.Finish(replayed.Result)
	tab = browser.Open(t, s.URL())
	awaitStatus(tab, "Replay")
	scrub(tab, time.Hour.Seconds())
	awaitStatus(tab, "Finished")
	if got := tab.Routes(); !reflect.DeepEqual(got, result.Solution.Routes) {
		t.Errorf("the replay ends on %v, the run on %v", got, result.Solution.Routes)
	}
}

// BenchmarkSearch does the same work on every core, alone and with the live page open in a browser on this machine.
// Give it -benchtime 1x, or the pages of earlier rounds stay open.
func BenchmarkSearch(b *testing.B) {
	problem := spiral(1000)
	for _, watched := range []bool{false, true} {
		b.Run(fmt.Sprint("watched=", watched), func(b *testing.B) {
			options := actors.Options{Iterations: 4_000_000, Seed: 1}
			for b.Loop() {
				if watched {
					b.StopTimer()
					s, _ := watch(b, problem)
					options.Events = s.Hear
					time.Sleep(3 * time.Second) // a new browser is busy for a while, whatever page it shows
					b.StartTimer()
				}
				if _, err := actors.Solve(b.Context(), problem.Instance, options); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// watch serves a problem, and opens its page.
func watch(t testing.TB, problem *format.Problem) (*Server, *browser.Tab) {
	s := start(t)
	s.Show(problem)
	tab := browser.Open(t, s.URL())
	awaitStatus(tab, "Live")
	return s, tab
}
