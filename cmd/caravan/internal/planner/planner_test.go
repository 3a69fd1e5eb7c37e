package planner_test

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/cmd/caravan/internal/server"
)

// planExample goes through the first step, and waits for the first routes of a search that goes on.
func (d desk) planExample() {
	d.t.Helper()
	d.searchFor("10m")
	d.Click("#intake-example")
	d.Await(`$("#intake-plan:enabled")`)
	d.Click("#intake-plan")
	d.Await(`$("#routes [data-route]") && $("#plan").textContent === "Stop"`)
}

func TestTheWholeWayFromTheExampleToTheDrivers(t *testing.T) {
	t.Parallel()
	d := desk{open(t), t}
	d.planExample()
	d.Click("#plan")
	d.says("The search has stopped")
	d.Click(`#routes [data-route="0"]`)
	d.Click("#routes .visits .stop")
	id := d.Text("#card-title")
	d.Await(`$(".place:not(.present)")`)
	vehicle := d.Text(".place:not(.present) strong")
	d.Click(".place:not(.present)")
	d.says("Moved " + id + " to " + vehicle)
	d.Click("#card-close")

	d.Click("#new-order")
	d.Await(`document.activeElement.name === "id"`)
	d.Press("Latecomer" + kb.Tab + "52.25" + kb.Tab + "-0.9" + kb.Tab + "1" + kb.Enter)
	d.Await(`$("#card-title")?.textContent === "Latecomer" && $(".place")`)
	id, vehicle = "Latecomer", d.Text(".place strong")
	d.Click(".place")
	d.says("Moved Latecomer to " + vehicle)
	routes := browser.Eval[string](d.Tab, drawn)

	d.Click("#download")
	name, content := d.Download(`#download-menu [value=xlsx]`)
	book, err := excelize.OpenReader(bytes.NewReader(content))
	if err != nil {
		t.Fatal(name, err)
	}
	defer book.Close()
	rows, _ := book.GetRows("Routes")
	if !strings.Contains(fmt.Sprintln(rows), id) || !strings.HasSuffix(name, "-plan.xlsx") {
		t.Errorf("%s lacks %s: %q", name, id, rows)
	}
	d.Click("#card-close")
	if name, sheet := d.Download("#phone-one"); !strings.Contains(name, vehicle) || !bytes.Contains(sheet, []byte(id)) {
		t.Errorf("%s is not the sheet of %s, with %s", name, vehicle, id)
	}
	d.Want(`(window.print = () => dispatchEvent(new Event("beforeprint")), true)`, `true`)
	d.Click("#download")
	d.Click(`#download-menu [value=""]`)
	d.Want(`$$("#paper .sheet").length === $$("#routes [data-route]").length`, `true`)

	d.Click("#change-day")
	d.Await(`$("#intake-plan:enabled")`)
	d.Click("#intake-plan")
	d.shows("kept the plan", routes)
	d.Click("#new-day")
	d.Click("#back")
	d.Want(`[$("#editor").hidden, $("#intake")]`, `[false,null]`)
}

func get(t *testing.T, url string) (status int, header http.Header, content string) {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, response.Header, string(body)
}

func TestThePolicyIsStrictAndOnlyThePagesFilesAreServed(t *testing.T) {
	t.Parallel()
	url, _ := serve(t, server.Options{}, t.TempDir())
	_, header, _ := get(t, url)
	policy := header.Get("Content-Security-Policy")
	if !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
	for _, path := range []string{
		"planner/types.d.ts", "planner/none.js", "other/main.js", "page/..%2fthird_party%2fuplot%2fuPlot.min.css",
	} {
		if status, _, _ := get(t, url+"/assets/"+path); status != http.StatusNotFound {
			t.Errorf("%s gets %d", path, status)
		}
	}
	tab := browser.Open(t, url)
	tab.Want(`(document.body.append(Object.assign(document.createElement("script"), {text: "window.ran = true"})),
		"ran" in window)`, `false`)
	if faults := tab.TakeFaults(); len(faults) != 1 || !strings.Contains(faults[0], "Content Security Policy") {
		t.Errorf("an inline script gives %q", faults)
	}
}

func TestAnotherSiteCannotPost(t *testing.T) {
	t.Parallel()
	url, _ := serve(t, server.Options{}, t.TempDir())
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<!doctype html><script type="module" src="data:text/javascript,"></script>
			<body class="ready">`)
	}))
	t.Cleanup(other.Close)
	tab := browser.Open(t, other.URL)
	tab.Allow(url)
	tab.Want(fmt.Sprintf(`await Promise.all(["no-cors", "cors"].map((mode) =>
		fetch(%q, {method: "POST", mode, body: "id,x,y\nDepot,0,0\nA,1,1\n"})
			.then(({ ok }) => ok, () => false)))`, url+"/v1/jobs"),
		`[false,false]`)
	tab.TakeFaults() // the browser complains of both
	_, _, metrics := get(t, url+"/metrics")
	if !strings.Contains(metrics, `{route="POST /v1/jobs",status="403"} 2`) || strings.Contains(metrics, `status="202"`) {
		t.Errorf("the server did not refuse both posts:\n%s", metrics)
	}
}
