// Command picture plans the example day for its fleet, and takes the README's picture of its page. Run it from the
// repository's root; it needs Chromium.
package main

import (
	"bytes"
	"context"
	"log"
	"net/http"
	"net/http/httptest"
	"os"

	"github.com/chromedp/chromedp"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/solver/format"
)

const (
	example = "configs/example/stops.csv"
	fleet   = "configs/example/fleet.csv"
	picture = "docs/images/plan.png"
)

// frame makes the map as high as the list of routes, and leaves out all that follows the timeline.
const frame = `
	document.querySelector("#overview").style.height = document.querySelector("#routes div").offsetHeight + 14 + "px";
	for (const rest of document.querySelectorAll("#drivers, #search, footer")) rest.remove();
	import("page/main.js").then(({ map }) => {
		map.leaflet.invalidateSize();
		document.querySelector("#fit").click();
		return new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(() => painted(true))));
	})`

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	page, err := plan(context.Background())
	if err != nil {
		return err
	}
	png, err := photograph(page)
	if err != nil {
		return err
	}
	return os.WriteFile(picture, png, 0o666)
}

func plan(ctx context.Context) ([]byte, error) {
	problem, err := format.ReadFile(ctx, example, format.Options{Fleet: fleet})
	if err != nil {
		return nil, err
	}
	problem.Name = "A day of deliveries"
	result, err := actors.Solve(ctx, problem.Instance, actors.Options{Threads: 1, Seed: 1, Iterations: 600_000})
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	err = report.Write(&page, problem, result)
	return page.Bytes(), err
}

func photograph(page []byte) ([]byte, error) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(page) }))
	defer server.Close()
	ctx, stop, err := browser.Start()
	if err != nil {
		return nil, err
	}
	defer stop()
	err = chromedp.Do(ctx,
		chromedp.EmulateViewport(1200, 1200, chromedp.EmulateScale(1.5)),
		chromedp.Navigate(server.URL),
		chromedp.WaitReady(chromedp.CSS("body.ready")),
		chromedp.Evaluate[chromedp.Void](frame, chromedp.EvalAwaitPromise))
	if err != nil {
		return nil, err
	}
	return chromedp.Run(ctx, chromedp.Screenshot(chromedp.CSS("body")))
}
