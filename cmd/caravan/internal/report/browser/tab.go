package browser

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// patience is how long a test waits for the page, on a machine that may be very busy.
const patience = time.Minute

const ready = `document.body.classList.contains("ready")`

// shared is the one browser of a package's tests, started by the first that needs it.
var shared struct {
	once sync.Once
	ctx  context.Context
	stop context.CancelFunc
	err  error
}

// Stop ends the browser that the tests shared. Call it from TestMain.
func Stop() {
	if shared.stop != nil {
		shared.stop()
	}
}

// A Tab is a page under test. The test fails if its console gets an error, or if it asks anything of another host.
type Tab struct {
	t   testing.TB
	ctx context.Context

	mu     sync.Mutex
	hosts  map[string]bool // that it may ask
	faults []string
}

// Open loads a page at the size of a desktop's screen and waits until it is drawn. Without a browser it skips the test.
func Open(t testing.TB, address string) *Tab {
	t.Helper()
	shared.once.Do(func() { shared.ctx, shared.stop, shared.err = Start() })
	if errors.Is(shared.err, ErrMissing) {
		t.Skip(shared.err)
	} else if shared.err != nil {
		t.Fatal(shared.err)
	}
	tab := &Tab{t: t, hosts: map[string]bool{"": true}}
	tab.Allow(address)
	// In a window of its own, a tab stays visible when the next one opens. It shares no storage either.
	ctx, closeTab := chromedp.NewContext(shared.ctx,
		chromedp.WithListener(tab.watch), chromedp.WithNewWindow(true), chromedp.WithNewBrowserContext())
	tab.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		for _, fault := range tab.TakeFaults() {
			t.Error(fault)
		}
	})
	tab.Do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate(address))
	tab.Await(ready)
	return tab
}

// Allow lets the page ask the host of that URL too.
func (tab *Tab) Allow(address string) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	tab.hosts[hostOf(address)] = true
}

// TakeFaults returns the errors and the stray requests so far, which then no longer fail the test.
func (tab *Tab) TakeFaults() []string {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	faults := tab.faults
	tab.faults = nil
	return faults
}

func (tab *Tab) watch(event any) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	fault := func(format string, args ...any) { tab.faults = append(tab.faults, fmt.Sprintf(format, args...)) }
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		fault("exception: %.2000s", e.ExceptionDetails.Exception.Description)
	case *runtime.EventConsoleAPICalled:
		fault("the page called console.%s", e.Type)
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			fault("error in the console: %.500s", e.Entry.Text)
		}
	case *network.EventRequestWillBeSent:
		if !tab.hosts[hostOf(e.Request.URL)] {
			fault("request to another host: %s", e.Request.URL)
		}
	}
}

// hostOf returns nothing for a file or for data.
func hostOf(address string) string {
	if strings.HasPrefix(address, "data:") || strings.HasPrefix(address, "blob:") {
		return ""
	}
	parsed, err := url.Parse(address)
	if err != nil {
		return address
	}
	return parsed.Host
}

// Do acts on the page.
func (tab *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	Run(tab, chromedp.Steps(steps...))
}

// Click clicks the first element that a selector matches, with the mouse.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	point := Eval[[2]float64](tab, fmt.Sprintf(`$(%q).scrollIntoView({block: "center"}), centre($(%[1]q))`, selector))
	tab.Do(chromedp.MouseClickXY(point[0], point[1]))
}

// Text returns the text of the first element that a selector matches.
func (tab *Tab) Text(selector string) string {
	tab.t.Helper()
	return Eval[string](tab, fmt.Sprintf("$(%q).textContent", selector))
}

// Await waits until an expression, as for [Eval], is true.
func (tab *Tab) Await(condition string) {
	tab.t.Helper()
	tab.until(condition, func() bool { return Eval[bool](tab, "Boolean("+condition+")") })
}

// Want compares an expression with its expected value in JSON.
func (tab *Tab) Want(expression, json string) {
	tab.t.Helper()
	if got := Eval[string](tab, "JSON.stringify("+expression+")"); got != json {
		tab.t.Errorf("%s\n got %s\nwant %s", expression, got, json)
	}
}

// Eval returns the value of a JavaScript expression. It may use page, the exports of main.js; $ and $$, which select
// one element and an array of them; and centre, the [x, y] of an element on the screen.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	return Run(tab, chromedp.Evaluate[T](`import(document.querySelector("[type=module]").src).then(async (page) => {
		const $ = (selector) => document.querySelector(selector);
		const $$ = (selector) => [...document.querySelectorAll(selector)];
		const centre = (element) => {
			const { x, y, width, height } = element.getBoundingClientRect();
			return [x + width / 2, y + height / 2];
		};
		return (`+expression+`);
	})`, chromedp.EvalAwaitPromise))
}

// Run returns the value of an action.
func Run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	value, err := chromedp.Run(tab.ctx, action)
	if err != nil {
		tab.t.Fatal(err)
	}
	return value
}

// Routes returns the routes that are drawn on the map, read back from the positions of their lines.
func (tab *Tab) Routes() [][]int {
	tab.t.Helper()
	return Eval[[][]int](tab, `page.map.lines
		.filter(({ tour }) => page.map.leaflet.hasLayer(tour))
		.map(({ tour }) => tour.getLatLngs().flat().map((point) => page.map.points.indexOf(point)))`)
}
