package server

import (
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/actors/jobs"
)

type drawing struct {
	Plan struct {
		Routes []struct {
			Vehicle string
			Visits  []struct{ Stop int }
		}
		Idle     []struct{ Vehicle string }
		Breaches []struct{ Words string }
	}
	Warnings []string
}

func (d drawing) routes() map[string][]int {
	routes := map[string][]int{}
	for _, route := range d.Plan.Routes {
		for _, visit := range route.Visits[1 : len(route.Visits)-1] {
			routes[route.Vehicle] = append(routes[route.Vehicle], visit.Stop)
		}
	}
	return routes
}

// edited takes vehicles, each followed by the ids of its route.
func edited(routes ...[]string) string {
	var all []any
	for _, route := range routes {
		var stops []any
		for _, id := range route[1:] {
			stops = append(stops, map[string]string{"id": id})
		}
		all = append(all, map[string]any{"vehicle": route[0], "stops": stops})
	}
	return string(must(json.Marshal(map[string]any{"routes": all})))
}

const street = "id,lat,lon,demand,note\nhome,50,8,0,\na,50,8.01,1,\nb,50,8.02,1,\n" +
	"<script>,50,8.03,1,<b>ring</b>\nd,50,8.04,1,\n"

func TestAnEditedPlanIsDrawnPlacedAndPlannedAgainAroundItsLocks(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	for query, names := range map[string][3]string{"": {"Van 1", "Van 2", "Van 3"}, "capacity=2&": {"1", "2", "3"}} {
		files := form{"stops": street, "plan": edited([]string{names[2], "b", "a", "<script>"}, []string{names[0], "gone"})}
		if query == "" {
			files["fleet"] = "id,count,capacity\nVan,3,2\n"
		}
		view := decode[drawing](r.ask(http.StatusOK, "POST /v1/check?"+query+"format=view", files).body)
		if !reflect.DeepEqual(view.routes(), map[string][]int{names[2]: {2, 1, 3}}) || len(view.Plan.Breaches) != 1 ||
			view.Plan.Idle[0].Vehicle != names[0] || !strings.Contains(strings.Join(view.Warnings, ""), "gone") {
			t.Errorf("got %+v", view)
		}
		found := decode[placementsView](r.ask(http.StatusOK, "POST /v1/placements?"+query+"stop=d", files).body)
		if ways := found.Placements; found.Reason == "" || len(ways) != 2 || ways[0].Vehicle != names[0] ||
			!slices.Equal(ways[0].Stops, []string{"d"}) || len(ways[0].Faults) > 0 || len(ways[1].Faults) != 1 {
			t.Errorf("got %+v", found)
		}

		delete(files, "plan")
		files["start"] = edited([]string{names[2], "b", "a", "<script>"}, []string{names[1], "d"})
		path := r.submit(query+"time=20ms&lock=d&lock-route="+strings.ReplaceAll(names[2], " ", "+"), files)
		job := r.finished(path)
		view = decode[drawing](r.ask(http.StatusOK, "GET "+path+"/plan?format=view", nil).body)
		if !reflect.DeepEqual(view.routes(), map[string][]int{names[2]: {2, 1, 3}, names[1]: {4}}) ||
			!strings.Contains(strings.Join(job.Warnings, ""), "capacity") {
			t.Errorf("got %+v, with the warnings %q", view.routes(), job.Warnings)
		}
	}
	r.refuses(http.StatusBadRequest, "need the plan", "POST /v1/jobs?lock=a", street)
}

func TestAPhoneSheetHasOneDriversStopsAsTextWithLinks(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	files := form{"stops": street, "plan": edited([]string{"1", "a", "<script>"}, []string{"2", "b", "d"})}
	sheet := r.ask(http.StatusOK, "POST /v1/check?format=phone&vehicle=1", files).body
	for text, want := range map[string]bool{
		"2. &lt;script&gt;": true, "note: &lt;b&gt;ring": true, "destination=50.000000%2c8.030000": true, "Deliver 1": true,
		"<script>": false, "8.040000": false,
	} {
		if strings.Contains(sheet, text) != want {
			t.Errorf("whether the sheet has %q is not %v", text, want)
		}
	}
	r.refuses(http.StatusBadRequest, "no route", "POST /v1/check?format=phone&vehicle=3", files)
	r.refuses(http.StatusBadRequest, "for the format phone", "POST /v1/check?format=csv&vehicle=1", files)
}

func TestAFormTakesALockForEveryStopButFewFiles(t *testing.T) {
	const part = "--b\r\nContent-Disposition: form-data; name=%s\r\n\r\na\r\n"
	for name, fits := range map[string]bool{"lock; n=%d": true, "durations.%d": false} {
		var body strings.Builder
		for i := range 10_000 {
			fmt.Fprintf(&body, part, fmt.Sprintf(name, i))
		}
		u := &upload{files: files{}, names: map[string]string{}, parameters: url.Values{}}
		err := u.addForm(multipart.NewReader(strings.NewReader(body.String()+"--b--"), "b"), dayParts)
		if fits && len(u.parameters["lock"]) != 10_000 || !fits && statusOf(err) != http.StatusRequestEntityTooLarge {
			t.Errorf("%s gives %d locks, and the error %v", name, len(u.parameters["lock"]), err)
		}
	}
}
