package format_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/twpayne/go-polyline"

	"github.com/caravan/caravan/internal/testroads"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

type urls = map[string]string

func readPlaces(t *testing.T, roads *format.Roads, places ...testroads.Place) *format.Problem {
	t.Helper()
	return readWith(t, testroads.Table(places), format.Options{Roads: roads, Capacity: 999})
}

// What holds for either kind of server.
var roadTrials = map[string]func(*testing.T, *format.Roads){
	"the order of the rows has no bearing":  tryOrder,
	"a stop that is moved ashore is named":  tryIslet,
	"islands are out of reach":              tryIslands,
	"swapped coordinates give no free ride": trySwapped,
	"a far place is reached":                tryOutpost,
	"lines are as long as the table says":   tryDrawing,
	"VROOM's request is answered":           tryVROOM,
	"the cache gives the same times":        tryCache,
}

func tryAll(t *testing.T, roads *format.Roads) {
	for name, try := range roadTrials {
		t.Run(name, func(t *testing.T) { try(t, roads) })
	}
}

func TestTheRealOSRM(t *testing.T) {
	t.Parallel()
	car := testroads.OSRM(t, "car")
	bike := testroads.OSRM(t, "bicycle", "--max-table-size", "5", "--default-radius", "2000")
	roads := &format.Roads{OSRM: urls{"": car}}
	tryAll(t, roads)
	t.Run("each profile has its server", func(t *testing.T) {
		tryProfiles(t, &format.Roads{OSRM: urls{"": car, "bike": bike}})
		says(t, readMixedFleet(t, roads).Warnings, `no server or table of times for the profile "bike"`)
		same := &format.Roads{OSRM: urls{"": car, "bike": car + "/table/v1/bike"}}
		says(t, readMixedFleet(t, same).Warnings, `"car", "bike" get the same times`)
		alone := readMixedFleet(t, &format.Roads{OSRM: urls{"bike": bike, "bik": bike + "/x"}})
		says(t, alone.Warnings, "vehicles that have none do not travel by road", `profile "bik" is not used`)
	})
	t.Run("a server with narrow limits", func(t *testing.T) {
		places := append(testroads.Scatter(30, 1), testroads.Place{4, 49}, testroads.Place{5.05, 49})
		p := readPlaces(t, &format.Roads{OSRM: urls{"": bike}}, places...)
		says(t, p.Warnings, `2 stops off the server's map, and so out of reach: "30" (too far), "31" (too far)`)
		equal(t, "the town is in reach", math.IsInf(slices.Max(p.Instance.Durations[0][:30]), 1), false)
	})
	t.Run("an islet that fills a block is moved ashore all the same", func(t *testing.T) {
		var places []testroads.Place
		for i := range 110 {
			places = append(places, testroads.At(-5+float64(i)/100, 11))
		}
		equal(t, "warnings of a day on the islet", readPlaces(t, roads, places...).Warnings, nil)
		p := readPlaces(t, roads, append(places, testroads.At(5, 5))...)
		says(t, p.Warnings, "110 stops moved far")
		equal(t, "all in reach", math.IsInf(slices.Max(p.Instance.Durations[110]), 1), false)
	})
}

func TestTheRealValhalla(t *testing.T) {
	t.Parallel()
	server := testroads.Valhalla(t)
	roads := &format.Roads{Valhalla: urls{"": server}}
	tryAll(t, roads)
	t.Run("one server has every profile", func(t *testing.T) {
		tryProfiles(t, roads)
		p := readMixedFleet(t, &format.Roads{Valhalla: urls{"": server, "bike": server + "?costing=pedestrian"}})
		says(t, p.Notes, `for the profile "bike" is by road, from Valhalla (pedestrian)`)
	})
	t.Run("too long a walk is named", func(t *testing.T) {
		day := testroads.Table([]testroads.Place{testroads.At(1, 1), testroads.Outpost})
		onFoot := &format.Roads{Valhalla: urls{"": server + "?costing=foot"}}
		_, err := format.Read(t.Context(), "in", strings.NewReader(day), format.Options{Roads: onFoot})
		isRoutingError(t, err, `from "depot" to "1", the way is longer than the server allows`)
	})
}

func isRoutingError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	equal(t, fmt.Sprint("a routing error: ", err), errors.Is(err, format.ErrRouting), true)
	says(t, []string{fmt.Sprint(err)}, phrases...)
}

func tryOrder(t *testing.T, roads *format.Roads) {
	block := 100
	if roads.OSRM == nil {
		block = 50
	}
	places := append(testroads.Scatter(block+1, 1), testroads.Islet)
	first := readPlaces(t, roads, places...).Instance
	slices.Reverse(places)
	second, last := readPlaces(t, roads, places...).Instance, len(places)-1
	for from := range places {
		for to := range places {
			if a, b := first.Durations[from][to], second.Durations[last-from][last-to]; a != b || a > 60 ||
				first.Distances[from][to] != second.Distances[last-from][last-to] {
				t.Fatalf("from %d to %d takes %v or %v minutes", from, to, a, b)
			}
		}
	}
}

func tryIslet(t *testing.T, roads *format.Roads) {
	p := readPlaces(t, roads, testroads.At(5, 5), testroads.At(8.5, 3.5), testroads.Islet)
	says(t, p.Warnings, `1 stop moved far to reach a connected road: "2" (70`)
}

func tryIslands(t *testing.T, roads *format.Roads) {
	p := readPlaces(t, roads, testroads.At(5, 5), testroads.Island, testroads.At(8, 3), testroads.Overseas)
	for _, u := range p.Unserved(routes()) {
		equal(t, "no road to "+u.ID, u.Cause == vrp.NoRoadThere, u.ID != "2")
	}
}

func trySwapped(t *testing.T, roads *format.Roads) {
	places := testroads.Scatter(3, 2)
	slices.Reverse(places[2][:])
	p := readPlaces(t, roads, places...)
	says(t, p.Warnings, `1 stop off the server's map, and so out of reach: "2" (`)
	equal(t, "cause", p.Unserved(routes([]int{1}))[0].Cause, vrp.NoRoadThere)

	slices.Reverse(places[0][:])
	slices.Reverse(places[1][:])
	_, err := format.Read(t.Context(), "in", strings.NewReader(testroads.Table(places)), format.Options{Roads: roads})
	isRoutingError(t, err, `no stop is on its map, and "depot" is `, "swapped")
}

func tryOutpost(t *testing.T, roads *format.Roads) {
	p := readPlaces(t, roads, testroads.At(5, 5), testroads.At(8, 3), testroads.Outpost)
	near(t, "the way out", p.Instance.Distance(1, 2), 450, 0.02)
	near(t, "the way back", p.Instance.Distance(2, 0), 450, 0.02)
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*want) {
		t.Errorf("%s is %v, want about %v", what, got, want)
	}
}

func kilometres(line [][2]float64) (sum float64) {
	in := vrp.Instance{Geometry: vrp.Sphere}
	for i, point := range line {
		in.Stops = append(in.Stops, vrp.Stop{X: point[0], Y: point[1]})
		sum += in.Distance(max(0, i-1), i)
	}
	return sum
}

func tryDrawing(t *testing.T, roads *format.Roads) {
	places := testroads.Scatter(30, 3)
	places[5] = places[4]
	p := readPlaces(t, roads, append(places, testroads.Islet)...)
	var long []int
	for stop := 1; stop < 30; stop++ {
		long = append(long, stop)
	}
	s := routes(long, nil, []int{30})
	restored, err := format.Restore(p.Instance, p.Details())
	must(t, err)
	drawn, err := roads.Draw(t.Context(), restored, s)
	must(t, err)
	timetable := p.Timetables(s)[0]
	equal(t, "lines of the original", restored.Lines(timetable), nil)
	for i, line := range drawn.Lines(timetable)[1:] {
		leg := timetable.Visits[i+1].Distance - timetable.Visits[i].Distance
		near(t, fmt.Sprint("leg ", i), kilometres(line), leg, 0.02)
	}

	var plan struct {
		Features []struct {
			Geometry   struct{ Coordinates json.RawMessage }
			Properties struct {
				Kind     string
				Distance float64
			}
		}
	}
	must(t, json.Unmarshal([]byte(written(t, format.GeoJSON, drawn, s)), &plan))
	var lengths []float64
	for _, feature := range plan.Features {
		if feature.Properties.Kind == "route" {
			var line [][2]float64
			must(t, json.Unmarshal(feature.Geometry.Coordinates, &line))
			near(t, "a route in GeoJSON", kilometres(line), feature.Properties.Distance, 0.02)
			lengths = append(lengths, kilometres(line))
		}
	}
	equal(t, "routes", len(lengths), 2)
}

func vroomDay(profile string, places ...testroads.Place) string {
	var jobs []map[string]any
	for i, place := range places[1:] {
		jobs = append(jobs, map[string]any{"id": i + 1, "location": place})
	}
	vehicle := map[string]any{"id": 1, "profile": profile, "start": places[0], "end": places[0]}
	day, _ := json.Marshal(map[string]any{"jobs": jobs, "vehicles": []any{vehicle}})
	return string(day)
}

func tryVROOM(t *testing.T, roads *format.Roads) {
	opts := format.VROOMOptions{Roads: roads, Geometry: true}
	day := vroomDay("driving-car", testroads.At(5, 5.2), testroads.At(20.5, 9), testroads.Islet)
	request, err := readVROOM(t, day, opts)
	must(t, err)
	says(t, request.Problem.Warnings, "job 2 is moved 70")
	var answer struct {
		Routes []struct {
			Geometry string
			Distance float64
		}
	}
	must(t, json.Unmarshal([]byte(answered(t, day, opts, routes([]int{1, 2}))), &answer))
	points, _, err := polyline.DecodeCoords([]byte(answer.Routes[0].Geometry))
	must(t, err)
	var line [][2]float64
	for _, point := range points {
		line = append(line, [2]float64{point[1], point[0]})
	}
	near(t, "the geometry", 1000*kilometres(line), answer.Routes[0].Distance, 0.02)

	_, err = readVROOM(t, vroomDay("car", testroads.At(5, 5), testroads.Island), opts)
	isRoutingError(t, err, "no route from the start of vehicle 1", "to job 1")
	_, err = readVROOM(t, vroomDay("car", testroads.At(5, 5), testroads.Place{50.1, 5}), opts)
	isRoutingError(t, err, "job 1, at [50.1, 5], is ")
	_, err = readVROOM(t, vroomDay("lorry", testroads.At(5, 5), testroads.At(6, 6)), opts)
	isInputError(t, err, `the profile "lorry" needs a router`)
}

// counted returns the same roads behind a proxy that counts the bytes of their answers.
func counted(t *testing.T, roads *format.Roads, bytes *atomic.Int64) *format.Roads {
	server, err := url.Parse(roads.OSRM[""] + roads.Valhalla[""])
	must(t, err)
	forward := httputil.NewSingleHostReverseProxy(server)
	forward.ModifyResponse = func(response *http.Response) error {
		dump, err := httputil.DumpResponse(response, true)
		bytes.Add(int64(len(dump)))
		return err
	}
	proxy := httptest.NewServer(forward)
	t.Cleanup(proxy.Close)
	if roads.OSRM != nil {
		return &format.Roads{OSRM: urls{"": proxy.URL}}
	}
	return &format.Roads{Valhalla: urls{"": proxy.URL}}
}

func tryCache(t *testing.T, roads *format.Roads) {
	var bytes atomic.Int64
	roads = counted(t, roads, &bytes)
	roads.Cache = t.TempDir()
	places := testroads.Scatter(61, 4)
	first, cold := readPlaces(t, roads, places[:60]...), bytes.Swap(0)
	second := readPlaces(t, roads, places...)
	says(t, second.Notes, "60 of the 61 places is from the cache")
	if bytes.Load() > cold/2 {
		t.Errorf("the server sent %d bytes, and %d without the cache", bytes.Load(), cold)
	}
	for from, row := range first.Instance.Durations {
		equal(t, "a row", second.Instance.Durations[from][:60], row)
	}
	alone := readPlaces(t, roads, places[0], places[60])
	near(t, "the way to the new place", second.Instance.Duration(0, 60), alone.Instance.Duration(0, 1), 0.02)
}

var farCorners = []testroads.Place{testroads.At(2, 2), testroads.At(30, 30)}

func readMixedFleet(t *testing.T, roads *format.Roads) *format.Problem {
	fleet := tempFile(t, "id,profile\nVan,\nTrike,bike\nCar,car\n")
	return readWith(t, testroads.Table(farCorners), format.Options{Roads: roads, Fleet: fleet, Capacity: 9})
}

func tryProfiles(t *testing.T, roads *format.Roads) {
	p := readMixedFleet(t, roads)
	equal(t, "warnings", p.Warnings, nil)
	minutes := func(p *format.Problem, vehicle int) float64 {
		travel := p.Instance.Travel(&p.Instance.Fleet()[vehicle])
		hours, _ := p.Hours(travel.Leg(0, 1).Duration)
		return 60 * hours
	}
	van, bike := minutes(p, 0), minutes(p, 1)
	equal(t, "the car's time", minutes(p, 2), van)
	equal(t, "the bike is slower", bike > 1.2*van, true)

	day := vroomDay("bike", farCorners...)
	near(t, "a bike in VROOM's JSON", minutes(readWith(t, day, format.Options{Roads: roads}), 0), bike, 1e-9)
	day = strings.Replace(day, `"vehicles":[`, `"vehicles":[{"id": 2, "start": [5.006, 50.104]},`, 1)
	mixed := readWith(t, day, format.Options{Roads: roads})
	near(t, "a van beside it", minutes(mixed, 0), van, 1e-9)
	near(t, "the bike beside the van", minutes(mixed, 1), bike, 1e-9)
}

func TestAFallbackLeavesAloneWhatHasTravelOfItsOwn(t *testing.T) {
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		calls.Add(1)
		http.NotFound(w, r)
	}))
	defer server.Close()
	roads := &format.Roads{OSRM: urls{"": server.URL}, Fallback: true}
	town := testroads.Table(farCorners)
	for _, c := range []struct {
		day  string
		opts format.Options
	}{
		{day: "x,y\n0,0\n1,1"},
		{day: sample(t, "vroom-fleet.json")},
		{town, format.Options{Speed: 30}},
		{vroomDay("car", farCorners...), format.Options{Speed: 30}},
		{town, format.Options{Fleet: tempFile(t, "id,speed\nVan,30\n")}},
		{town, format.Options{Durations: tempFile(t, ",depot,1\ndepot,0,1\n1,1,0")}},
	} {
		want := readWith(t, c.day, c.opts)
		c.opts.Roads = roads
		got := readWith(t, c.day, c.opts)
		equal(t, "the problem", got, want)
		drawn, err := roads.Draw(t.Context(), got, routes([]int{1}))
		equal(t, "drawn as it is", drawn == got && err == nil, true)
	}
	equal(t, "requests", calls.Load(), 0)
	for _, day := range []string{town, vroomDay("car", farCorners...)} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(day), format.Options{Roads: roads})
		isRoutingError(t, err, "not from OSRM")
	}
}

func TestServersThatCannotBeUsedAreRefused(t *testing.T) {
	const server = "http://user:secret@roads.test"
	for want, roads := range map[string]*format.Roads{
		`--osrm for the profile "bike": it must be a URL`: {OSRM: urls{"bike": "user:secret@roads.test"}},
		"both give a server":                              {OSRM: urls{"": server}, Valhalla: urls{"": server}},
		"?costing=":                                       {Valhalla: urls{"van": server}},
	} {
		isInputError(t, roads.Validate(), want)
		equal(t, "a secret in the message", strings.Contains(roads.Validate().Error(), "secret"), false)
	}
	onlyBikes := format.Options{Roads: &format.Roads{OSRM: urls{"bike": server}}}
	_, err := format.Read(t.Context(), "in", strings.NewReader(vroomDay("car", farCorners...)), onlyBikes)
	isInputError(t, err, `the profile "car" has no server`)
}
