package actors_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"go.uber.org/goleak"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func TestMain(m *testing.M) {
	register("deal", func(task solver.Task) solver.Outcome {
		task.Yield(vrp.Solution{Routes: testbed.Routes(task.Problem.Instance.Customers(), 5, nil)})
		return solver.Outcome{}
	})
	register("swap", swap)
	registerRichMethods()
	goleak.VerifyTestMain(m)
}

type methodFunc func(solver.Task) solver.Outcome

func (f methodFunc) Search(task solver.Task) solver.Outcome { return f(task) }

func register(name string, f methodFunc) {
	solver.Register(solver.Definition{Name: name, New: func(map[string]float64) solver.Method { return f }})
}

var methods atomic.Int64

// method registers a function under a new name.
func method(f methodFunc) string {
	name := fmt.Sprint("method-", methods.Add(1))
	register(name, f)
	return name
}

// swap tries one exchange of two stops, and then sleeps, so that these tests leave the processor to others.
func swap(task solver.Task) solver.Outcome {
	in, s := task.Problem.Instance, task.Start
	before, _ := vrp.Check(in, s)
	a, b := s.Routes[task.Rand.IntN(len(s.Routes))], s.Routes[task.Rand.IntN(len(s.Routes))]
	i, j := task.Rand.IntN(len(a)), task.Rand.IntN(len(b))
	a[i], b[j] = b[j], a[i]
	if after, _ := vrp.Check(in, s); after.Distance < before.Distance {
		task.Yield(s)
	}
	task.Budget.Spend(100)
	time.Sleep(time.Millisecond)
	return solver.Outcome{}
}

// config lists searchers, after a construction.
func config(t testing.TB, searchers ...string) *configs.Config {
	return testbed.Config(t, "searchers: [{method: deal, role: construct}, {method: "+
		strings.Join(searchers, "}, {method: ")+"}]")
}

func swapping(t testing.TB) *configs.Config {
	return config(t, "swap, start: part, count: per-thread", "swap", "swap, role: polish")
}

func solve(t testing.TB, in *vrp.Instance, o actors.Options) actors.Result {
	t.Helper()
	result, err := actors.Solve(t.Context(), in, o)
	if err != nil {
		t.Fatal(err)
	}
	check(t, in, result)
	return result
}

func check(t testing.TB, in *vrp.Instance, result actors.Result) {
	t.Helper()
	score, violations := vrp.Check(in, result.Solution)
	if score != result.Score || len(violations) > 0 || score.Unserved > 0 {
		t.Fatalf("the result claims %+v, and is %+v with %v", result.Score, score, violations)
	}
}

func sameRoutes(a, b vrp.Solution) bool { return slices.EqualFunc(a.Routes, b.Routes, slices.Equal) }

// A liveRun goes on until it is stopped.
type liveRun struct {
	id   subjects.Run
	url  string
	stop func() actors.Result // it checks that the result is no worse than any reported

	mu     sync.Mutex
	status subjects.Status
	best   subjects.Improvement
}

func start(t testing.TB, in *vrp.Instance, o actors.Options) *liveRun {
	t.Helper()
	r, started, ended := new(liveRun), make(chan struct{}), make(chan error, 1)
	o.Time, o.Threads, o.Events = time.Hour, 1, r.hear
	o.Started = func(id subjects.Run, url string) {
		r.id, r.url = id, url
		close(started)
	}
	ctx, cancel := context.WithCancel(context.Background())
	var result actors.Result
	go func() {
		var err error
		result, err = actors.Solve(ctx, in, o)
		ended <- err
	}()
	select {
	case <-started:
	case err := <-ended:
		t.Fatal(err)
	}
	r.stop = sync.OnceValue(func() actors.Result {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
		if check(t, in, result); r.best.Actor != "" && in.Objective.Compare(result.Score, r.best.Score()) > 0 {
			t.Errorf("%+v was reported, and the result has %+v", r.best.Score(), result.Score)
		}
		return result
	})
	t.Cleanup(func() { r.stop() })
	return r
}

func (r *liveRun) hear(event subjects.Event) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if event.Status != nil {
		r.status = *event.Status
	} else if event.Improvement != nil {
		r.best = *event.Improvement
	}
}

func (r *liveRun) latest() subjects.Status {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.status
}

// kept counts the solutions kept from the actors whose names hold that text.
func (r *liveRun) kept(text string) (n int) {
	for _, a := range r.latest().Actors {
		if strings.Contains(a.Actor, text) {
			n += a.Kept
		}
	}
	return n
}

// awaitMore waits until more solutions are kept from those actors. A worker's have "@" in their names.
func (r *liveRun) awaitMore(t testing.TB, text string) {
	t.Helper()
	before := r.kept(text)
	testbed.Await(t, "solutions from "+text, func() bool { return r.kept(text) > before })
}

func work(t testing.TB, connection actors.Connection) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var worker sync.WaitGroup
	worker.Go(func() {
		if err := actors.Work(ctx, actors.WorkOptions{Connection: connection, Threads: 1}); err != nil {
			t.Error(err)
		}
	})
	stop = func() {
		cancel()
		worker.Wait()
	}
	t.Cleanup(stop)
	return stop
}

func connect(t testing.TB, url string) *nats.Conn {
	conn, err := nats.Connect(url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	return conn
}
