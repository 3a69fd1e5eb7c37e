package actors_test

import (
	"bytes"
	"errors"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func TestAWorkerJoinsLateLeavesAndWaitsForTheNextRun(t *testing.T) {
	t.Parallel()
	connection := actors.Connection{URL: testbed.Server(t, &server.Options{}).ClientURL()}
	o := actors.Options{Config: swapping(t), Connection: connection}
	first := start(t, testbed.Instance(60), o)
	first.awaitMore(t, "swap")
	leave := work(t, connection)
	first.awaitMore(t, "@")
	first.stop()
	second := start(t, testbed.Instance(80), o)
	second.awaitMore(t, "@")
	leave()
	second.awaitMore(t, "swap")
}

func TestRunsShareAServerWithoutMixing(t *testing.T) {
	t.Parallel()
	connection := actors.Connection{URL: testbed.Server(t, &server.Options{}).ClientURL()}
	o := actors.Options{Config: swapping(t), Connection: connection}
	runs := []*liveRun{start(t, testbed.Instance(60), o), start(t, testbed.Instance(80), o)}
	work(t, connection)
	testbed.Await(t, "the worker", func() bool { return runs[0].kept("@")+runs[1].kept("@") > 0 })
	for _, r := range runs {
		if d := r.stop().Dropped; d.Infeasible+d.Misstated+d.Garbage > 0 {
			t.Errorf("dropped %+v", d)
		}
	}
}

// withMatrix returns an instance that does not fit in a message of smallPayload.
func withMatrix() *vrp.Instance { return tabled(testbed.Instance(100)) }

func tabled(in *vrp.Instance) *vrp.Instance {
	m := vrp.NewMatrix(len(in.Stops))
	for from := range m {
		for to := range m {
			m[from][to] = in.Distance(from, to)
		}
	}
	in.Distances = m
	return in
}

const smallPayload = 16 << 10

func streamNames(t *testing.T, url string) func() []string {
	js, err := jetstream.New(connect(t, url))
	if err != nil {
		t.Fatal(err)
	}
	return func() (names []string) {
		for name := range js.StreamNames(t.Context()).Name() {
			names = append(names, name)
		}
		return names
	}
}

func TestALargeInstanceGoesThroughTheObjectStoreAndIsRemoved(t *testing.T) {
	t.Parallel()
	url := testbed.Server(t, &server.Options{JetStream: true, MaxPayload: smallPayload}).ClientURL()
	r := start(t, withMatrix(), actors.Options{Config: swapping(t), Connection: actors.Connection{URL: url}})
	b, err := bus.Connect(t.Context(), bus.Access{URL: url}, func(line string) { t.Log(line) })
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	var runs []subjects.Announcement
	scout := must(b.Scout())
	testbed.Await(t, "the object store", func() bool {
		runs = scout.Round(t.Context(), 20*time.Millisecond)
		return len(runs) > 0 && runs[0].Bucket != ""
	})
	runs[0].Run = "nobody" // so that only the store can answer
	packed, err := new(bus.Download).Fetch(t.Context(), b, runs[0])
	if !bytes.Equal(packed, subjects.PackInstance(withMatrix())) {
		t.Errorf("the store gave %d bytes, %v", len(packed), err)
	}
	r.stop()
	streams := streamNames(t, url)
	testbed.Await(t, "the store's removal", func() bool { return len(streams()) == 0 })

	for i, rich := range []bool{false, true} {
		stored := b.StoreInstance(t.Context(), bus.Bucket("abandoned", rich), []byte("x"), time.Hour)
		if !stored || len(streams()) != i+1 {
			t.Fatal(stored, streams())
		}
	}
	work(t, actors.Connection{URL: url})
	testbed.Await(t, "the sweep", func() bool { return len(streams()) == 0 })
}

func TestALargeInstanceNeedsNoJetStream(t *testing.T) {
	t.Parallel()
	connection := actors.Connection{URL: testbed.Server(t, &server.Options{MaxPayload: smallPayload}).ClientURL()}
	work(t, connection)
	start(t, withMatrix(), actors.Options{Config: swapping(t), Connection: connection}).awaitMore(t, "@")
}

func TestARunOutlivesItsServerAndGoesOnWhenThatReturns(t *testing.T) {
	t.Parallel()
	s := testbed.Server(t, &server.Options{})
	connection, port := actors.Connection{URL: s.ClientURL()}, s.Addr().(*net.TCPAddr).Port
	work(t, connection)
	r := start(t, testbed.Instance(200), actors.Options{Config: swapping(t), Connection: connection})
	r.awaitMore(t, "@")
	s.Shutdown()
	s.WaitForShutdown()
	s = testbed.Server(t, &server.Options{Port: port})
	r.awaitMore(t, "@")
	r.awaitMore(t, "@")
	s.Shutdown()
	r.stop()
}

func TestWithTheServerGoneFromTheStartTheSearchIsTheSame(t *testing.T) {
	t.Parallel()
	s, o := testbed.Server(t, &server.Options{}), actors.Options{Iterations: 10_000, Threads: 1, Config: swapping(t)}
	alone, lost := solve(t, testbed.Instance(20), o), make(chan string, 10)
	o.Connection.URL, o.Warn = s.ClientURL(), func(line string) { lost <- line }
	o.Started = func(subjects.Run, string) {
		s.Shutdown()
		<-lost
	}
	got := solve(t, testbed.Instance(20), o)
	if f := got.Faults; !sameRoutes(got.Solution, alone.Solution) || f.Disconnects != 1 || f.Reconnects != 0 ||
		f.Offline == 0 || f.LostMessages == 0 || !strings.Contains(got.Warnings[0], "connection to NATS is lost") {
		t.Errorf("got %+v with %+v and %q, and alone %+v", got.Score, f, got.Warnings, alone.Score)
	}
}

func TestBadMessagesOnTheBusAreCountedAndReplayed(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "run.rec")
	r := start(t, testbed.Instance(20), actors.Options{Config: swapping(t), Listen: "127.0.0.1:0", Record: file})
	conn := connect(t, r.url)
	liar := subjects.Offer{Actor: "liar", Method: "m", Routes: testbed.Routes(20, 10, nil), Vehicles: 2, Distance: 1}
	forged := subjects.Event{Improvement: &subjects.Improvement{Actor: "liar", Routes: liar.Routes, Vehicles: 2}}
	err := errors.Join(
		conn.Publish(r.id.Events(), subjects.Marshal(forged)),
		conn.Publish(r.id.Instance(), subjects.Marshal(subjects.Fetch{Offset: 1 << 40})),
		conn.Publish(r.id.Offers(), nil),
		conn.Publish(r.id.Requests(), []byte("\x81\xa1x\xdd\xff\xff\xff\xff")),
		conn.Publish(r.id.Offers()+"s", []byte("x")),
		conn.Publish(r.id.Offers(), make([]byte, 1<<20)),
		conn.Publish(r.id.Offers(), subjects.Marshal(liar)),
	)
	if err != nil {
		t.Fatal(err)
	}
	testbed.Await(t, "the last of them", func() bool { return r.latest().Dropped.Misstated == 1 })
	result := r.stop()
	if d := result.Dropped; d.Garbage != 3 || d.Oversized != 1 || result.Score.Vehicles != 4 || r.best.Actor == "liar" {
		t.Errorf("dropped %+v, and ended with %+v", d, result.Score)
	}
	if got := replay(t, actors.ReplayOptions{File: file}); got.Result.Dropped != result.Dropped {
		t.Errorf("the replay dropped %+v", got.Result.Dropped)
	}
}

func TestAStreamKeepsTheRecording(t *testing.T) {
	t.Parallel()
	url := testbed.Server(t, &server.Options{JetStream: true, MaxPayload: smallPayload}).ClientURL()
	o := actors.Options{Iterations: 3000, Config: swapping(t), Connection: actors.Connection{URL: url}, Stream: "kept"}
	result := solve(t, withMatrix(), o)
	got := replay(t, actors.ReplayOptions{Stream: "kept", Connection: o.Connection})
	if warned := len(result.Warnings) > 0; !warned && (got.CutOff || !sameRoutes(got.Result.Solution, result.Solution)) {
		t.Errorf("got %+v", got)
	}
	_, errAgain := actors.Solve(t.Context(), withMatrix(), o)
	_, errAbsent := actors.Replay(t.Context(), actors.ReplayOptions{Stream: "absent", Connection: o.Connection})
	if !errors.Is(errAgain, actors.ErrInvalid) || !errors.Is(errAbsent, actors.ErrInvalid) {
		t.Errorf("a stream that exists: %v; one that does not: %v", errAgain, errAbsent)
	}
}
