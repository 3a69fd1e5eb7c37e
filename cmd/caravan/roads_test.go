package main

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/internal/testroads"
	"github.com/caravan/caravan/solver/format"
)

func TestServersAreNamedByProfile(t *testing.T) {
	var options format.Options
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	registerRoads(flags, &options)
	err := flags.Parse(strings.Fields(
		"--osrm http://a.test?key=1 --osrm bike=http://b.test --valhalla van=http://c.test?costing=truck --cache off"))
	want := &format.Roads{
		OSRM:     map[string]string{"": "http://a.test?key=1", "bike": "http://b.test"},
		Valhalla: map[string]string{"van": "http://c.test?costing=truck"},
	}
	if err != nil || !reflect.DeepEqual(options.Roads, want) {
		t.Errorf("got %+v and %v", options.Roads, err)
	}
	refused := caravan(t, t.TempDir(), "solve day.csv --osrm user:secret@a.test").exits(exitBadInput)
	if refused.says("--osrm: it must be a URL"); strings.Contains(refused.output(), "secret") {
		t.Errorf("the password is repeated: %s", refused.output())
	}
}

func TestPlansFollowTheRoadsOfTheRealOSRM(t *testing.T) {
	t.Parallel()
	server, folder := testroads.OSRM(t, "car"), t.TempDir()
	writeFile(t, filepath.Join(folder, "day.csv"), testroads.Table(append(testroads.Scatter(60, 1), testroads.Islet)))
	const day = " --capacity 20 --cache kept --osrm"
	solved := caravan(t, folder, "solve day.csv --iterations 2000 -o plan.json -o plan.html"+day, server).exits(exitOK)
	solved.says(`warning: 1 stop moved far .*"60" \(70\d m\)`)
	if !strings.Contains(readFile(t, folder, "plan.html"), `"roads":[[],[[5.`) {
		t.Error("the page has no roads")
	}
	caravan(t, folder, "solve day.csv --iterations 2000"+day, server).exits(exitOK).says("61 places is from the cache")
	caravan(t, folder, "check day.csv plan.json -o roads.geojson"+day, server).exits(exitOK)

	target, _ := url.Parse(server)
	tablesOnly := http.NewServeMux()
	tablesOnly.Handle("/table/", httputil.NewSingleHostReverseProxy(target))
	proxy := httptest.NewServer(tablesOnly)
	defer proxy.Close()
	caravan(t, folder, "check day.csv plan.json -o straight.geojson"+day, proxy.URL).exits(exitOK).
		says("warning: the routes are drawn as straight lines")
	if len(readFile(t, folder, "roads.geojson")) <= len(readFile(t, folder, "straight.geojson")) {
		t.Error("the routes along roads have no more points than the straight ones")
	}
	askRouter(t, folder, "osrm", proxy.URL).exits(vroomRouting).says(`"code":3,.*route service`)
}

func TestVROOMAsksTheRealValhalla(t *testing.T) {
	t.Parallel()
	askRouter(t, t.TempDir(), "valhalla", testroads.Valhalla(t)).exits(exitOK).says(`"distance":\d{4},.*"geometry":"`)
}

func askRouter(t *testing.T, folder, kind, server string) *process {
	const day = `{"vehicles": [{"id": 1, "start": [5.01, 50.11]}], "jobs": [{"id": 1, "location": [5.03, 50.12]}]}`
	host, port, _ := net.SplitHostPort(strings.TrimPrefix(server, "http://"))
	return caravan(t, folder, "vroom -g --cache off -r", kind, "-a", host, "-p", port, day)
}
