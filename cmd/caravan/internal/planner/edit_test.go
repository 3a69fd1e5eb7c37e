package planner_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
	"github.com/caravan/caravan/internal/testroads"
	"github.com/caravan/caravan/solver/format"
)

func TestAStopIsDraggedOnTheMapInTheListAndInTheTimeline(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), "")
	d.Do(chromedp.EmulateViewport(1280, 1500))
	d.Click("#fit")
	undo := func() {
		t.Helper()
		d.Click("#undo")
		d.shows("Undone: ", villageRoutes)
		d.Want(`$("#news").textContent = ""`, `""`) // it repeats the words of an edit
	}
	d.drag(d.onMap("School", "School"), d.onMap("Inn", script))
	d.shows("Moved School to Bob, as stop 3 of 4.", "Ann: Mill Farm; Bob: Ferry Inn School "+script)
	undo()
	d.drag(d.onMap("School", "School"), d.onMap("Inn", "Inn"))
	d.shows("Moved School to Bob", "Ann: Mill Farm; Bob: School Ferry Inn "+script)
	undo()
	d.lift(d.Mouse(), d.onMap("Farm", "Farm"))
	d.drop(d.Mouse(), d.middle("#dock [data-unserved]"))
	d.shows("Left Farm unserved.", "Ann: Mill School; Bob: Ferry Inn "+script)
	undo()
	d.lift(d.Mouse(), d.onMap("School", "School"))
	d.Press(kb.Escape)
	d.drop(d.Mouse(), d.onMap("Inn", "Inn"))
	d.Want(`[page.work.step.words, $("#ghost").hidden]`, `["Planned village.",true]`)

	d.Click(`#routes [data-route="0"]`)
	d.drag(d.middle(d.row("#routes", "Farm")), d.at(d.row("#routes", "School"), 0.5, 0.8))
	d.shows("Moved Farm to Ann, as stop 3 of 3.", "Ann: Mill School Farm; Bob: Ferry Inn "+script)
	undo()
	d.drag(d.middle(d.row("#routes", "Farm")), d.middle("#idle .chip"))
	d.shows("Moved Farm to <b>Cy</b>", "Ann: Mill School; Bob: Ferry Inn "+script+"; <b>Cy</b>: Farm")
	undo()
	d.lift(d.Mouse(), d.middle(d.row("#routes", "Quarry")))
	d.Mouse().Move(d.middle(`#routes [data-route="1"]`))
	d.Await(`$("#routes [data-of='1']")`)
	d.drop(d.Mouse(), d.at(d.row("#routes", "Inn"), 0.5, 0.2))
	d.shows("Moved Quarry to Bob", "Ann: Mill Farm School; Bob: Ferry Quarry Inn "+script)
	undo()

	d.drag(d.middle(d.row("#timeline", "School")), d.at(`#timeline [data-route="1"] svg`, 0.97, 0.5))
	d.shows("Moved School to Bob", "Ann: Mill Farm; Bob: Ferry Inn "+script+" School")
	undo()
	d.drag(d.at(`#timeline [data-route="1"] .service`, 0.03, 0.5), d.at(d.row("#timeline", "Farm"), 0.1, 0.8))
	d.shows("Moved Ferry to Ann", "Ann: Mill Farm Ferry School; Bob: Inn "+script)
	d.Want(`$$("#routes .load").map((load) => load.textContent)`, `["load 12 / 10","load 3 / 10"]`)
	d.Want(`$(".visits > .fault").textContent.includes("carries 12, more than the capacity of 10")`, `true`)
	d.Want(`$$("b, script").filter((element) => /Cy|alert/.test(element.textContent))`, `[]`)
}

func TestAFingerHoldsAStopOrTakesItByItsGrip(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), "")
	d.Do(chromedp.EmulateViewport(390, 1300, chromedp.EmulateTouch))
	d.Reload()
	d.Await(checked)
	finger := d.Finger()
	finger.Down(d.onMap("School", "School"))
	d.Await(`!$("#ghost").hidden`)
	finger.Move(d.onMap("Depot", "Depot"))
	d.drop(finger, d.onMap("Inn", script))
	d.shows("Moved School to Bob", "Ann: Mill Farm; Bob: Ferry Inn School "+script)

	d.lift(finger, d.middle(d.row("#routes", "Quarry")+" .grip"))
	d.drop(finger, d.middle(`#routes [data-route="0"]`))
	d.shows("Moved Quarry to Ann", "Ann: Mill Farm Quarry; Bob: Ferry Inn School "+script)
}

func TestEveryEditIsMadeByKeyboardAndAnnounced(t *testing.T) {
	t.Parallel()
	const focused = `document.activeElement.querySelector(".id")?.textContent ?? document.activeElement.id`
	d := village(t, open(t), "")
	d.focus("#find")
	d.Press(kb.Tab + kb.ArrowDown + kb.Enter + kb.ArrowDown)
	d.Want(focused, `"Mill"`)
	d.Press(kb.ArrowDown, chromedp.ModifierAlt)
	d.Press(kb.ArrowDown, chromedp.ModifierAlt)
	d.shows("Moved Mill later, as stop 3 of 3.", "Ann: Farm School Mill; Bob: Ferry Inn "+script)
	d.says("after its window closes at 09:00")
	d.Want(`[`+focused+`, document.activeElement.textContent.includes("closes at 09:00"),
		$$("#map .broken, #timeline .stop .flag, #breach-list li").length]`, `["Mill",true,3]`)

	d.Press("z", chromedp.ModifierCtrl)
	d.shows("Undone: Moved Mill later", "Ann: Farm Mill School; Bob: Ferry Inn "+script)
	d.Press("y", chromedp.ModifierCtrl)
	d.shows("Done again", "Ann: Farm School Mill; Bob: Ferry Inn "+script)
	d.Press(kb.Delete)
	d.shows("Left Mill unserved.", "Ann: Farm School; Bob: Ferry Inn "+script)
	d.says("No rule is broken.")

	d.Press(kb.Enter)
	d.Await(`$(".place")`)
	d.Want(focused, `"card-title"`)
	d.focus("#to-vehicle")
	d.Press("B" + kb.Tab + kb.ArrowDown + kb.Tab + kb.Enter)
	d.shows("Moved Mill to Bob, as stop 1 of 4.", "Ann: Farm School; Bob: Mill Ferry Inn "+script)
	d.Press(kb.Escape + "l")
	d.says("Locked Mill")
	d.Want(`[`+focused+`, $("#card").hidden, document.activeElement.querySelectorAll(".padlock").length]`,
		`["Mill",true,1]`)

	d.focus("#find")
	d.Press("scri" + kb.Enter)
	d.Want(`$("#card-title").textContent`, `"`+script+`"`)
}

func TestAnUnservedStopShowsItsCauseAndItsPlaces(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), "")
	d.Click(d.row("#unserved", "Quarry"))
	d.Await(`$(".place")`)
	d.Want(`$$(".place").map((place) => [place.firstChild.textContent, /^\+[\d.]+ km$/.test(place.children[1].textContent),
		/carries 11/.test(place.textContent)].join())`, `["Bob,true,false","<b>Cy</b>,true,false","Ann,true,true"]`)
	if cause := d.Text("#card > p"); !strings.HasPrefix(cause, "Unserved: ") || len(cause) < 20 {
		t.Errorf("the cause is %q", cause)
	}
	d.Click(".place")
	d.shows("Moved Quarry to Bob", "Ann: Mill Farm School; Bob: Quarry Ferry Inn "+script)
	d.Want(`$("#unserved")`, `null`)
}

func TestBothEndsOfAShipmentMove(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), `files.stops.bytes = "id,lat,lon,type,demand,shipment\nDepot,52.2,-0.9,depot,,\n" +
			"Clinic,52.29,-0.84,pickup,1,Samples\nLab,52.13,-0.8,delivery,1,Samples\nInn,52.11,-0.99,delivery,1,\n";
		step.routes = [{vehicle: "Ann", stops: ["Clinic", "Lab"]}, {vehicle: "Bob", stops: ["Inn"]}]`)
	d.drag(d.onMap("Lab", "Lab"), d.onMap("Inn", "Inn"))
	d.says("Moved Lab (with Clinic) to Bob")
	d.Want(`[page.board.scene.plan.breaches, page.board.scene.plan.routes.map(({ name, hue }) => name + hue)]`,
		`[[],["Bob1"]]`)
	d.lift(d.Mouse(), d.onMap("Clinic", "Clinic"))
	d.drop(d.Mouse(), d.middle("#dock [data-unserved]"))
	d.shows("Left Clinic (with Lab) unserved.", "Bob: Inn")
}

func TestPlanningAgainKeepsWhatIsLocked(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), `step.routes = [{vehicle: "Ann", stops: ["School", "Mill"]},
		{vehicle: "Bob", stops: ["Ferry"]}, {vehicle: "<b>Cy</b>", stops: ["Inn"]}]`)
	d.Click(`#routes [data-route="0"]`)
	d.Click("#lock-route")
	d.says("Locked Ann.")
	d.Click(`#routes [data-route="2"]`)
	d.Click(d.row("#routes", "Inn"))
	d.Click("#lock-stop")
	d.says("Locked Inn")
	d.searchFor("2s")
	d.Click("#plan")
	d.says("The search is done")
	routes := browser.Eval[string](d.Tab, drawn)
	_, cy, _ := strings.Cut(routes, "<b>Cy</b>:")
	if !strings.HasPrefix(routes, "Ann: School Mill;") || !strings.Contains(cy, "Inn") {
		t.Errorf("the routes are %s", routes)
	}
	d.Want(`[page.board.scene.plan.unserved, page.work.step.lockedStops, page.work.step.lockedRoutes]`,
		`[[],["Inn"],["Ann"]]`)
	d.Click("#undo")
	d.shows("Undone: Planned again.", "Ann: School Mill; Bob: Ferry; <b>Cy</b>: Inn")
}

func TestADayWithoutCoordinatesOrNamedVehiclesIsEditedInTheList(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), `delete files.fleet;
		drafts[0].parameters = [["capacity", "5"]];
		files.stops.bytes = "id,demand\nDepot,0\nA,1\nB,1\n";
		files.distances = {name: "far.csv", bytes: ",Depot,A,B\nDepot,0,1,2\nA,1,0,2\nB,2,2,0\n"};
		step.routes = [{vehicle: "1", stops: ["A"]}, {vehicle: "2", stops: ["B"]}]`)
	d.Click(`#routes [data-route="0"]`)
	d.drag(d.middle(d.row("#routes", "A")), d.middle(`#routes [data-route="1"]`))
	d.says("Moved A to Route 2")
	d.Want(`[$("#atlas").hidden, $$("#routes .badge").map((badge) => badge.textContent), $("#sheet h3").firstChild.data]`,
		`[true,["2"],"Route 2"]`)
}

func TestAReloadIsRemoved(t *testing.T) {
	t.Parallel()
	d := village(t, open(t), `files.fleet.bytes = "id,capacity,reload time,max trips\nAnn,10,20,2\n";
		step.routes = [{vehicle: "Ann", stops: ["Mill", "Depot", "Farm"]}]`)
	d.Click(`#routes [data-route="0"]`)
	d.drag(d.middle(d.row("#routes", "Farm")), d.at("#routes .reload", 0.5, 0.2))
	d.shows("Moved Farm", "Ann: Mill Farm Depot")
	d.Click("#routes .reload button")
	d.shows("Removed a reload at Depot.", "Ann: Mill Farm")
}

func TestAnEditedRouteFollowsTheRoadsAgain(t *testing.T) {
	t.Parallel()
	const alongRoads = `page.board.atlas.map.lines.every(({ tour }) => tour.getLatLngs().length > 3)`
	roads := &format.Roads{OSRM: map[string]string{"": testroads.OSRM(t, "car")}}
	url, _ := serve(t, server.Options{Read: format.Options{Roads: roads}}, t.TempDir())
	table := "id,lat,lon\n"
	for i, p := range []testroads.Place{testroads.At(0, 0), testroads.At(10, 2), testroads.At(4, 12), testroads.At(0, 6)} {
		table += fmt.Sprintf("%s,%f,%f\n", []string{"Depot", "A", "B", "C"}[i], p[1], p[0])
	}
	d := village(t, browser.Open(t, url), `[files.stops.bytes, drafts[0].parameters] = [`+quoted(table)+`, []];
		delete files.fleet;
		step.routes = [{vehicle: "1", stops: ["A", "B", "C"]}]`)
	d.Await(alongRoads)
	d.lift(d.Mouse(), d.onMap("C", "C"))
	d.drop(d.Mouse(), d.middle("#dock [data-unserved]"))
	d.shows("Left C unserved", "Route 1: A B")
	d.Await(`page.board.scene.plan.routes[0].roads && page.board.atlas.map.lines[0].tour.getLatLngs().length > 2`)
}
