package planner_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
)

// timeDrop is the milliseconds from dropping a stop on a leg of another route until the judged plan has been painted.
const timeDrop = `await new Promise((done) => {
	const { day, plan } = page.board.scene;
	const [from, to] = [plan.routes[%d], plan.routes[%d]];
	const gap = { after: day.stops[to.Visits[1].Stop].id, before: day.stops[to.Visits[2].Stop].id };
	const began = performance.now();
	const painted = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
	const watch = new MutationObserver(() => document.body.dataset.state === "checked" && (watch.disconnect(), painted()));
	watch.observe($("#news"), { childList: true });
	page.edits.move(from.Visits[3].Stop, { vehicle: to.vehicle, name: to.name, gap });
})`

// BenchmarkEdit has the server and the browser on one machine, and the first route open.
func BenchmarkEdit(b *testing.B) {
	for _, size := range [][2]int{{1000, 50}, {10_000, 400}} {
		b.Run(fmt.Sprintf("%d stops", size[0]), func(b *testing.B) {
			d := village(b, open(b), city(size[0], size[1]))
			d.Click(`#routes [data-route="0"]`)
			var times []float64
			for b.Loop() {
				from := len(times) % 2
				times = append(times, browser.Eval[float64](d.Tab, fmt.Sprintf(timeDrop, from, 1-from)))
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2], "median-ms")
			b.ReportMetric(times[len(times)-1], "worst-ms")
		})
	}
}
