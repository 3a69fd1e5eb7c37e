package planner_test

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
)

const saved = `await page.work.saved.then(() => true)`

func TestNoEditIsLostToAReloadOrARestart(t *testing.T) {
	t.Parallel()
	const away = "Ann: Mill School; Bob: Ferry Inn " + script + "; <b>Cy</b>: Farm"
	url, stop := serve(t, server.Options{}, t.TempDir())
	d := village(t, browser.Open(t, url), "")
	d.drag(d.onMap("School", "School"), d.onMap("Inn", script))
	d.says("Moved School")
	d.Await(saved)
	d.Reload()
	d.shows("as you left it", "Ann: Mill Farm; Bob: Ferry Inn School "+script)

	stop()
	d.Click("#undo")
	d.sketches("Undone", villageRoutes)
	d.drag(d.onMap("Farm", "Farm"), d.middle("#idle .chip"))
	d.sketches("Moved Farm", away)
	d.Await(`$("#troubles").textContent.includes("does not answer") && $("#drivers").hidden`)

	serve(t, server.Options{Address: strings.TrimPrefix(url, "http://")}, t.TempDir())
	d.shows("No rule is broken", away)
	d.Want(`$("#troubles").textContent`, `""`)
	d.Reload()
	d.shows("as you left it", away)
	d.forgive("ERR_CONNECTION", "ERR_EMPTY_RESPONSE")
}

func TestARunningSearchIsPickedUpAgain(t *testing.T) {
	t.Parallel()
	const improving = `page.work.order?.placed && $("#progress-words").textContent === "Improving" &&
		$("#routes [data-route]")`
	folder := t.TempDir()
	url, stop := serve(t, server.Options{}, folder)
	d := village(t, browser.Open(t, url), city(60, 5))
	d.searchFor("10m")
	d.Click("#plan")
	d.Await(improving + "&&" + saved)
	job := browser.Eval[string](d.Tab, `page.work.order.id`)
	d.Click("#undo")
	d.says("Press Stop first")
	d.Reload()
	d.Await(improving)

	stop()
	d.Await(`$("#trouble-server")`)
	serve(t, server.Options{Address: strings.TrimPrefix(url, "http://")}, folder)
	d.Await(`!$("#trouble-server") && ` + improving)
	d.Click("#plan")
	d.says("The search has stopped")
	d.Want(`[(await (await fetch("v1/jobs/`+job+`")).json()).state, page.board.scene.plan.unserved]`, `["cancelled",[]]`)
	d.forgive("ERR_CONNECTION", "ERR_EMPTY_RESPONSE", "ERR_INCOMPLETE", "503")
}

func TestASearchThatTheServerHasLostLeavesThePlan(t *testing.T) {
	t.Parallel()
	d := village(t, open(t),
		`plan.order = {key: "k", parameters: [], id: "0123456789abcdef0123456789abcdef", placed: true}`)
	d.shows("The search has stopped", villageRoutes)
	d.Want(`$("#troubles").textContent.startsWith("The search has failed.")`, `true`)
	d.forgive("404")
}

func TestAChangedDayKeepsWhatItCanOfThePlan(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), `step.lockedStops = ["Mill", "Farm"]`)
	browser.Eval[bool](d.Tab, `await (async ({ files, parameters }) => {
		const without = async (file, id) =>
			new File([(await file.text()).replace(RegExp(id + ".*\n"), "").replace("52.11", "52.1")], file.name);
		const [stops, fleet] = [await without(files.stops, "Farm"), await without(files.fleet, "Bob")];
		const draft = { parameters, files: { stops, fleet } };
		const { post } = await import("planner/api.js");
		await page.begin(draft, (await (await post("/v1/read", draft)).json()).day, true);
		return true;
	})(page.work.step.draft)`)
	d.shows("kept the plan", "Ann: Mill School")
	d.Want(`[$("#remarks").open, $$("#remarks .warning span").map((line) => line.textContent.match(/\((.*)\)/)[1]),
		page.work.step.lockedStops]`, `[true,["Farm","Inn","Bob"],["Mill"]]`)
	d.Click("#undo")
	d.shows("Undone: Changed the day", villageRoutes)
	d.forgive("400")
}

func TestAPlanThatCannotBeCheckedIsShownWithTheCause(t *testing.T) {
	t.Parallel()
	d := desk{open(t), t}
	store(t, d.Tab, `step.routes[1].vehicle = "Nobody"`)
	d.Reload()
	d.sketches("This is the plan", "Ann: Mill Farm School; Nobody: Ferry Inn "+script)
	d.Await(`/cannot be checked.*Nobody/.test($("#troubles").textContent)`)
	d.forgive("400")
}

func TestWorkIsNotSavedOverAnotherTabsOrANewerCaravans(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), "")
	browser.Eval[bool](d.Tab, `await import("planner/work.js").then(async ({ Work }) => {
		const other = new Work();
		await other.load();
		other.amend({ routes: [] });
		return other.saved.then(() => true);
	})`)
	d.drag(d.onMap("School", "School"), d.onMap("Inn", script))
	d.Await(`$("#trouble-store")?.textContent.includes("another tab")`)
	d.Click("#trouble-store button")
	d.Await(`!$("#trouble-store")`)
	d.Reload()
	d.shows("as you left it", "Ann: Mill Farm; Bob: Ferry Inn School "+script)

	store(t, d.Tab, `plan.version = 2`)
	d.Reload()
	d.Want(`$("#troubles").textContent.includes("newer Caravan")`, `true`)
}

func TestTheTokenIsAskedFor(t *testing.T) {
	t.Parallel()
	url, _ := serve(t, server.Options{Token: "open sesame"}, t.TempDir())
	d := desk{browser.Open(t, url), t}
	store(t, d.Tab, "")
	d.Reload()
	d.Await(`$("#token")`)
	d.Press("guess" + kb.Enter)
	d.Await(`$("#token .alarm")`)
	d.Do(chromedp.KeyEvent("open sesame" + kb.Enter))
	d.shows("as you left it", villageRoutes)
	d.forgive("401")
	d.searchFor("2s")
	d.Click("#plan")
	d.says("The search is done")
}
