package actors

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	mathrand "math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/subjects"
)

const (
	askEvery    = 200 * time.Millisecond // for runs
	sweepEvery  = 5 * time.Second
	redialEvery = 250 * time.Millisecond
	forgetAfter = time.Minute // a run that has not been heard of
)

// Work lends this machine's cores to the runs on a cluster, one run at a time, until the context ends; it then returns
// nil. It waits for a server that is not there yet or has gone. A server that refuses it gives [ErrRefused].
func Work(ctx context.Context, o WorkOptions) error {
	threads, err := threadCount(o.Threads)
	if o.Connection.URL == "" {
		err = errors.New("a worker needs the URL of a server")
	}
	if err != nil {
		return invalid{err}
	}
	w := &worker{WorkOptions: o, finished: map[subjects.Run]time.Time{}}
	w.Threads = threads
	if err := w.connect(ctx); w.bus == nil {
		return classify(err)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer w.bus.OnRefusal(stop)()
	w.bus.SeverAfter(ctx, lastWait)
	for err == nil && ctx.Err() == nil {
		err = w.findAndServe(ctx)
	}
	errLast := w.bus.Settle(context.Background()) // for the last solutions; without them, the leases expire
	w.bus.Close()
	return cmp.Or(errLast, w.bus.Refusal(), err)
}

type worker struct {
	WorkOptions
	bus     *bus.Bus
	telling sync.Mutex

	finished  map[subjects.Run]time.Time // runs that it has nothing more to do for, and when each was last heard of
	download  bus.Download
	noted     subjects.Run // the last that was told what it lacks
	lastSweep time.Time
}

func (w *worker) tell(to func(string), line string) {
	w.telling.Lock()
	defer w.telling.Unlock()
	if to != nil {
		to(line)
	} else if w.Log != nil {
		w.Log(line)
	}
}

func (w *worker) logf(format string, args ...any)  { w.tell(w.Log, fmt.Sprintf(format, args...)) }
func (w *worker) warnf(format string, args ...any) { w.tell(w.Warn, fmt.Sprintf(format, args...)) }

// connect leaves the bus nil, with no error, if the context ends first.
func (w *worker) connect(ctx context.Context) (err error) {
	for tries := 0; ctx.Err() == nil; tries++ {
		w.bus, err = bus.Connect(ctx, bus.Access(w.Connection), func(line string) { w.tell(w.Warn, line) })
		if !errors.Is(err, bus.ErrUnreachable) {
			return err
		}
		if tries == 0 && ctx.Err() == nil {
			w.logf("%v; waiting for one", err)
		}
		bus.Pause(ctx, redialEvery)
	}
	return nil
}

func (w *worker) findAndServe(ctx context.Context) error {
	scout, err := w.bus.Scout()
	if err != nil {
		return err
	}
	var runs []subjects.Announcement
	for len(runs) == 0 && ctx.Err() == nil {
		if runs = w.unfinished(scout.Round(ctx, askEvery)); len(runs) == 0 && time.Since(w.lastSweep) > sweepEvery {
			w.lastSweep = time.Now()
			w.bus.Sweep(ctx, "")
		}
	}
	if scout.Stop(); len(runs) == 0 {
		return nil
	}
	return w.serve(ctx, runs[mathrand.IntN(len(runs))]) // at random, so that workers spread over them
}

func (w *worker) unfinished(runs []subjects.Announcement) []subjects.Announcement {
	maps.DeleteFunc(w.finished, func(_ subjects.Run, heard time.Time) bool { return time.Since(heard) > forgetAfter })
	return slices.DeleteFunc(runs, func(a subjects.Announcement) bool {
		_, finished := w.finished[a.Run]
		if finished {
			w.finished[a.Run] = time.Now()
		}
		return finished
	})
}

// serve works for a run until it ends or is lost.
func (w *worker) serve(ctx context.Context, run subjects.Announcement) error {
	ctx, leave := context.WithCancelCause(ctx)
	defer leave(nil)
	end, err := w.awaitEnd(run, func() { leave(searcher.ErrOver) })
	if err != nil {
		return err
	}
	defer end.Stop()
	began := time.Now()
	packed, err := w.download.Fetch(ctx, w.bus, run)
	if err != nil {
		if !errors.Is(err, context.Canceled) {
			w.warnf("cannot fetch the instance of run %s: %v", run.Run, err)
		}
		return nil
	}
	err = w.search(ctx, run, packed, began)
	if !errors.Is(err, searcher.ErrSilent) {
		w.finished[run.Run], w.download = time.Now(), bus.Download{}
	}
	w.logf("left run %s: %v", run.Run, err)
	return nil
}

// awaitEnd has a function called at the end of a run. Only an older run makes it take every event to learn of that.
func (w *worker) awaitEnd(run subjects.Announcement, ended func()) (*bus.Subscription, error) {
	subject := run.Run.End()
	if run.Revision == 0 {
		subject = run.Run.Events()
	}
	return w.bus.Subscribe(subject, func(m bus.Message) {
		if event, err := subjects.Unmarshal[subjects.Event](m.Data); err == nil && event.Status != nil && event.Status.Done {
			ended()
		}
	})
}

// search returns why it has stopped, and tells the run if the fault is here.
func (w *worker) search(ctx context.Context, run subjects.Announcement, packed []byte, announced time.Time) error {
	note := subjects.Note{Worker: strings.ToLower(rand.Text()[:6])} // a new name gives each actor a generator of its own
	crew, err := w.newCrew(ctx, run, packed, announced, note.Worker)
	if err == nil {
		if note.Lacks = crew.Lacks; len(crew.Lacks) > 0 && w.noted != run.Run {
			w.noted = run.Run
			w.warnf("run %s asks for methods that this program lacks: %q", run.Run, crew.Lacks)
			w.sendNote(run, note)
		}
		w.logf("joined run %s: %d stops, on %d threads", run.Run, crew.Problem.Instance.Customers(), w.Threads)
		err = crew.Work(ctx)
	}
	if err != nil && !errors.Is(err, searcher.ErrOver) && !errors.Is(err, searcher.ErrSilent) {
		note.Left, _, _ = strings.Cut(err.Error(), "\n")
		w.sendNote(run, note)
	}
	return cmp.Or(err, context.Cause(ctx), errors.New("no searcher here has any turn left"))
}

func (w *worker) sendNote(run subjects.Announcement, note subjects.Note) {
	if run.Revision > 0 {
		w.bus.Send(run.Run.Notes(), subjects.Marshal(note))
	}
}

func (w *worker) newCrew(
	ctx context.Context, run subjects.Announcement, packed []byte, announced time.Time, name string,
) (*searcher.Crew, error) {
	var config configs.Config
	in, err := subjects.UnpackInstance(packed)
	if err = cmp.Or(err, config.UnmarshalText([]byte(run.Config))); err != nil {
		return nil, err
	}
	return searcher.NewCrew(searcher.Options{
		Bus: w.bus, Run: run.Run, Problem: solver.NewProblemContext(ctx, in), Searchers: config.Searchers, Seed: run.Seed,
		Threads: w.Threads, Clock: searcher.NewClock(announced.Add(-run.Clock), warehouse.Limits{}, w.Threads),
		Span: run.Span, End: run.End, Worker: name,
	}), nil
}
