package planner_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
	"github.com/caravan/caravan/internal/testgeocoder"
	"github.com/caravan/caravan/solver/format"
)

// orders has no depot, a column that is a guess, and two faults.
const orders = `Kunde;Breite;Länge;Gewicht;von;bis;Zeug
Mühle;52,2464;-0,8766;1.250;8:00;12:00;9:00
` + script + `;52,2605;-0,8933;viel;8:00;12:00;9:30
Schmiede;52,3012;-0,8969;2,5;14:00;9:00;10:00
Post;52,2112;-0,9569;40;8:00;16:00;11:00
`

// cryptic has no heading that is known.
const cryptic = "Aa,Bb,Cc,Dd\nMill,52.2,-0.8,3\nForge,52.3,-0.9,4\nInn,52.1,-0.7,5\n"

// A counter is the first step in a tab.
type counter struct{ desk }

func newCounter(t testing.TB, o server.Options) counter {
	t.Helper()
	url, _ := serve(t, o, t.TempDir())
	return counter{desk{browser.Open(t, url), t}}
}

func (c counter) settle() {
	c.t.Helper()
	c.Await(`$(".intake").ariaBusy === "false"`)
}

// sums waits until the summary has some words, and nothing is under way.
func (c counter) sums(words string) {
	c.t.Helper()
	c.Await(fmt.Sprintf(`$(".intake")?.ariaBusy === "false" && $("#intake-summary").textContent.includes(%s)`,
		quoted(words)))
}

func (c counter) has(selector, words string) {
	c.t.Helper()
	if text := c.Text(selector); !strings.Contains(text, words) {
		c.t.Errorf("%s has %q, want %q", selector, text, words)
	}
}

func (c counter) choose(name, content string) {
	c.t.Helper()
	path := filepath.Join(c.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		c.t.Fatal(err)
	}
	c.Do(chromedp.SetUploadFiles(chromedp.CSS("#intake-file"), []string{path}))
	c.Await(fmt.Sprintf(`$("#intake-bar h2").textContent === %s`, quoted(name)))
	c.settle()
}

func (c counter) dropOn(selector, name, content string) {
	c.t.Helper()
	c.Want(fmt.Sprintf(`((dataTransfer) => (dataTransfer.items.add(new File([%s], %q)),
		$(%q).dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}))))(new DataTransfer())`,
		quoted(content), name, selector), `false`)
	c.settle()
}

func cell(table, heading string, line int) string {
	return fmt.Sprintf(`#intake-%s [aria-label="%s, row %d"]`, table, heading, line)
}

// fill replaces the text of a field, and stays in it.
func (c counter) fill(selector, text string) {
	c.t.Helper()
	c.Click(selector)
	c.Want(`document.activeElement.select() ?? true`, `true`)
	c.Press(text)
}

func (c counter) enter(selector, text string) {
	c.t.Helper()
	c.fill(selector, text+kb.Enter)
	c.settle()
}

func (c counter) readAs(heading, field string) {
	c.t.Helper()
	c.Do(chromedp.SetValue(chromedp.CSS(fmt.Sprintf(`#intake-stops [aria-label="Read “%s” as"]`, heading)), field))
	c.settle()
}

// plans presses Plan, and waits for the day in the editor.
func (c counter) plans() {
	c.t.Helper()
	c.searchFor("2s")
	c.Click("#intake-plan")
	c.Await(`document.body.dataset.step === "plan" && page.board.scene?.day`)
	c.Await(checked)
}

const (
	menus   = `$$("#intake-stops select").map(({ value }) => value).join()`
	invalid = `$$("[aria-invalid=true]").map(({ ariaLabel, name }) => ariaLabel ?? name)`
)

func TestFaultsAreMendedAtTheirCells(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.choose("orders.csv", orders)
	c.sums("2 faults")
	c.Want(invalid, `["Gewicht, row 3","von, row 4","bis, row 4"]`)
	c.Want(`[$("#intake-plan").disabled, $$("#intake script").length]`, `[true,0]`)
	c.has("#intake-stops-4", `"Schmiede" closes at 09:00`)
	c.has("#intake-stops th:has(.doubt)", "ZeugCheck")

	c.Click("#intake-remarks .where")
	c.Want(`document.activeElement.ariaLabel`, `"Gewicht, row 3"`)
	c.enter(cell("stops", "Gewicht", 3), "7,5")
	c.Want(`document.activeElement.ariaLabel`, `"Gewicht, row 4"`)
	c.Click(`[aria-label="Remove row 4"]`)
	c.sums("2 stops")
	c.Click("#intake-undo")
	c.sums("1 fault")
	c.enter(cell("stops", "bis", 4), "17:00")
	if text := c.Text("#intake"); strings.Contains(text, "--") {
		t.Errorf("the page names a flag: %s", text)
	}
	c.Click("#intake-remarks p > .link:not(.where)")
	c.settle()
	c.Want(menus, `"id,lat,lon,weight,note,close,open"`)
	c.readAs("Zeug", "")
	c.Want(`($$("#intake-remarks button").find(({ innerText }) => innerText === "keep it a note").click(), 1)`, `1`)
	c.settle()
	c.Want(`[`+menus+`, $$("#intake-stops thead .doubt").length]`, `["id,lat,lon,weight,open,close,note",0]`)
	c.enter("#intake-depot", "52.2, -0.9")

	c.Reload()
	c.sums("4 stops")
	c.fill(cell("stops", "Gewicht", 5), "41,5") // Plan takes what is still being typed
	c.plans()
	c.Want(`page.board.scene.day.stops.map(({ id, deliveries }) => id + " " + (deliveries ?? 0))`,
		`["Depot 0","Mühle 1250","`+script+` 7.5","Schmiede 2.5","Post 41.5"]`)
}

func TestAnEditThatChangesHowOtherRowsAreReadIsSaid(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.choose("day.tsv", "id\tx\ty\tkg\nDepot\t0\t0\t0\nA\t1\t1\t1.250\nB\t2\t2\t7.250\nC\t3\t3\t2,5\n")
	c.enter(cell("stops", "kg", 5), "3,5")
	c.Want(`$("#intake-remarks").textContent.includes("Your change")`, `false`)
	c.enter(cell("stops", "kg", 5), "3.5")
	c.has("#intake-remarks", "Your change has altered how 2 stops are read, such as “A” and “B”")
}

func TestColumnsDepotAndVehiclesAreGivenOnceAndRemembered(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.dropOn("#intake-start", "monday.csv", cryptic)
	c.sums("1 fault")
	for heading, field := range map[string]string{"Aa": "id", "Bb": "lat", "Cc": "lon", "Dd": "demand"} {
		c.readAs(heading, field)
	}
	c.has("#intake-depots", "The file has no depot")
	c.Click(".intake-map")
	c.sums("3 stops")
	depot := browser.Eval[string](c.Tab, `$("#intake-depot").value`)
	c.Want(`$("#intake-depot").value.split(",").map((degrees) => Number(degrees).toFixed(1))`, `["52.2","-0.8"]`)

	c.Click("#intake-type-fleet")
	c.Await(`document.activeElement.ariaLabel === "id, row 2"`)
	c.Press(kb.Tab + "2" + kb.Tab + "8" + kb.Tab + "7:00" + kb.Tab)
	c.Click("#intake-add-vehicle")
	c.sums("3 vehicles")
	c.enter(cell("fleet", "capacity", 3), "5")
	c.plans()

	c.Click("#new-day")
	c.Await(`$("#intake-example")`)
	c.Click("#intake-example")
	c.sums("80 stops · 10 vehicles · ready")
	c.Want(`$("#intake-recalled").textContent`, `""`)
	c.choose("tuesday.csv", cryptic+"Post,52.15,-0.75,2\n")
	c.sums("4 stops · 3 vehicles")
	c.has("#intake-recalled", "“Bb” as lat")
	c.has("#intake-recalled", "the depot at "+depot+"; the vehicles of vehicles.tsv")
	c.Want(`$$("#intake-fleet tbody tr:first-child input").slice(0, 4).map(({ value }) => value)`,
		`["Van","2","8","7:00"]`)

	c.choose("own.csv", "id,lat,lon,capacity\nDepot,52,0,9\nMill,52.1,0,\n")
	c.Want(`$("#intake-recalled").textContent`, `""`)
	c.choose("wednesday.csv", cryptic)
	c.Click("#intake-forget")
	c.sums("1 fault")
	c.Want(`JSON.parse(localStorage["caravan-intake"])`, `{"version":1,"columns":{"stops":[],"fleet":[]}}`)
}

func TestWhatTheFirstVersionKeptIsStillRead(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.Await(`localStorage["caravan-intake"] = ` + quoted(`{"version": 1,
		"columns": {"stops": [["Bb", "lat"], ["Cc", "lon"], ["Dd", "demand"], ["Gone", "open"]], "fleet": [["Q", "count"]]},
		"depot": {"at": "52.2, -0.9", "geometry": "sphere"}, "fleet": {"name": "vans.csv", "base64": "aWQsUQpWYW4sNwo="}}`))
	c.choose("day.csv", cryptic)
	c.sums("3 stops · 7 vehicles")

	c.Await(`await new Promise((resolve) => {
		indexedDB.open("caravan-intake").onsuccess = ({ target }) => target.result.transaction("draft", "readwrite")
			.objectStore("draft").put({version: 1, origin: "[]", parameters: [["depot", "0, 0"]],
				files: [["stops", "left.csv", new TextEncoder().encode("x,y\n1,1\n2,2\n").buffer]]}, "draft").onsuccess = resolve;
	})`)
	c.Reload()
	c.sums("2 stops")
}

func TestPastedCellsAFleetFileAndAnyOtherFormatAreRead(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.Want(`((clipboardData) => (clipboardData.setData("text/plain", "id\tx\ty\tkg\nA\t100\t20\t1\nB\t300\t40\t2,5\n"),
		document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}))))(new DataTransfer())`,
		`true`)
	c.sums("1 stop")
	c.Click(".intake-map")
	c.sums("2 stops")
	c.Want(`$("#intake-depot").value.split(",").map((x) => Math.round(x / 10))`, `[20,3]`)
	c.dropOn("#intake-fleet h2", "vans.csv", "id,count,kg\nVan,few,9\n")
	c.Want(invalid, `["count, row 2"]`)
	c.Click("#intake-remove-fleet")
	c.sums("no vehicles given")

	c.choose("day.json", `{"vehicles": [{"id": 1, "start": [5, 52]}], "jobs": [{"id": 1, "location": [5.1, 52]}]}`)
	c.sums("1 stop · 1 vehicle")
	c.Want(`$("#intake-stops").hidden`, `true`)
	c.choose("broken.json", "{\n\"jobs\": [}")
	c.has("#intake-remarks", "broken.json:2:")
}

func geocoding(t testing.TB) server.Options {
	t.Helper()
	geocoder, err := format.NewGeocoder(testgeocoder.Start(t, nil).URL, 1e6)
	if err != nil {
		t.Fatal(err)
	}
	return server.Options{Read: format.Options{Geocoder: geocoder}}
}

const addresses = "name,address\nDepot,1 Mill Lane\nForge,9 Nowhere\nInn,200 Mill Lane\nPost,8 Nowhere\n"

func TestAddressesAreLookedUpOrPlainlyNot(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.choose("addresses.csv", addresses)
	c.has("#intake-remarks", "This server does not look up addresses")

	c = newCounter(t, geocoding(t))
	c.choose("addresses.csv", addresses)
	c.sums("3 faults")
	c.has(`[data-line="2"] .match`, "1, Mill Lane, Aton")
	c.enter(cell("stops", "address", 3), "9 Mill Lane")
	c.Click("#intake-stops-4 form button")
	c.sums("1 fault")
	c.enter("#intake-stops-5 input", "52.02, -0.91")
	c.plans()
	c.Want(`page.board.scene.day.stops.map(({ y }) => y)`, `[52.001,52.009,52.05,52.02]`)
}

func TestAChangeThatFailsIsSaidAndCanBeTriedAgain(t *testing.T) {
	folder := t.TempDir()
	url, stop := serve(t, server.Options{}, folder)
	c := counter{desk{browser.Open(t, url), t}}
	c.choose("orders.csv", orders)
	stop()
	c.enter(cell("stops", "Gewicht", 3), "7")
	c.has("#intake-trouble", "The change was not made: the server does not answer")
	c.Want(fmt.Sprintf(`$(%q).value`, cell("stops", "Gewicht", 3)), `"viel"`)
	serve(t, server.Options{Address: strings.TrimPrefix(url, "http://")}, folder)
	c.Click("#intake-trouble button")
	c.sums("1 fault")
	c.forgive("ERR_CONNECTION_REFUSED")
}

func TestANewOrderIsAddedByTheDaysOwnColumns(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.choose("day.csv",
		"Customer;lat;lon;kg\nDepot;52,2;-0,9;0\nMill;52,3;-0,9;1.250\nInn;52,2;-0,8;2,5\nTotal;;;1.252,5\n")
	c.plans()
	c.Click("#new-order")
	c.Await(`document.activeElement.name === "Customer"`)
	c.Press(script + kb.Tab + "52,25" + kb.Tab + "-0,85" + kb.Tab + "some" + kb.Enter)
	c.Await(`$("#intake-order li")`)
	c.Want(invalid, `["kg"]`)
	c.Inspect("intake-order")
	c.fill(`#intake-order [name="kg"]`, "3,5")
	c.fill(`#intake-order [name="lat"]`, "5,225"+kb.Enter)
	c.Await(`$("#intake-order .primary").textContent === "Add anyway"`)
	c.has("#intake-order li", "from the rest")
	c.fill(`#intake-order [name="lat"]`, "52,25"+kb.Enter)
	c.says("Added the order " + script)
	c.Want(`page.board.scene.day.stops.map(({ deliveries }) => deliveries?.[0] ?? 0)`, `[0,1250,2.5,3.5]`)
}

func TestAnOrderThatWouldRenameTheOthersIsRefused(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.choose("day.csv", "name,code,x,y\nDepot,d,0,0\nMill,m,1,1\n")
	c.plans()
	c.Click("#new-order")
	c.Await(`document.activeElement.name === "name"`)
	c.Press("Mill" + kb.Tab + "n" + kb.Tab + "2" + kb.Tab + "2" + kb.Enter)
	c.Await(`$("#intake-order li")?.textContent.includes("would be read differently")`)
	c.Press(kb.Escape)
	c.Await(`!$("#intake-order")`)
}

func manyRows(rows int) string {
	var table strings.Builder
	table.WriteString("id,lat,lon,demand,open,close,service,address\nDepot,52.2,-0.9,0,06:00,22:00,0,\n")
	for i := range rows {
		fmt.Fprintf(&table, "Customer %d,%.5f,%.5f,1,07:00,20:00,8,%[1]d Long Meadow Lane\n",
			i+1, 52+float64(i*7919%4001)/1e4, -1.2+float64(i*104729%6007)/1e4)
	}
	return table.String()
}

func TestTenThousandRowsAreShownAPageAtATime(t *testing.T) {
	c := newCounter(t, server.Options{})
	c.choose("city.csv", strings.Replace(manyRows(10_000), "Customer 9000,", "Customer 1,", 1))
	c.has(".intake-pager", "1–100 of 10,001")
	c.Click("#intake-remarks .where")
	c.Want(`[document.activeElement.ariaLabel, $$("#intake-stops [data-line]").length]`, `["id, row 9002",100]`)
	c.enter(cell("stops", "id", 9002), "Needle")
	c.sums("10,000 stops")
	c.fill("#intake-stops [type=search]", "needle")
	c.Want(`$$("#intake-stops [data-line]").map(({ dataset }) => dataset.line)`, `["9002"]`)
}

// BenchmarkCell times the change of a cell, until the day has been read and drawn again.
func BenchmarkCell(b *testing.B) {
	for _, rows := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			c := newCounter(b, server.Options{})
			c.choose("city.csv", manyRows(rows))
			for i := 2; b.Loop(); i++ {
				c.Await(fmt.Sprintf(`await new Promise((resolve) => {
					Object.assign($(%q), {value: %d}).dispatchEvent(new Event("change"));
					const look = () => requestAnimationFrame($(".intake").ariaBusy === "false" ? resolve : look);
					requestAnimationFrame(look);
				})`, cell("stops", "demand", 3), i))
			}
		})
	}
}

// The task page:audit runs this with axe-core.
func TestEachStepOnEachScreenOfTheIntake(t *testing.T) {
	if !browser.Inspecting() {
		t.Skip("neither AXE nor SCREENSHOTS is set")
	}
	for name, size := range map[string][2]int64{"desktop": {1366, 1200}, "phone": {390, 1500}} {
		t.Run(name, func(t *testing.T) {
			c := newCounter(t, geocoding(t))
			c.Do(chromedp.EmulateViewport(size[0], size[1]))
			inspect := func(step string) {
				c.settle()
				c.Want(`(scrollTo(0, 0), document.documentElement.scrollWidth <= innerWidth)`, `true`)
				c.Inspect("intake-" + name + "-" + step)
			}
			c.Click("#intake-paste")
			inspect("start")
			c.Click("#intake-example")
			inspect("example")
			c.choose("addresses.csv", addresses)
			inspect("addresses")
			c.choose("orders.csv", orders)
			inspect("faults")
			c.enter(cell("stops", "Gewicht", 3), "7")
			c.enter(cell("stops", "bis", 4), "17:00")
			inspect("no-depot")
			c.Click(".intake-map")
			c.settle()
			c.Click("#intake-type-fleet")
			c.settle()
			c.choose("tuesday.csv", strings.NewReplacer("viel", "7", "14:00", "8:30").Replace(orders))
			inspect("remembered")
			c.Darken()
			c.enter(cell("stops", "Gewicht", 3), "viel")
			inspect("dark")
		})
	}
}
