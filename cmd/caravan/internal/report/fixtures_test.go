package report

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func TestMain(m *testing.M) {
	defer browser.Stop()
	m.Run()
}

// At 60 units an hour a unit takes a minute, and every leg of the first route is a whole number of them.
const village = `id,x,y,demand,open,close,service,phone
Depot,0,0,0,08:00,18:00,0,
Mill,0,30,4,09:00,10:00,10,0111
Forge,40,30,3,08:00,12:00,20,0222
Inn,-30,-10,2,08:00,12:00,5,
Chapel,-40,20,1,08:00,12:00,5,
Ferry,10,-25,5,08:00,12:00,5,
Quarry,30,-20,99,08:00,12:00,5,0666
`

var villageRoutes = [][]int{{1, 2}, {5, 3, 4}}

func read(t testing.TB, csv string, options format.Options) *format.Problem {
	problem, err := format.Read(t.Context(), "village.csv", strings.NewReader(csv), options)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func villageProblem(t testing.TB) *format.Problem {
	return read(t, village, format.Options{Capacity: 10, Speed: 60})
}

// villageResult is a run of eight seconds, two for each phase.
func villageResult() actors.Result {
	result := actors.Result{
		Solution: vrp.Solution{Routes: villageRoutes},
		Elapsed:  8 * time.Second,
		Actors:   []subjects.Contribution{{Actor: "tabu", Sent: 1200, Kept: 30, Bests: 2}},
		Phases:   []subjects.PhaseTotals{{Patterns: 4, Arcs: 10, GivenUp: 1}, {}, {}, {Patterns: 1, Arcs: 2}},
	}
	result.History.Improvements = []subjects.Improvement{
		{At: time.Second, Actor: "tabu", Vehicles: 3, Distance: 300},
		{At: 5 * time.Second, Actor: "tabu", Vehicles: 2, Distance: 266},
	}
	for second := range 8 {
		status := subjects.Status{At: time.Duration(second) * time.Second, Phase: 1 + second/2, Entropy: float64(8 - second)}
		result.History.Statuses = append(result.History.Statuses, status)
	}
	result.History.Guidance = []subjects.Guidance{
		{At: time.Second, Phase: 1, Prohibited: subjects.Arcs{{From: 1, To: 4}}},
		{At: 7 * time.Second, Phase: 4, Fixed: subjects.Arcs{{From: 0, To: 1}, {From: 5, To: 3}}},
	}
	return result
}

// city has stops with windows and addresses, ten to a route across the town, and the longest history that a run keeps.
func city(t testing.TB, customers int) (*format.Problem, actors.Result) {
	rng := rand.New(rand.NewPCG(1, 2))
	var csv strings.Builder
	csv.WriteString("id,lat,lon,demand,open,close,service,address\nDepot,52.1,-0.9,0,06:00,23:00,0,\n")
	stops := make([]int, customers)
	for i := range stops {
		stops[i] = i + 1
		fmt.Fprintf(&csv, "Customer %d,%.6f,%.6f,3,%02d:00,22:00,7,%d Long Meadow Lane\n",
			i, 52+rng.Float64()/5, -1+rng.Float64()/5, 6+i%10, i)
	}
	result := villageResult()
	result.Solution.Routes = slices.Collect(slices.Chunk(stops, 10))
	arcs := slices.Collect(result.Solution.Arcs())[:min(customers, 250)]
	result.History.Guidance = slices.Repeat([]subjects.Guidance{{Phase: 4, Fixed: arcs}}, 500)
	return read(t, csv.String(), format.Options{Capacity: 40}), result
}

// save writes the page to a file, and returns its URL and its size.
func save(t testing.TB, problem *format.Problem, result actors.Result) (string, int) {
	var page strings.Builder
	if err := Write(&page, problem, result); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "plan.html")
	if err := os.WriteFile(path, []byte(page.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String(), page.Len()
}

func open(t testing.TB, problem *format.Problem, result actors.Result) *browser.Tab {
	address, _ := save(t, problem, result)
	return browser.Open(t, address)
}

// want compares an expression with its expected value in JSON.
func want(t testing.TB, tab *browser.Tab, expression, json string) {
	t.Helper()
	tab.Want(expression, json)
}

// cells is the expression for the text of a table, row by row.
func cells(selector string) string {
	return fmt.Sprintf(`$$(%q).map((row) => [...row.cells].map((cell) => cell.textContent).join("|"))`, selector+" tr")
}

// bars is the expression for the bars in a lane of the timeline, in minutes along an axis that spans so many. It is
// drawn 2% longer.
func bars(lane string, minutes int) string {
	return fmt.Sprintf(`$$("#timeline %s path").map((bar) => {
		const spans = [...bar.getAttribute("d").matchAll(/M(.*?) .*?h(.*?)v/g)].flatMap(([, x, w]) => [+x, +x + +w]);
		return [bar.getAttribute("class"), ...spans.map((x) => Math.round(x * %d * 0.00102))].join(" ");
	})`, lane, minutes)
}

// between returns the place on the screen that is halfway from one stop to another, or at a stop given twice.
func between(tab *browser.Tab, a, b int) (x, y float64) {
	point := browser.Eval[[2]float64](tab, fmt.Sprintf(`(() => {
		const [a, b] = [%d, %d].map((stop) => page.map.leaflet.latLngToContainerPoint(page.map.points[stop]));
		const { x, y } = $("#map").getBoundingClientRect();
		return [x + (a.x + b.x) / 2, y + (a.y + b.y) / 2];
	})()`, a, b))
	return point[0], point[1]
}
