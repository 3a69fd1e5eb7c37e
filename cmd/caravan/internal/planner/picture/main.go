// Command picture plans the example day on the planning page, and takes the README's picture of it. Run it from the
// repository's root; it needs Chromium.
package main

import (
	"context"
	"errors"
	"log"
	"os"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/caravan/caravan/cmd/caravan/internal/planner/stage"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
)

const picture = "docs/images/plan.png"

// pose opens the card of a stop in the middle of the first route, and moves the routes out from under it.
const pose = `import("planner/main.js").then(({ board }) => {
	const { Visits } = board.scene.plan.routes[0];
	const { leaflet, points } = board.atlas.map;
	document.querySelector("#overview").style.height = "600px";
	document.querySelector("#card").style.maxHeight = "580px";
	leaflet.invalidateSize();
	leaflet.fitBounds(points, { paddingTopLeft: [380, 30], paddingBottomRight: [30, 30], animate: false });
	board.select(Visits[Visits.length >> 1].Stop);
	document.querySelector("#routes").scrollTop = 0;
})`

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() (err error) {
	folder, err := os.MkdirTemp("", "caravan-picture")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	url, stop, err := stage.Serve(server.Options{}, folder)
	if err != nil {
		return err
	}
	png, err := photograph(url)
	if err = errors.Join(err, stop()); err != nil {
		return err
	}
	return os.WriteFile(picture, png, 0o666)
}

func photograph(url string) ([]byte, error) {
	ctx, stop, err := browser.Start()
	if err != nil {
		return nil, err
	}
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	err = chromedp.Do(ctx,
		chromedp.EmulateViewport(1440, 1000, chromedp.EmulateScale(1.25)),
		chromedp.Navigate(url),
		chromedp.Click(chromedp.CSS("#intake-example")),
		chromedp.Click(chromedp.CSS("#intake-plan:enabled")),
		chromedp.WaitReady(chromedp.CSS("body[data-state=checked]")),
		chromedp.Evaluate[chromedp.Void](pose, chromedp.EvalAwaitPromise),
		chromedp.WaitVisible(chromedp.CSS(".place")))
	if err != nil {
		return nil, err
	}
	return chromedp.Run(ctx, chromedp.CaptureScreenshot())
}
