package actors_test

import (
	"context"
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/subjects"
)

const richSample = "testdata/v2.rec"

func recordRich(t *testing.T, file string) actors.Result {
	return solve(t, richDay(), actors.Options{Iterations: 10_000, Threads: 2, Seed: 3, Config: retyping(t), Record: file})
}

func TestARichRunReplaysExactlyAndResumes(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "run.rec")
	result := recordRich(t, file)
	got := replay(t, actors.ReplayOptions{File: file})
	if !reflect.DeepEqual(got.Result, result) || !reflect.DeepEqual(got.Recording.Instance, richDay()) {
		t.Errorf("the run gave %+v\nthe replay %+v", result, got)
	}
	o := actors.Options{Iterations: 1, Config: testbed.Config(t, "searchers: [{method: stay-home}]"), Resume: file}
	if resumed := solve(t, richDay(), o); !reflect.DeepEqual(resumed.Solution, result.Solution) {
		t.Errorf("from %+v, the run went on to %+v", result.Solution, resumed.Solution)
	}
	dearer := richDay()
	dearer.Types[3].Costs.Fixed++
	if _, err := actors.Solve(t.Context(), dearer, o); !errors.Is(err, actors.ErrInvalid) {
		t.Errorf("resuming with another fleet gave %v", err)
	}
}

// If this fails after a change to the warehouse or the guide, raise warehouse.Logic and run it with -update.
func TestTheCommittedRichRecordingReplaysExactly(t *testing.T) {
	if *update {
		recordRich(t, richSample)
	}
	got := replay(t, actors.ReplayOptions{File: richSample})
	if got.OtherVersion || got.CutOff || got.Replies == 0 || len(got.Result.Solution.Types) != 12 {
		t.Errorf("got %+v", got)
	}
}

func TestARecordingOfAPlanWithNoRoutesReplaysAndResumes(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "run.rec")
	c := testbed.Config(t, "searchers: [{method: deal-types, role: construct}, {method: stay-home, start: part}]")
	result := solve(t, prizeDay(), actors.Options{Iterations: 2000, Threads: 1, Config: c, Record: file})
	resumed := solve(t, prizeDay(), actors.Options{Iterations: 1, Config: c, Resume: file})
	got := replay(t, actors.ReplayOptions{File: file})
	if !reflect.DeepEqual(got.Result, result) || resumed.Score.Vehicles > 0 || resumed.Actors[0].Bests == 0 {
		t.Errorf("the replay gave %+v, and the next run %+v", got.Result, resumed)
	}
}

func TestAWorkerJoinsARichRunThatIsKeptInAStream(t *testing.T) {
	t.Parallel()
	url := testbed.Server(t, &server.Options{JetStream: true, MaxPayload: smallPayload}).ClientURL()
	connection := actors.Connection{URL: url}
	r := start(t, tabled(richDay()), actors.Options{Config: retyping(t), Connection: connection, Stream: "kept"})
	work(t, connection)
	r.awaitMore(t, "retype/1@")
	result := r.stop()
	if d := result.Dropped; d.Infeasible+d.Misstated+d.Garbage > 0 {
		t.Errorf("dropped %+v", d)
	}
	got := replay(t, actors.ReplayOptions{Stream: "kept", Connection: connection})
	if warned := len(result.Warnings) > 0; !warned && !reflect.DeepEqual(got.Result.Solution, result.Solution) {
		t.Errorf("got %+v", got)
	}
}

func TestARichRunDoesNotAnswerThoseWhoAskForPlainOnes(t *testing.T) {
	t.Parallel()
	r := start(t, richDay(), actors.Options{Config: retyping(t), Listen: "127.0.0.1:0"})
	r.awaitMore(t, "retype")
	conn := connect(t, r.url)
	_, errPlain := conn.RequestWithContext(t.Context(), subjects.Discover, nil)
	_, errRich := conn.RequestWithContext(t.Context(), subjects.DiscoverRich, nil)
	if !errors.Is(errPlain, nats.ErrNoResponders) || errRich != nil {
		t.Errorf("for plain runs: %v; for rich ones: %v", errPlain, errRich)
	}
}

// The run is made up, for a real one with such a method is refused.
func TestAWorkerLacksAMethodThatPlansOnlyPlainDays(t *testing.T) {
	t.Parallel()
	url := testbed.Server(t, &server.Options{}).ClientURL()
	announce(t, url, subjects.PackInstance(richDay()), "version: 1\nsearchers: [{method: swap}]")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var log []string
	err := actors.Work(ctx, actors.WorkOptions{Connection: actors.Connection{URL: url}, Log: func(line string) {
		if log = append(log, line); strings.HasPrefix(line, "left") {
			cancel()
		}
	}})
	if err != nil || !strings.Contains(log[0], `lacks: ["swap"]`) {
		t.Errorf("got %q, %v", log, err)
	}
}

// announce answers for a rich run that has no warehouse.
func announce(t *testing.T, url string, packed []byte, config string) {
	run := subjects.Announcement{
		Run: "made-up", Config: config, Size: len(packed), Digest: bus.Digest(packed), Revision: 1,
	}
	conn := connect(t, url)
	for subject, answer := range map[string][]byte{
		subjects.DiscoverRich: subjects.Marshal(run), run.Run.Instance(): subjects.Marshal(subjects.Chunk{Data: packed}),
	} {
		if _, err := conn.Subscribe(subject, func(m *nats.Msg) { _ = m.Respond(answer) }); err != nil {
			t.Fatal(err)
		}
	}
}
