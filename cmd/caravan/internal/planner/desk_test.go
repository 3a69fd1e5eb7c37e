package planner_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
)

// A desk is the editor in a tab.
type desk struct {
	*browser.Tab
	t testing.TB
}

// script is the id of one of the village's stops. The routes of that day, as drawn at first, are villageRoutes.
const (
	script        = "<script>alert(1)</script>"
	villageRoutes = "Ann: Mill Farm School; Bob: Ferry Inn " + script
)

// village puts the sample of stored work in a tab's storage, after a script has changed it, and opens it.
func village(t testing.TB, tab *browser.Tab, change string) desk {
	t.Helper()
	store(t, tab, change)
	d := desk{tab, t}
	d.Reload()
	d.Await(checked)
	return d
}

func store(t testing.TB, tab *browser.Tab, change string) {
	t.Helper()
	sample, err := os.ReadFile("testdata/work-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	browser.Eval[bool](tab, fmt.Sprintf(`await new Promise((done) => {
		const { drafts, plan } = %s;
		const [{ files }, step] = [drafts[0], plan.steps[0]];
		%s;
		for (const file of Object.values(files)) file.bytes = new TextEncoder().encode(file.bytes).buffer;
		indexedDB.open("caravan").onsuccess = ({ target }) => {
			const shelf = target.result.transaction("work", "readwrite").objectStore("work");
			shelf.put(drafts, "drafts");
			shelf.put(plan, "plan");
			shelf.transaction.oncomplete = () => done(true);
		};
	})`, sample, change))
}

// city is a change for village: stops all around a depot, and a van for each wedge of them.
func city(stops, vans int) string {
	rng, table := rand.New(rand.NewPCG(1, 2)), new(strings.Builder)
	table.WriteString("id,lat,lon,demand,open,close,service,address\nDepot,52.2,-0.9,0,06:00,22:00,0,\n")
	routes := make([]map[string]any, vans)
	for van := range vans {
		var ids []string
		for i, n := 0, stops/vans; i < n; i++ {
			along := (float64(i) + rng.Float64()) / float64(n)
			angle := 2 * math.Pi * (float64(van) + 0.1 + 0.8*along) / float64(vans)
			reach := 0.02 + 0.15*math.Sin(math.Pi*along)*(0.8+0.2*math.Sin(float64(van*van)))
			ids = append(ids, fmt.Sprintf("Customer %d", van*n+i+1))
			fmt.Fprintf(table, "%s,%.5f,%.5f,1,07:00,20:00,8,%d Long Meadow Lane\n",
				ids[i], 52.2+reach*math.Sin(angle), -0.9+1.6*reach*math.Cos(angle), i+1)
		}
		routes[van] = map[string]any{"vehicle": fmt.Sprint("Van ", van+1), "stops": ids}
	}
	fleet := fmt.Sprintf("id,count,capacity,fixed cost,distance cost\nVan,%d,%d,30,0.4\n", vans+2, stops/vans+2)
	return fmt.Sprintf("[files.stops, files.fleet.bytes, step.routes, plan.vehicles] = "+
		"[{name: 'city.csv', bytes: %s}, %s, %s, []]",
		quoted(table.String()), quoted(fleet), quoted(routes))
}

func quoted(value any) string {
	text, _ := json.Marshal(value)
	return string(text)
}

const (
	checked = `document.body.dataset.state === "checked"`
	// drawn words the routes that are on the page.
	drawn = `page.board.scene.plan.routes.map(({ name, Visits }) =>
		name + ": " + Visits.slice(1, -1).map(({ Stop }) => page.board.scene.day.stops[Stop].id).join(" ")).join("; ")`
)

// says waits until the page has announced some words, and not of an edit that the server has yet to judge.
func (d desk) says(words string) {
	d.t.Helper()
	d.Await(fmt.Sprintf(`%s.includes(%s) && !%[1]s.includes("not checked yet")`, news, quoted(words)))
}

const news = `$("#news[role=status]").textContent`

// shows waits for some words, and then wants those routes.
func (d desk) shows(words, routes string) {
	d.t.Helper()
	d.says(words)
	d.has(routes)
}

// sketches is shows for an edit that the server does not judge.
func (d desk) sketches(words, routes string) {
	d.t.Helper()
	d.Await(fmt.Sprintf(`%s.startsWith(%s) && %[1]s.includes("not checked yet")`, news, quoted(words)))
	d.has(routes)
}

func (d desk) has(routes string) {
	d.t.Helper()
	if got := browser.Eval[string](d.Tab, drawn); got != routes {
		d.t.Fatalf("after %q the routes are %q, want %q", d.Text("#news"), got, routes)
	}
}

func index(id string) string {
	return fmt.Sprintf("page.board.scene.day.stops.findIndex(({ id }) => id === %s)", quoted(id))
}

// row is the selector of a stop's line, in the list or the timeline.
func (d desk) row(part, id string) string {
	return fmt.Sprintf(`%s .stop[data-stop="%d"]`, part, browser.Eval[int](d.Tab, index(id)))
}

// at returns a point of an element, by its shares of the width and the height.
func (d desk) at(selector string, across, down float64) browser.Point {
	d.t.Helper()
	return browser.Eval[browser.Point](d.Tab, fmt.Sprintf(
		`(({ x, y, width, height }) => [x + %g * width, y + %g * height])($(%q).getBoundingClientRect())`,
		across, down, selector))
}

func (d desk) middle(selector string) browser.Point { return d.at(selector, 0.5, 0.5) }

// onMap returns the point halfway between two stops, or that of one given twice.
func (d desk) onMap(a, b string) browser.Point {
	return browser.Eval[browser.Point](d.Tab, fmt.Sprintf(`(({ leaflet, points }, { x, y }) => {
		const [a, b] = [%s, %s].map((stop) => leaflet.latLngToContainerPoint(points[stop]));
		return [x + (a.x + b.x) / 2, y + (a.y + b.y) / 2];
	})(page.board.atlas.map, $("#map").getBoundingClientRect())`, index(a), index(b)))
}

// lift takes up a stop at once.
func (d desk) lift(p browser.Pointer, from browser.Point) {
	d.t.Helper()
	p.Down(from)
	p.Move(browser.Point{from[0] + 16, from[1] + 12})
	d.Await(`!$("#ghost").hidden`)
}

func (d desk) drop(p browser.Pointer, to browser.Point) {
	p.Move(to)
	p.Up(to)
}

func (d desk) drag(from, to browser.Point) {
	d.t.Helper()
	d.lift(d.Mouse(), from)
	d.drop(d.Mouse(), to)
}

func (d desk) focus(selector string) {
	d.t.Helper()
	d.Do(chromedp.Focus(chromedp.CSS(selector)))
}

func (d desk) searchFor(time string) { d.Do(chromedp.SetValue(chromedp.CSS("#time"), time)) }

// forgive lets the console tell of requests that failed so, and of nothing else.
func (d desk) forgive(failures ...string) {
	d.t.Helper()
	for _, fault := range d.TakeFaults() {
		known := false
		for _, failure := range failures {
			known = known || strings.Contains(fault, "Failed to load resource") && strings.Contains(fault, failure)
		}
		if !known {
			d.t.Error(fault)
		}
	}
}
