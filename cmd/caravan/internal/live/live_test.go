package live

import (
	"encoding/json"
	"fmt"
	"math"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func TestMain(m *testing.M) {
	defer browser.Stop()
	m.Run()
}

// spiral has customers around a depot, ten to a vehicle.
func spiral(customers int) *format.Problem {
	in := &vrp.Instance{Capacity: 10, Stops: []vrp.Stop{{ID: "Depot"}}}
	for i := 1; i <= customers; i++ {
		sin, cos := math.Sincos(2.4 * float64(i))
		radius := 10 * math.Sqrt(float64(i))
		in.Stops = append(in.Stops, vrp.Stop{ID: fmt.Sprintf("<script>%d", i), X: radius * cos, Y: radius * sin, Demand: 1})
	}
	return &format.Problem{Name: "Spiral", Instance: in}
}

func start(t testing.TB) *Server {
	s, err := Start("0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func improvement(at time.Duration, routes ...[]int) subjects.Event {
	return subjects.Event{Improvement: &subjects.Improvement{At: at, Actor: "tabu", Vehicles: len(routes), Routes: routes}}
}

func status(at time.Duration, phase int) subjects.Event {
	return subjects.Event{Status: &subjects.Status{At: at, Length: time.Hour, Phase: phase, Entropy: 1}}
}

// ask returns the status of a request, and the frame if that is what came.
func ask(t testing.TB, s *Server, method, path, host string) (int, frame) {
	request, err := http.NewRequestWithContext(t.Context(), method, s.URL()+path, http.NoBody)
	if err != nil {
		t.Fatal(err)
	}
	request.Host, request.Close = host, true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	var f frame
	if response.Header.Get("Content-Type") == "application/json" {
		if err := json.NewDecoder(response.Body).Decode(&f); err != nil {
			t.Fatal(err)
		}
	}
	return response.StatusCode, f
}

func frameAt(t testing.TB, s *Server, query string) frame {
	_, f := ask(t, s, http.MethodGet, "frame?"+query, "")
	return f
}

func TestAnAddressThatCannotBeUsedIsNamed(t *testing.T) {
	taken, _ := url.Parse(start(t).URL())
	for _, address := range []string{taken.Host, "no port", "99999"} {
		if _, err := Start(address); err == nil || !strings.Contains(err.Error(), address) {
			t.Errorf("%q: got %v", address, err)
		}
	}
}

func TestOnlyTheServersOwnNamesAreAnswered(t *testing.T) {
	s := start(t)
	s.Show(spiral(3))
	s.Finish(actors.Result{})
	for host, want := range map[string]int{
		"": 200, "localhost:1": 200, "LOCALHOST": 200, "[::1]:80": 200, "[::1]": 200,
		"rebound.example": 403, "localhost.example:80": 403, "127.0.0.1.example": 403, "192.0.2.1": 403,
	} {
		for _, path := range []string{"", "frame", "end"} {
			if got, _ := ask(t, s, http.MethodGet, path, host); got != want {
				t.Errorf("/%s with the header Host: %s gets %d, want %d", path, host, got, want)
			}
		}
	}
}

func TestThePageIsReadOnlyAndRefusesNonsense(t *testing.T) {
	s := start(t)
	s.Show(spiral(3))
	for request, want := range map[string]int{
		"POST /": 405, "PUT /frame": 405, "DELETE /end": 405, "GET /other": 404,
		"GET /frame?at=soon": 400, "GET /frame?at=-1": 400, "GET /frame?at=NaN": 400, "GET /frame?at=1e300": 200,
	} {
		method, path, _ := strings.Cut(request, " /")
		if got, _ := ask(t, s, method, path, ""); got != want {
			t.Errorf("%s gets %d, want %d", request, got, want)
		}
	}
}

func TestAFrameIsTheRunAsItStoodThen(t *testing.T) {
	s := start(t)
	s.Show(spiral(3))
	s.Hear(improvement(time.Second, []int{1}, []int{2, 3}))
	s.Hear(improvement(3*time.Second, []int{1, 2, 3}))
	for query, want := range map[string]int{"at=0.5": 0, "at=1": 2, "at=2.9": 2, "at=3": 1, "": 1} {
		if got := len(frameAt(t, s, query).Plan.Routes); got != want {
			t.Errorf("%q has %d routes, want %d", query, got, want)
		}
	}
	if f := frameAt(t, s, "have=2"); f.Edition != 2 || f.Plan != nil {
		t.Errorf("a reader who has the plan gets %+v", f)
	}
}

func TestEventsThatCannotBeDrawnAreDropped(t *testing.T) {
	s := start(t)
	s.Show(spiral(3))
	s.Hear(subjects.Event{})
	s.Hear(subjects.Event{Status: &subjects.Status{Entropy: math.NaN()}})
	s.Hear(subjects.Event{Guidance: &subjects.Guidance{Fixed: subjects.Arcs{{From: 1, To: 4}}}})
	s.Hear(subjects.Event{Guidance: &subjects.Guidance{Prohibited: subjects.Arcs{{From: -1, To: 1}}}})
	s.Hear(status(2*time.Second, 1))
	s.Hear(status(time.Second, 1))
	if search := frameAt(t, s, "").Search; len(search.Patterns) != 0 || len(search.Entropy) != 1 {
		t.Errorf("got %+v, want only the status at two seconds", search)
	}
}

func TestALongRunIsKeptThinlyButEvenly(t *testing.T) {
	const events = 10 * mostEvents
	log := newEventLog(spiral(3).Instance)
	for i := range events {
		log.add(status(time.Duration(i), 1+i/1237))
	}
	kept := log.at(latest).History.Statuses
	if len(kept) != mostEvents || kept[0].At != 0 || lastOf(kept).At != events-1 {
		t.Fatalf("kept %d, from %d to %d", len(kept), kept[0].At, lastOf(kept).At)
	}
	for i, s := range kept[1:] {
		if s.At-kept[i].At > 30 || s.Phase != kept[i].Phase && s.At%1237 != 0 {
			t.Errorf("%d follows %d: a gap, or the start of a phase is lost", s.At, kept[i].At)
		}
	}
}

func TestAReaderWhoNeverReadsHoldsNothingUp(t *testing.T) {
	s := start(t)
	s.Show(spiral(20_000))
	address, _ := url.Parse(s.URL())
	reader, err := net.Dial("tcp", address.Host)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	fmt.Fprint(reader, strings.Repeat("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", 20)) // more than a socket holds
	if _, err := reader.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	s.Hear(status(time.Second, 1))
	if got := frameAt(t, s, "").Heard; got != 1 {
		t.Errorf("another reader hears up to %v s", got)
	}
	if err := s.Close(); err != nil {
		t.Error(err)
	}
}
