//go:build unix

package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

var replanner = flag.String("replan", "", "measure how long this `program` takes to plan a running day again")

const (
	runningStops = 500
	runningNow   = 11*60 + 20
	replanLine   = "solve noon.csv --fleet fleet.csv --start morning.json --now 11:20 --handover-cost 2 -o noon.json"
)

// runningDay returns a folder with a morning's stops, and the same with ten new orders, of which half are pickups.
func runningDay(t *testing.T) string {
	random, folder := rand.New(rand.NewPCG(3, 4)), t.TempDir()
	text := "id,type,lat,lon,demand,open,close,service\ndepot,depot,52.5,13.4,0,07:00,19:00,0\n"
	for id := range runningStops + 10 {
		kind, opens, closes := "", 8+random.IntN(6), 4
		if id >= runningStops {
			kind, opens, closes = []string{"", "pickup"}[id%2], 12, 5
		}
		text += fmt.Sprintf("s%d,%s,%.5f,%.5f,%d,%d:00,%d:00,8\n", id, kind,
			52.5+0.05*random.NormFloat64(), 13.4+0.08*random.NormFloat64(), 1+random.IntN(4), opens, opens+closes)
		if id == runningStops-1 {
			writeFile(t, filepath.Join(folder, "morning.csv"), text)
		}
	}
	writeFile(t, filepath.Join(folder, "noon.csv"), text)
	writeFile(t, filepath.Join(folder, "fleet.csv"),
		"id,count,capacity,fixed cost,distance cost,hour cost\nVan,30,70,40,0.4,20\n")
	caravan(t, folder, "solve morning.csv --fleet fleet.csv --threads 1 --iterations 20000 -o morning.json").exits(exitOK)
	return folder
}

// A call is how a JSON plan serves a stop.
type call struct {
	vehicle string
	order   int
	// loaded is when the vehicle left the depot, and setOut when it left for the stop.
	loaded, setOut, start float64
}

func callsOf(t *testing.T, folder, name string) map[string]call {
	var plan struct {
		Routes []struct {
			Vehicle   string
			Departure float64
			Stops     []struct {
				ID               string
				Start, Departure float64
			}
		}
	}
	if err := json.Unmarshal([]byte(readFile(t, folder, name)), &plan); err != nil {
		t.Fatal(err)
	}
	calls := map[string]call{}
	for _, route := range plan.Routes {
		setOut := route.Departure
		for i, stop := range route.Stops {
			calls[stop.ID], setOut = call{route.Vehicle, i, route.Departure, setOut, stop.Start}, stop.Departure
		}
	}
	return calls
}

func requireNothingLockedMoved(t *testing.T, folder string) {
	caravan(t, folder, "check noon.csv noon.json --fleet fleet.csv").exits(exitOK)
	morning, begun, aboard := callsOf(t, folder, "morning.json"), 0, 0
	for id, is := range callsOf(t, folder, "noon.json") {
		was, old := morning[id]
		var number int
		if _, err := fmt.Sscanf(id, "s%d", &number); err != nil {
			t.Fatal(err)
		}
		kept := is.setOut >= runningNow
		switch {
		case old && was.setOut < runningNow:
			begun, kept = begun+1, is.vehicle == was.vehicle && is.order == was.order && math.Abs(is.start-was.start) < 1e-4
		case old && was.loaded < runningNow:
			aboard, kept = aboard+1, kept && is.vehicle == was.vehicle
		case old || number%2 == 0:
			kept = is.loaded >= runningNow
		}
		if !kept {
			t.Errorf("%s was %+v, and is %+v", id, was, is)
		}
	}
	if begun < 50 || aboard < 50 {
		t.Errorf("only %d stops were begun, and %d aboard", begun, aboard)
	}
}

func TestTenNewOrdersGoIntoARunningDay(t *testing.T) {
	t.Parallel()
	folder := runningDay(t)
	caravan(t, folder, replanLine+" --threads 1 --iterations 5000").exits(exitOK)
	requireNothingLockedMoved(t, folder)
}

func TestMeasureTheTimeOfPlanningAgain(t *testing.T) {
	if *replanner == "" {
		t.Skip("it is a measurement, which the task test:replan makes")
	}
	folder := runningDay(t)
	for _, limit := range []string{"--iterations=1", "--time=0.3s", "--time=0.9s", "--time=5s"} {
		began := time.Now()
		solve := start(t, folder, append([]string{*replanner}, strings.Fields(replanLine+" "+limit)...)...)
		said, took := solve.exits(exitOK).output(), time.Since(began)
		fmt.Printf("%s: %.2f s; %s\n", limit, took.Seconds(), regexp.MustCompile(`\d+ stops: .*`).FindString(said))
		if requireNothingLockedMoved(t, folder); took > time.Second && limit != "--time=5s" {
			t.Errorf("with %s it took %v", limit, took)
		}
	}
}
