package actors

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	mathrand "math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/subjects"
)

const (
	workerPatience = 3 * time.Second // without a reply, before a run is taken for lost
	sweepEvery     = 5 * time.Second
	redialEvery    = 250 * time.Millisecond
)

// Work lends this machine's cores to the runs on a cluster, one run at a time, until the context ends; it then returns
// nil. It waits for a server that is not there yet or has gone. A server that refuses it is an error.
func Work(ctx context.Context, o WorkOptions) error {
	threads, err := threadCount(o.Threads)
	if o.Connection.URL == "" {
		err = errors.New("a worker needs the URL of a server")
	}
	if err != nil {
		return invalid{err}
	}
	w := &worker{threads: threads, onLog: o.Log, finished: map[subjects.Run]bool{}}
	if err := w.connect(ctx, bus.Access(o.Connection)); w.bus == nil {
		return classify(err)
	}
	defer w.bus.Close()
	for ctx.Err() == nil {
		if w.bus.IsClosed() {
			return fmt.Errorf("the server has closed the connection: %w", cmp.Or(w.bus.LastError(), nats.ErrConnectionClosed))
		}
		if run, found := w.find(ctx); found {
			w.serve(ctx, run)
		}
	}
	_ = w.bus.FlushTimeout(lastWait) // the last solutions; without them, the leases expire
	return nil
}

type worker struct {
	bus       *bus.Bus
	threads   int
	onLog     func(string)
	finished  map[subjects.Run]bool // runs that it has nothing more to do for
	lastSweep time.Time
}

func (w *worker) log(format string, args ...any) {
	if w.onLog != nil {
		w.onLog(fmt.Sprintf(format, args...))
	}
}

// connect leaves the bus nil, with no error, if the context ends first.
func (w *worker) connect(ctx context.Context, access bus.Access) (err error) {
	for tries := 0; ctx.Err() == nil; tries++ {
		if w.bus, err = bus.Connect(access); !errors.Is(err, bus.ErrUnreachable) {
			return err
		}
		if tries == 0 {
			w.log("%v; waiting for one", err)
		}
		sleep(ctx, redialEvery)
	}
	return nil
}

// find picks one of the runs at random, so that workers spread over them.
func (w *worker) find(ctx context.Context) (subjects.Announcement, bool) {
	runs, err := w.bus.Discover(ctx)
	if err != nil {
		sleep(ctx, redialEvery)
		return subjects.Announcement{}, false
	}
	if len(runs) == 0 {
		clear(w.finished)
	}
	runs = slices.DeleteFunc(runs, func(a subjects.Announcement) bool { return w.finished[a.Run] })
	if len(runs) > 0 {
		return runs[mathrand.IntN(len(runs))], true
	}
	if time.Since(w.lastSweep) > sweepEvery && w.bus.IsConnected() {
		w.lastSweep = time.Now()
		w.bus.Sweep(ctx)
	}
	return subjects.Announcement{}, false
}

// serve works for a run until it ends or is lost.
func (w *worker) serve(ctx context.Context, run subjects.Announcement) {
	ctx, leave := context.WithCancelCause(ctx)
	defer leave(nil)
	events, err := w.bus.Subscribe(run.Run.Events(), func(message *nats.Msg) {
		if event, _ := subjects.Unmarshal[subjects.Event](message.Data); event.Status != nil && event.Status.Done {
			leave(searcher.ErrOver)
		}
	})
	if err != nil {
		return
	}
	defer func() { _ = events.Unsubscribe() }() // it fails only on a closed connection
	began := time.Now()
	packed, err := w.bus.FetchInstance(ctx, run)
	if err != nil {
		w.log("cannot fetch the instance of run %s: %v", run.Run, err)
		return
	}
	crew, err := w.newCrew(run, packed, began)
	if err == nil {
		w.log("joined run %s: %d stops, on %d threads", run.Run, crew.Problem.Instance.Customers(), w.threads)
		err = cmp.Or(crew.Work(ctx), context.Cause(ctx), errors.New("no searcher here has any turn left"))
	}
	w.finished[run.Run] = !errors.Is(err, searcher.ErrSilent)
	w.log("left run %s: %v", run.Run, err)
}

func (w *worker) newCrew(run subjects.Announcement, packed []byte, announced time.Time) (*searcher.Crew, error) {
	var config configs.Config
	in, err := subjects.UnpackInstance(packed)
	if err = cmp.Or(err, config.UnmarshalText([]byte(run.Config))); err != nil {
		return nil, err
	}
	crew := searcher.NewCrew(searcher.Options{
		Conn: w.bus.Conn, Run: run.Run, Problem: solver.NewProblem(in), Searchers: config.Searchers, Seed: run.Seed,
		Threads: w.threads, Clock: searcher.NewClock(announced.Add(-run.Clock), warehouse.Limits{}, w.threads),
		Span: run.Span, End: run.End, Timeout: replyTimeout, Patience: workerPatience,
		Worker: strings.ToLower(rand.Text()[:6]), // a name of its own gives each actor a generator of its own
	})
	if len(crew.Lacks) > 0 {
		w.log("run %s asks for methods that this program lacks: %q", run.Run, crew.Lacks)
	}
	return crew, nil
}
