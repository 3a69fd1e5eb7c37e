package report

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func TestTotalsLoadsAndUnservedStops(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	want(t, tab, texts("#totals dd"), `["2","265.99","5 h 11 0 min waiting","5 of 6","1"]`)
	want(t, tab, `$$("#routes .load").map((load) => load.textContent)`, `["load 7 / 10","load 8 / 10"]`)
	want(t, tab, `$$("#routes .meter i").map((bar) => bar.style.width)`, `["70%","80%"]`)
	want(t, tab, cells("#reasons tbody"),
		`["Quarry|too heavy: its demand of 99 is more than the capacity of 10|0666"]`)
}

func TestSheetHasTheUsersClockAndColumns(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	want(t, tab, cells("#sheet"), `["No.|Stop|Arrive|Wait|Start|Leave|Window|Deliver|On board|Driven|phone",`+
		`"From|Depot||||08:30|08:00 – 18:00||7||",`+
		`"1|Mill|09:00||09:00|09:10|09:00 – 10:00|4|3|30.00|0111",`+
		`"2|Forge|09:50||09:50|10:10|08:00 – 12:00|3|0|70.00|0222",`+
		`"Back|Depot|11:00||||08:00 – 18:00|||120.00|"]`)
}

func TestEachDriverGetsAPageOnPaper(t *testing.T) {
	problem, result := city(t, 30)
	tab := open(t, problem, result)
	pages := func() int { return bytes.Count(browser.Run(tab, chromedp.PrintToPDF()), []byte("/Type /Page\n")) }
	if got := pages(); got != 3 {
		t.Errorf("three routes print on %d pages", got)
	}
	browser.Eval[bool](tab, `(window.print = () => {}), true`) // a dialog cannot open here
	tab.Click("#print-one")
	if got := pages(); got != 1 {
		t.Errorf("one sheet prints on %d pages", got)
	}
}

func TestTimelineShowsALateDepartureTravelServiceAndWindows(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	tab.Click(`#routes [data-route="0"]`)
	want(t, tab, bars(".stops .lane:first-child", 180), `["window 60 120","travel 30 60","service 60 70"]`)
	want(t, tab, `$$("#timeline .axis div span").map((label) => label.textContent)`,
		`["08:00","08:30","09:00","09:30","10:00","10:30","11:00"]`)

	tab.Do(chromedp.ScrollIntoView(chromedp.CSS("#timeline")))
	point := browser.Eval[[2]float64](tab, `centre($("#timeline [data-route='0'] svg"))`) // on the way to the forge
	tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, point[0], point[1]))
	tab.Await(`!$("#tip").hidden && $("#tip strong").textContent === "Forge"`)
}

func TestTimelineKeepsATwelveHourClockPastMidnight(t *testing.T) {
	problem := read(t, "id,x,y,open,close\nDepot,0,0,11 PM,6 AM\nInn,45,0,11 PM,6 AM\n", format.Options{Speed: 60})
	tab := open(t, problem, actors.Result{Solution: vrp.Solution{Routes: [][]int{{1}}}})
	want(t, tab, `$$("#timeline .axis div span").map((label) => label.textContent.replace(/\s/, " ")).slice(5, 8)`,
		`["11:50 PM","12:00 AM","12:10 AM"]`)
}

func TestSearchIsCharted(t *testing.T) {
	tab := open(t, villageProblem(t), villageResult())
	want(t, tab, `page.charts.objective.plot.data`, `[[1,5,8],[300,266,266]]`)
	want(t, tab, `page.charts.vehicles.plot.data[1]`, `[3,2,2]`)
	want(t, tab, `page.charts.entropy.plot.data[1]`, `[8,7,6,5,4,3,2,1,1]`)
	want(t, tab, `JSON.parse($("#data").textContent).search.spans.map((span) => Object.values(span).join())`,
		`["I,prohibited,0,2","II,,2,4","III,,4,6","IV,fixed,6,8"]`)
	want(t, tab, cells("#actors tbody"), `["tabu|1,200|30|2|"]`)
	want(t, tab, cells("#phases tbody")+"[0]", `"I|4|2.5|1|Show on the map"`)
}

func TestUsersTextStaysText(t *testing.T) {
	const text = `</script><script>alert(1)</script><!--<u>&amp;'`
	csv := strings.NewReplacer("Depot", text+"0", "Mill", text, "Quarry", text+"6", "0111", text, "phone", text)
	problem, result := read(t, csv.Replace(village), format.Options{Capacity: 10, Speed: 60}), villageResult()
	problem.Name, result.Actors[0].Actor, result.History.Improvements[1].Actor = text, text, text
	tab := open(t, problem, result)
	tab.Do(chromedp.MouseClickXY(between(tab, 1, 1)))

	for _, place := range []string{
		"title", "h1", "#tip strong", "#tip dl", "#timeline .stops", "#reasons td", "#reasons th:last-child",
		"#sheet td:nth-child(2)", "#sheet tr + tr td:last-child", "#actors td", "#chart-objective .u-legend",
	} {
		if got := tab.Text(place); !strings.Contains(got, text) {
			t.Errorf("%s reads %q", place, got)
		}
	}
	want(t, tab, `$$("u").length`, `0`)
}

func TestNothingSpillsOverAPhonesScreen(t *testing.T) {
	problem, result := city(t, 30)
	problem.Name = strings.Repeat("long", 30)
	tab := open(t, problem, result)
	tab.Do(chromedp.EmulateViewport(360, 740))
	tab.Click(`#routes [data-route="1"]`)
	tab.Await(`$("#chart-entropy canvas").clientWidth < 360`)
	want(t, tab, `document.documentElement.scrollWidth <= 360`, `true`)
}

func TestADayWithoutCustomersHasAPage(t *testing.T) {
	tab := open(t, &format.Problem{Instance: &vrp.Instance{Stops: make([]vrp.Stop, 1)}}, actors.Result{})
	want(t, tab, `[$("#routes").textContent, $$("main > :not([hidden])").map(({ id }) => id)]`,
		`["No routes.",["overview"]]`)
}

func TestAPlanThatCannotBeDrivenIsRefused(t *testing.T) {
	problem := villageProblem(t)
	problem.Instance.Distances = vrp.NewMatrix(len(problem.Instance.Stops))
	problem.Instance.Distances[2][1] = math.Inf(1)
	for cause, s := range map[string]vrp.Solution{
		"Mill": {Routes: [][]int{{2, 1}}},
		"77":   {Routes: [][]int{{77}}},
		"type": {Routes: [][]int{{1}}, Types: []int{5}},
	} {
		err := Write(io.Discard, problem, actors.Result{Solution: s})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error with %q", err, cause)
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := Write(writer, villageProblem(t), villageResult()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestTenThousandStopsTakeUnderTenMegabytes(t *testing.T) {
	problem, result := city(t, 10_000)
	if _, size := save(t, problem, result); size >= 10e6 {
		t.Errorf("the page has %d bytes", size)
	}
}

func BenchmarkWriteTenThousandStops(b *testing.B) {
	problem, result := city(b, 10_000)
	var page bytes.Buffer
	for b.Loop() {
		page.Reset()
		if err := Write(&page, problem, result); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(page.Len())/1e6, "MB")
}

// BenchmarkOpenTenThousandStops measures from the start of loading until a route has been picked and painted.
func BenchmarkOpenTenThousandStops(b *testing.B) {
	problem, result := city(b, 10_000)
	address, _ := save(b, problem, result)
	tab := browser.Open(b, address)
	for b.Loop() {
		tab.Do(chromedp.Navigate(address))
		tab.Await(`$("body.ready")`)
		tab.Click(`#routes [data-route="3"]`)
		tab.Await(`$("#map .order") && await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 0, true)))`)
	}
}
