package actors_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/internal/testlink"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func warns(result actors.Result, text string) bool {
	return slices.ContainsFunc(result.Warnings, func(line string) bool { return strings.Contains(line, text) })
}

// awaitWarning returns an option for Warn, and a function that waits until that has been told of the text.
func awaitWarning(t *testing.T, text string) (warn func(string), await func()) {
	said, done := context.WithCancel(t.Context())
	t.Cleanup(done)
	return func(line string) {
		if strings.Contains(line, text) {
			done()
		}
	}, func() { testbed.Await(t, text, func() bool { return said.Err() != nil }) }
}

func TestTheServersCarryWhatTheSearchersHereSayAndTheEnd(t *testing.T) {
	t.Parallel()
	url := testbed.Server(t, &server.Options{}).ClientURL()
	conn := connect(t, url)
	all := must(conn.SubscribeSync(subjects.Prefix + ".>"))
	must(conn.RTT())
	result := solve(t, testbed.Instance(20), actors.Options{
		Iterations: 1000, Config: swapping(t), Connection: actors.Connection{URL: url},
	})
	for missing := []string{".in.offer", ".in.request", ".in.report", ".events", ".end"}; len(missing) > 0; {
		message, err := all.NextMsg(time.Minute)
		if err != nil {
			t.Fatalf("nothing came on %q, and the run says %q", missing, result.Warnings)
		}
		missing = slices.DeleteFunc(missing, func(end string) bool { return strings.HasSuffix(message.Subject, end) })
	}
}

func TestARefusalAtTheStartGivesNoPlan(t *testing.T) {
	t.Parallel()
	denied := &server.Permissions{Publish: &server.SubjectPermission{Deny: []string{">"}}}
	s := testbed.Server(t, &server.Options{Users: []*server.User{{Username: "ann", Password: "a", Permissions: denied}}})
	result, err := actors.Solve(t.Context(), testbed.Instance(20), actors.Options{
		Time: time.Hour, Connection: actors.Connection{URL: s.ClientURL(), User: "ann", Password: "a"},
	})
	if !errors.Is(err, actors.ErrRefused) || result.Solution.Routes != nil {
		t.Errorf("got %v, %v", result.Solution, err)
	}
}

func TestARunThatEndsBeforeItsServerAnswersHasAPlanAndSaysSo(t *testing.T) {
	t.Parallel()
	link := testlink.New(t, testbed.Server(t, &server.Options{}).Addr().String(), testlink.Weather{Stalled: true})
	o := actors.Options{Time: time.Millisecond, Connection: actors.Connection{URL: link.Address}}
	if result := solve(t, testbed.Instance(20), o); !warns(result, "no server answers") {
		t.Errorf("got %q", result.Warnings)
	}
}

func TestARunTellsOfAWorkerThatLacksAMethod(t *testing.T) {
	t.Parallel()
	warn, await := awaitWarning(t, `lacks the methods ["elsewhere"]`)
	r := start(t, testbed.Instance(20), actors.Options{Config: swapping(t), Listen: "127.0.0.1:0", Warn: warn})
	note := subjects.Marshal(subjects.Note{Worker: "w", Lacks: []string{"elsewhere"}})
	conn := connect(t, r.url)
	if err := errors.Join(conn.Publish(r.id.Notes(), note), conn.Publish(r.id.Notes(), note)); err != nil {
		t.Fatal(err)
	}
	await()
	if result := r.stop(); result.Faults.LackingWorkers != 1 || len(result.Warnings) != 1 {
		t.Errorf("got %+v and %q", result.Faults, result.Warnings)
	}
}

func TestAWorkerTellsTheRunWhatItLacks(t *testing.T) {
	t.Parallel()
	url := testbed.Server(t, &server.Options{}).ClientURL()
	conn := connect(t, url)
	notes := must(conn.SubscribeSync(subjects.Run("*").Notes()))
	must(conn.RTT())
	announce(t, url, subjects.PackInstance(richDay()), "version: 1\nsearchers: [{method: elsewhere}]")
	work(t, actors.Connection{URL: url})
	note, err := subjects.Unmarshal[subjects.Note](must(notes.NextMsg(time.Minute)).Data)
	if err != nil || !slices.Equal(note.Lacks, []string{"elsewhere"}) {
		t.Errorf("got %+v, %v", note, err)
	}
}

func TestARunTellsOfALeaseThatExpires(t *testing.T) {
	t.Parallel()
	warn, await := awaitWarning(t, "a lease has expired")
	r := start(t, testbed.Instance(60), actors.Options{Config: config(t, "swap"), Listen: "127.0.0.1:0", Warn: warn})
	r.awaitMore(t, "swap")
	request := subjects.Request{Actor: "silent", Method: "m", Start: subjects.Part, Duration: time.Millisecond}
	must(connect(t, r.url).Request(r.id.Requests(), subjects.Marshal(request), time.Minute))
	await()
	if faults := r.stop().Faults; faults.ExpiredLeases != 1 {
		t.Errorf("got %+v", faults)
	}
}

func TestAFirstPlanThatTimeCutsShortIsCompletedAndSaidToBe(t *testing.T) {
	t.Parallel()
	half := method(func(task solver.Task) solver.Outcome {
		for task.Budget.Spend(16) {
			time.Sleep(time.Millisecond)
		}
		task.Yield(vrp.Solution{Routes: testbed.Routes(50, 10, nil)})
		return solver.Outcome{}
	})
	config := testbed.Config(t, "searchers: [{role: construct, method: "+half+"}]")
	result := solve(t, testbed.Instance(100), actors.Options{Time: time.Millisecond, Config: config})
	if !warns(result, "before the first plan was finished") || result.Faults.Unsearched != result.Elapsed {
		t.Errorf("got %q, and %+v in %v", result.Warnings, result.Faults, result.Elapsed)
	}
}
