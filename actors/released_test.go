package actors_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/subjects"
)

// releasedCommit is the last release that knows only plain days.
const releasedCommit = "8d9eb83"

// A program is the path of a built caravan.
type program string

func buildReleased(t *testing.T) program {
	archive, err := exec.CommandContext(t.Context(), "git", "-C", "..", "archive", "--format=zip", releasedCommit).Output()
	if err != nil {
		t.Skipf("this needs git, and commit %s in the history: %v", releasedCommit, err)
	}
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-pgo=off", "-buildvcs=false",
		"-o", "old.exe", "./cmd/caravan")
	build.Dir = t.TempDir()
	if err := os.CopyFS(build.Dir, files); err != nil {
		t.Fatal(err)
	}
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return program(filepath.Join(build.Dir, "old.exe"))
}

func (p program) command(t *testing.T, args ...string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), string(p), args...)
	command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "NATS_") })
	return command
}

func (p program) run(t *testing.T, args ...string) (output string, exit int) {
	command := p.command(t, args...)
	text, err := command.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return string(text), command.ProcessState.ExitCode()
}

// work starts a worker, and returns a function that ends it and returns its log.
func (p program) work(t *testing.T, url string) (stop func() string) {
	var log bytes.Buffer
	worker := p.command(t, "worker", "--nats", url, "--threads", "1")
	worker.Stderr = &log
	if err := worker.Start(); err != nil {
		t.Fatal(err)
	}
	stop = func() string {
		_, _ = worker.Process.Kill(), worker.Wait() // they fail if it has ended
		return log.String()
	}
	t.Cleanup(func() { stop() })
	return stop
}

func TestTheReleasedProgram(t *testing.T) {
	t.Parallel()
	old := buildReleased(t)
	t.Run("joins a plain run and never a rich one", old.joinsOnlyPlainRuns)
	t.Run("refuses a rich recording and a rich stream", old.refusesRichRecordings)
	t.Run("trades recordings of a plain day", old.tradesRecordings)
}

// annealing leases small parts to methods that both programs have.
const annealing = `
parts: {stops: 20, routes: 2}
pool: {weights: {wait: 1, slack: 1}}
searchers:
  - {method: construct, role: construct}
  - {method: ruin-recreate, start: part, count: 3, turn: 5ms, share: 4}
  - {method: evolve-ox, turn: 5ms}
  - {method: local-search, role: polish, turn: 5ms}`

func (p program) joinsOnlyPlainRuns(t *testing.T) {
	url := testbed.Server(t, &server.Options{JetStream: true, MaxPayload: smallPayload}).ClientURL()
	connection, streams, conn := actors.Connection{URL: url}, streamNames(t, url), connect(t, url)
	rich := start(t, tabled(richDay()), actors.Options{Config: retyping(t), Connection: connection})
	hasStore := func() bool { return slices.Contains(streams(), "OBJ_"+bus.Bucket(rich.id, true)) }
	testbed.Await(t, "the object store", hasStore)
	asked, err := conn.SubscribeSync(subjects.Discover)
	if err = errors.Join(err, conn.Flush()); err != nil {
		t.Fatal(err)
	}
	stop := p.work(t, url)
	testbed.Await(t, "the worker to look in vain, and to sweep", func() bool {
		n, _, _ := asked.Pending()
		return n >= 4
	})
	plain := start(t, testbed.Instance(60), actors.Options{Config: testbed.Config(t, annealing), Connection: connection})
	plain.awaitMore(t, "@")
	log := stop()
	if !strings.Contains(log, string(plain.id)) || strings.Contains(log, string(rich.id)) || !hasStore() {
		t.Errorf("with the rich run %s, the streams are %q, and the worker said:\n%s", rich.id, streams(), log)
	}
	if d := plain.stop().Dropped; d.Infeasible+d.Misstated+d.Garbage > 0 {
		t.Errorf("dropped %+v", d)
	}
}

func (p program) refusesRichRecordings(t *testing.T) {
	url := testbed.Server(t, &server.Options{JetStream: true}).ClientURL()
	r := start(t, richDay(), actors.Options{Config: retyping(t), Connection: actors.Connection{URL: url}, Stream: "rich"})
	r.awaitMore(t, "retype")
	r.stop()
	for _, args := range [][]string{
		{"replay", richSample},
		{"replay", "--nats", url, "--stream", "rich"},
		{"solve", "../configs/example/stops.csv", "--capacity", "40", "--resume", richSample},
	} {
		if output, exit := p.run(t, args...); exit != 2 || !strings.Contains(output, "version 2 is newer than this Caravan") {
			t.Errorf("%q ended with %d: %s", args, exit, output)
		}
	}
}

// tradesRecordings has each program replay the other's recording, of a fleet that is too small for the day.
func (p program) tradesRecordings(t *testing.T) {
	theirs, ours := filepath.Join(t.TempDir(), "theirs.rec"), filepath.Join(t.TempDir(), "ours.rec")
	output, exit := p.run(t, "solve", "../configs/example/stops.csv", "--capacity", "15", "--vehicles", "8",
		"--iterations", "60000", "--threads", "3", "--config", write(t, []byte("version: 1"+annealing)), "--record", theirs)
	got, err := actors.Replay(t.Context(), actors.ReplayOptions{File: theirs})
	if exit != 3 || err != nil || got.CutOff || got.Replies < 20 || !strings.Contains(output, summary(got.Result)) {
		t.Fatalf("it ended with %d: %s\nthe replay gave %+v, %v", exit, output, got, err)
	}
	o := actors.Options{Iterations: 60_000, Threads: 3, Config: got.Recording.Config, Resume: theirs, Record: ours}
	result, err := actors.Solve(t.Context(), got.Recording.Instance, o)
	if err != nil {
		t.Fatal(err)
	}
	if output, exit := p.run(t, "replay", ours); exit != 3 || !strings.Contains(output, summary(result)) {
		t.Errorf("its replay ended with %d: %s", exit, output)
	}
}

func summary(r actors.Result) string {
	return fmt.Sprintf("80 stops: %d vehicles, distance %.2f", r.Score.Vehicles, r.Score.Distance)
}
