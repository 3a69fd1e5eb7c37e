package report

import (
	"fmt"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// legs is the expression for the stops between which each route's first and last legs are drawn.
const legs = `page.map.lines.map(({ legs }) => legs.getLatLngs().flat().map((p) => page.map.points.indexOf(p)))`

// awaitInk waits until the map's canvas has a colour, as "red,green,blue,alpha", halfway between two stops.
func awaitInk(tab *browser.Tab, a, b int, colour string) {
	x, y := between(tab, a, b)
	tab.Await(fmt.Sprintf(`((canvas) => {
		const { x, y } = canvas.getBoundingClientRect();
		const pixels = canvas.getContext("2d").getImageData(%f - x - 1, %f - y - 1, 3, 3).data;
		return pixels.join().includes(%q);
	})($("#map canvas"))`, x, y, colour))
}

func TestRoutesDrawnAreTheRoutesPlanned(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	if got := tab.Routes(); !reflect.DeepEqual(got, villageRoutes) {
		t.Errorf("drawn %v, planned %v", got, villageRoutes)
	}
	want(t, tab, legs, `[[0,1,2,0],[0,5,4,0]]`)
	awaitInk(tab, 1, 2, "47,111,237,255")
	awaitInk(tab, 5, 3, "232,113,10,255")

	millX, millY := between(tab, 1, 1)
	ferryX, ferryY := between(tab, 5, 5)
	if millX >= ferryX || millY >= ferryY {
		t.Errorf("the mill, at %v,%v, is not drawn to the north-west of the ferry, at %v,%v", millX, millY, ferryX, ferryY)
	}
}

func TestPickingARouteShowsItInEveryView(t *testing.T) {
	const picked = `[
		$$("#routes [aria-pressed=true] .badge").map((badge) => badge.textContent),
		$$("#timeline .stops .lane").map((lane) => lane.textContent),
		$$("#map .order").map((number) => number.textContent),
		page.map.lines.map(({ tour }) => tour.options.opacity),
		$("#sheet h3").firstChild.textContent]`
	const (
		none   = `[[],[],[],[1,1],"Route 1"]`
		second = `[["2"],["1Ferry","2Inn","3Chapel"],["1","2","3"],[0.2,1],"Route 2"]`
	)
	tab := open(t, villageProblem(t), villageResult())
	want(t, tab, picked, none)
	for _, pick := range []func(){
		func() { tab.Do(chromedp.MouseClickXY(between(tab, 5, 3))) },
		func() { tab.Click(`#routes [data-route="1"]`) },
		func() { tab.Click(`#timeline [data-route="1"]`) },
		func() { tab.Do(chromedp.SetValue(chromedp.CSS("#sheet-route"), "1")) },
	} {
		pick()
		want(t, tab, picked, second)
		tab.Do(chromedp.KeyEvent(kb.Escape))
		want(t, tab, picked, none)
	}
}

func TestAPickedRouteIsScrolledIntoView(t *testing.T) {
	problem, result := city(t, 400)
	tab := open(t, problem, result)
	tab.Do(chromedp.SetValue(chromedp.CSS("#sheet-route"), "35"))
	want(t, tab, `$$("[data-route='35']").map((line) => {
		const { top, bottom } = line.closest(".scroll").getBoundingClientRect();
		return top < centre(line)[1] && centre(line)[1] < bottom;
	})`, `[true,true]`)
}

func TestHoveringAStopDescribesIt(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	x, y := between(tab, 1, 1)
	tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	tab.Await(`!$("#tip").hidden`)
	want(t, tab, `$$("#tip :is(strong, p, dd)").map((part) => part.textContent)`,
		`["Mill","Route 1, stop 1 of 2","09:00 – 10:00","09:00","09:10","4","0111"]`)
}

func TestMapZoomsPansAndFitsAgain(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	x, y := between(tab, 2, 2)
	zoom := browser.Eval[float64](tab, `page.map.leaflet.getZoom()`)
	tab.Click(".leaflet-control-zoom-out")
	tab.Await(fmt.Sprintf(`page.map.leaflet.getZoom() < %f - 0.9 && !$(".leaflet-zoom-anim")`, zoom))

	before, _ := between(tab, 2, 2)
	tab.Do(
		chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, 300, 500, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, 200, 500, chromedp.ButtonLeft),
		chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, 200, 500, chromedp.ButtonLeft))
	if after, _ := between(tab, 2, 2); after > before-50 {
		t.Errorf("a drag to the left moved a stop from %v to %v", before, after)
	}

	tab.Click("#fit")
	if fitX, fitY := between(tab, 2, 2); (fitX-x)*(fitX-x)+(fitY-y)*(fitY-y) > 4 {
		t.Errorf("Fit put a stop at %v,%v; it began at %v,%v", fitX, fitY, x, y)
	}
}

func TestGuidanceIsDrawnOnTheMap(t *testing.T) {
	const arcs = `["fixed", "prohibited"].map((order) =>
		page.guidance[order].getLatLngs().map((arc) => arc.map((point) => page.map.points.indexOf(point))))`
	tab := open(t, villageProblem(t), villageResult())
	tab.Click("#arcs")
	want(t, tab, arcs, `[[[0,1],[5,3]],[]]`)
	awaitInk(tab, 5, 3, "11,132,87,255")

	tab.Click("#phases button")
	want(t, tab, arcs, `[[],[[1,4]]]`)
	want(t, tab, `$$("#arcs-caption span").map((part) => part.textContent)`, `["Phase I, at 1.0 s","1 arc prohibited"]`)
}

func TestWithoutCoordinatesThereIsNoMap(t *testing.T) {
	problem := villageProblem(t)
	problem.Instance.Geometry, problem.Instance.Distances = vrp.NoCoordinates, vrp.NewMatrix(len(problem.Instance.Stops))
	tab := open(t, problem, villageResult())
	want(t, tab, `[$("#map"), $("#phases button"), $$("#routes button").length]`, `[null,null,2]`)
	tab.Click(`#routes [data-route="1"]`)
	want(t, tab, `$$("#timeline .stops .lane").length`, `3`)
}

func TestStreetTilesAreFetchedOnlyOnceSwitchedOn(t *testing.T) {
	var requests atomic.Int32
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		_ = png.Encode(w, image.NewGray(image.Rect(0, 0, 1, 1)))
	}))
	t.Cleanup(tiles.Close)
	problem, result := city(t, 20)
	tab := open(t, problem, result)
	template := tiles.URL + "/{z}/{x}/{y}.png"
	tab.Do(chromedp.SetValue(chromedp.CSS("#tile-url"), template))
	if got := browser.Eval[string](tab, `$("#tile-url").value`); got != template || requests.Load() > 0 {
		t.Fatalf("before the switch, the address is %q and %d tiles were fetched", got, requests.Load())
	}

	tab.Click("#streets")
	tab.Await(`$(".leaflet-tile-loaded") && !$(".leaflet-tile:not(.leaflet-tile-loaded)")`)
	want(t, tab, `$(".leaflet-control-attribution").textContent`, `"© OpenStreetMap contributors"`)
	// The watch on requests to other hosts, which every test relies on, must have seen these.
	faults := tab.TakeFaults()
	if len(faults) == 0 || len(faults) != int(requests.Load()) || !strings.Contains(faults[0], tiles.URL) {
		t.Errorf("%d tiles were served, and the browser reports %q", requests.Load(), faults)
	}

	tab.Click("#streets")
	want(t, tab, `$$(".leaflet-tile").length`, `0`)
}

func TestRoutesAcrossTheDateLineStayShort(t *testing.T) {
	problem := read(t, "id,lat,lon\nDepot,-16.8,179.9\nEast,-16.7,-179.9\n", format.Options{})
	tab := open(t, problem, actors.Result{Solution: vrp.Solution{Routes: [][]int{{1}}}})
	want(t, tab, `page.map.points.map(({ lng }) => lng.toFixed(1))`, `["179.9","180.1"]`)
}
