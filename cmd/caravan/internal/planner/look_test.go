package planner_test

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
)

// The task page:audit runs this with axe-core.
func TestEachStepOnEachScreen(t *testing.T) {
	if !browser.Inspecting() {
		t.Skip("neither AXE nor SCREENSHOTS is set")
	}
	for _, screen := range []struct {
		name          string
		width, height int64
	}{{"desktop", 1366, 860}, {"phone", 390, 844}} {
		for _, routes := range []int{5, 60} {
			name := fmt.Sprintf("%s-%d", screen.name, routes)
			t.Run(name, func(t *testing.T) {
				tab := open(t)
				tab.Do(chromedp.EmulateViewport(screen.width, screen.height))
				if routes == 60 && screen.name == "phone" {
					tab.Darken()
				}
				walk(village(t, tab, city(12*routes, routes)), func(step string) {
					tab.Want(`document.documentElement.scrollWidth <= innerWidth`, `true`)
					tab.Inspect(name + "-" + step)
				})
			})
		}
	}
}

func walk(d desk, inspect func(step string)) {
	inspect("plan")
	d.Click(`#routes [data-route="1"]`)
	d.Click("#routes .visits .stop")
	d.Click("#unserve")
	d.says("unserved")
	d.Await(`$(".place")`)
	inspect("places")

	d.Press(kb.Escape)
	for range 3 {
		d.Click(`#routes [data-route="1"]`)
		d.Click("#routes .visits .stop")
		id := d.Text("#card-title")
		d.Do(chromedp.SetValue(chromedp.CSS("#to-vehicle"), "Van 1"))
		d.Click("#move")
		d.says("Moved " + id)
		d.Click("#lock-stop")
		d.says("Locked " + id)
		d.Press(kb.Escape)
	}
	d.Want(`(scrollTo(0, 0), $("#breaches").hidden)`, `false`)
	inspect("broken")
	d.lift(d.Mouse(), d.onMap("Customer 6", "Customer 6"))
	d.Mouse().Move(d.onMap("Customer 29", "Customer 30"))
	inspect("drag")
	d.Press(kb.Escape)
	d.Mouse().Up(d.middle("h1"))
	d.Want(`($("#schedule").scrollIntoView(), true)`, `true`)
	inspect("timeline")

	d.Click("#download")
	inspect("download")
	d.Press(kb.Escape)
	d.searchFor("10m")
	d.Click("#plan")
	d.Await(`page.work.order?.id`)
	inspect("search")
	d.Click("#plan")
	d.Await(checked)
	d.Click("#change-day")
	d.Await(`$("#intake-plan:enabled")`)
	inspect("day")
}
