// Package live serves the page of package report while a run goes on, or while a recording is replayed.
//
// The server only listens: it keeps a bounded log of the run's events, and answers a reader's question of how the run
// stood at some time. Nothing that a reader does reaches the run.
package live

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/subjects"
)

// farewell is how long Close lets readers take their last frame.
const farewell = 500 * time.Millisecond

// A Server is the live page of one run. Call Show or ShowReplay once, then Hear for each event, Finish once, and Close.
type Server struct {
	url    string
	http   http.Server
	served chan struct{} // closed when the listener is
	stop   context.CancelFunc

	shown    chan struct{} // closed once the three fields below are set
	problem  *format.Problem
	feed     report.Feed
	log      *eventLog
	finished chan struct{}
}

// Start listens at host:port. A port alone, with or without its colon, means loopback.
func Start(address string) (*Server, error) {
	listener, site, err := listen(address)
	if err != nil {
		return nil, fmt.Errorf("cannot serve the live page: %w", err)
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{
		url: site.URL("http") + "/", stop: stop,
		served: make(chan struct{}), shown: make(chan struct{}), finished: make(chan struct{}),
	}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /{$}", after(s.shown, s.servePage))
	routes.HandleFunc("GET /frame", after(s.shown, s.serveFrame))
	routes.HandleFunc("GET /end", after(s.finished, s.serveEnd))
	s.http = http.Server{
		Handler:           guard(site, routes),
		ReadHeaderTimeout: 10 * time.Second,
		BaseContext:       func(net.Listener) context.Context { return ctx },
	}
	go func() {
		defer close(s.served)
		_ = s.http.Serve(listener) // the run goes on without its page
	}()
	return s, nil
}

// URL returns the address to open in a browser.
func (s *Server) URL() string { return s.url }

// Show says what is being solved. Readers wait until then.
func (s *Server) Show(problem *format.Problem) { s.show(problem, report.Searching) }

// ShowReplay is Show for a replay, which the page plays from the beginning.
func (s *Server) ShowReplay(problem *format.Problem) { s.show(problem, report.Replaying) }

func (s *Server) show(problem *format.Problem, feed report.Feed) {
	s.problem, s.feed, s.log = problem, feed, newEventLog(problem.Instance)
	close(s.shown)
}

// Hear is the callback for [actors.Options.Events]. It never waits for a reader.
func (s *Server) Hear(event subjects.Event) { s.log.add(event) }

// Finish takes the result of the run, which makes up for any events that were missed.
func (s *Server) Finish(result actors.Result) {
	s.log.finish(result)
	close(s.finished)
}

// Close stops serving, within half a second.
func (s *Server) Close() error {
	s.stop()
	ctx, cancel := context.WithTimeout(context.Background(), farewell)
	defer cancel()
	_ = s.http.Shutdown(ctx) // whoever is still there is cut off next
	err := s.http.Close()
	<-s.served
	return err
}

// after holds requests back until ready is closed.
func after(ready <-chan struct{}, handler http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-ready:
		case <-r.Context().Done():
		}
		select {
		case <-ready:
			handler(w, r)
		default:
			http.Error(w, "the run was given up", http.StatusServiceUnavailable)
		}
	}
}

func (s *Server) servePage(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_ = report.WriteLive(w, s.problem, s.feed) // it fails only if the reader has gone
}

// A frame is the run as it stood at one time.
type frame struct {
	Edition  int           `json:"edition"`        // names the plan; 0 while there is none
	Plan     *report.Plan  `json:"plan,omitempty"` // left out if the reader has that edition
	Search   report.Search `json:"search"`
	Heard    float64       `json:"heard"` // the latest time that may be asked for, in seconds
	Finished bool          `json:"finished"`
}

// serveFrame answers for the time "at", in seconds, or else the latest, to a reader who has the edition "have".
func (s *Server) serveFrame(w http.ResponseWriter, r *http.Request) {
	at := latest
	if text := r.FormValue("at"); text != "" {
		seconds, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(seconds) || seconds < 0 {
			http.Error(w, "at must be a number of seconds", http.StatusBadRequest)
			return
		}
		if seconds < latest.Seconds() {
			at = time.Duration(seconds * float64(time.Second))
		}
	}
	moment := s.log.at(at)
	s.send(w, moment, r.FormValue("have") != strconv.Itoa(moment.edition))
}

// serveEnd sends the last frame as soon as there is one: the program may be gone before the reader would ask again.
func (s *Server) serveEnd(w http.ResponseWriter, _ *http.Request) { s.send(w, s.log.at(latest), true) }

func (s *Server) send(w http.ResponseWriter, m moment, withPlan bool) {
	f := frame{
		Edition: m.edition, Search: report.NewSearch(m.Result, m.end), Heard: m.heard.Seconds(), Finished: m.finished,
	}
	if withPlan && m.edition == 0 {
		f.Plan = new(report.NoPlan())
	} else if withPlan {
		f.Plan = new(report.NewPlan(s.problem, m.Solution))
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(f) // it fails only if the reader has gone
}
