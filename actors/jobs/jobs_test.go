package jobs

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"go.uber.org/goleak"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver/vrp"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// open returns a queue that takes no jobs, and a function that closes it early.
func open(t *testing.T, o Options) (*Queue, func()) {
	t.Helper()
	if o.Folder == "" && o.Connection.URL == "" {
		o.Folder = t.TempDir()
	}
	o.Threads = 1
	q, err := Open(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	closeIt := sync.OnceFunc(func() {
		if err := q.Close(); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(closeIt)
	return q, closeIt
}

func run(t *testing.T, q *Queue) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- q.Run(ctx) }()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	return stop
}

func order(length time.Duration) Order { return Order{Instance: testbed.Instance(40), Time: length} }

func await(t *testing.T, q *Queue, id string, condition func(Job) bool) Job {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var last Job
	for job, err := range q.Watch(ctx, id) {
		if last = job; err != nil {
			t.Fatal(err)
		} else if condition(job) {
			return job
		}
	}
	t.Fatalf("the job got no further than %+v", last)
	return last
}

func ended(job Job) bool   { return job.State.Ended() }
func hasPlan(job Job) bool { return job.Best != nil }

func score(t *testing.T, job Job) vrp.Score {
	t.Helper()
	score, violations := vrp.Check(testbed.Instance(40), *job.Best)
	if len(violations) > 0 || score.Unserved > 0 {
		t.Fatalf("the plan has the score %+v, and breaks %v", score, violations)
	}
	return score
}

// abandon leaves a job as a process does that dies.
func abandon(t *testing.T, q *Queue, id string, restarts int) {
	must(q.store.update(t.Context(), must(q.store.get(t.Context(), id)), func(r *record) bool {
		r.State, r.Owner, r.Restarts = Running, "dead", restarts
		return true
	}))
}

func TestAJobIsDoneAndKeepsItsOrder(t *testing.T) {
	q, _ := open(t, Options{})
	q.store.chunkSize = 100
	run(t, q)
	o := order(20 * time.Millisecond)
	o.Attachment = []byte("one\ntwo")
	job := await(t, q, must(q.Submit(t.Context(), o)).ID, ended)
	if score(t, job); job.State != Done || job.Share != 1 || job.Expires.Before(job.Created.Add(DefaultKeep)) {
		t.Errorf("got %+v", job)
	}
	if kept := must(q.Order(t.Context(), job.ID)); string(kept.Attachment) != "one\ntwo" || kept.Time != o.Time {
		t.Errorf("the order comes back as %+v", kept)
	}
}

func TestAKeyGivesOneJobHoweverManyAskAtOnce(t *testing.T) {
	q, _ := open(t, Options{})
	o := order(time.Second)
	o.Key, o.Fingerprint = "monday > *", "a"
	ids := make([]string, 8)
	var all sync.WaitGroup
	for i := range ids {
		all.Go(func() { ids[i] = must(q.Submit(t.Context(), o)).ID })
	}
	if all.Wait(); len(slices.Compact(slices.Clone(ids))) != 1 || q.Stats().Waiting != 1 {
		t.Errorf("the jobs are %q, and %d wait", ids, q.Stats().Waiting)
	}
	must(q.Order(t.Context(), ids[0]))
	o.Fingerprint = "b"
	if _, err := q.Submit(t.Context(), o); !errors.Is(err, ErrKeyReused) {
		t.Errorf("another order under the key gives %v", err)
	}
}

func TestWhatNamesNoJobOrNoPresetIsRefused(t *testing.T) {
	q, _ := open(t, Options{})
	must(q.Submit(t.Context(), order(time.Second)))
	for _, id := range []string{"", "*", ">", "a b", "NOSUCHJOB"} {
		if _, err := q.Get(t.Context(), id); !errors.Is(err, ErrNotFound) {
			t.Errorf("%q gives %v", id, err)
		}
	}
	o := order(time.Second)
	o.Preset = "../../configs/default.yaml"
	if _, err := q.Submit(t.Context(), o); !errors.Is(err, actors.ErrInvalid) {
		t.Errorf("a path for a preset gives %v", err)
	}
}

func TestLongJobsNeitherHoldUpNorShutOutAQuickOne(t *testing.T) {
	q, _ := open(t, Options{MaxWaiting: 1})
	run(t, q)
	first := must(q.Submit(t.Context(), order(time.Hour)))
	await(t, q, first.ID, hasPlan)
	second := must(q.Submit(t.Context(), order(time.Hour)))
	if _, err := q.Submit(t.Context(), order(time.Hour)); !errors.Is(err, ErrFull) {
		t.Errorf("a third long job gives %v", err)
	}
	await(t, q, must(q.Submit(t.Context(), order(time.Millisecond))).ID, ended)
	result := must(q.Solve(t.Context(), testbed.Instance(40), func(int) actors.Options {
		return actors.Options{Time: 20 * time.Millisecond}
	}))
	if result.Score.Vehicles == 0 || !strings.Contains(strings.Join(result.Warnings, ""), "0.5 of a core") {
		t.Errorf("the search beside a long one gives %+v, and warns %q", result.Score, result.Warnings)
	}
	if waiting := must(q.Get(t.Context(), second.ID)); waiting.State != Queued {
		t.Errorf("the second long job is %s on one core", waiting.State)
	}
	if cancelled := must(q.Cancel(t.Context(), first.ID)); cancelled.State != Cancelled || cancelled.Best == nil {
		t.Errorf("got %+v", cancelled)
	}
	await(t, q, second.ID, hasPlan)
}

func TestAStoppedJobGoesOnFromItsBestPlan(t *testing.T) {
	folder := t.TempDir()
	q, closeIt := open(t, Options{Folder: folder})
	stop := run(t, q)
	shown := await(t, q, must(q.Submit(t.Context(), order(time.Hour))).ID, hasPlan)
	if _, err := Open(t.Context(), Options{Folder: folder}); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("opening the store twice gives %v", err)
	}
	stop()
	closeIt()

	q, _ = open(t, Options{Folder: folder})
	left := must(q.Get(t.Context(), shown.ID))
	if left.State != Queued || left.Elapsed == 0 {
		t.Fatalf("the job was left as %+v", left)
	}
	run(t, q)
	again := await(t, q, shown.ID, func(job Job) bool { return job.Elapsed > left.Elapsed })
	if again.Restarts != 0 || vrp.Fleet.Compare(score(t, again), score(t, shown)) > 0 {
		t.Errorf("after %+v comes %+v", shown, again)
	}
}

func TestAJobThatLosesItsProcessIsTakenUpUntilItHasLostTooMany(t *testing.T) {
	q, _ := open(t, Options{})
	unlucky, guilty := must(q.Submit(t.Context(), order(time.Millisecond))), must(q.Submit(t.Context(), order(time.Hour)))
	abandon(t, q, unlucky.ID, mostDeaths-2)
	abandon(t, q, guilty.ID, mostDeaths-1)
	run(t, q)
	if job := await(t, q, unlucky.ID, ended); job.State != Done || job.Restarts != mostDeaths-1 {
		t.Errorf("got %+v", job)
	}
	if job := await(t, q, guilty.ID, ended); job.State != Failed || !strings.Contains(job.Error, "died 4 times") {
		t.Errorf("got %+v", job)
	}
}

func TestTwoSuspectsNeverRunSideBySide(t *testing.T) {
	b := newBoard(0)
	for i, restarts := range []int{1, 1, 0} {
		r := record{id: strconv.Itoa(i), label: label{Version: version, State: Running, Restarts: restarts}}
		r.Created = time.Unix(int64(i), 0)
		b.hear(r.entry())
	}
	first, _ := b.take(quick)
	second, _ := b.take(quick)
	if _, more := b.take(quick); first.id != "0" || second.id != "2" || more {
		t.Errorf("took %s and %s, and a third: %v", first.id, second.id, more)
	}
	if b.release("0"); !b.offers(quick) {
		t.Error("no suspect may follow the first")
	}
}

func TestProcessesShareAQueueAndEndEachJobOnce(t *testing.T) {
	nats := actors.Connection{URL: testbed.Server(t, &server.Options{JetStream: true}).ClientURL()}
	var queues [3]*Queue
	for i := range queues {
		queues[i], _ = open(t, Options{Connection: nats})
	}
	stopFirst, stopSecond := run(t, queues[0]), run(t, queues[1])
	var ids []string
	for range 12 {
		ids = append(ids, must(queues[2].Submit(t.Context(), order(10*time.Millisecond))).ID)
	}
	for _, id := range ids {
		score(t, await(t, queues[2], id, ended))
	}
	long := await(t, queues[2], must(queues[2].Submit(t.Context(), order(time.Hour))).ID, hasPlan)
	must(queues[2].Cancel(t.Context(), long.ID))
	testbed.Await(t, "the search to stop", func() bool { return queues[0].Stats().Running+queues[1].Stats().Running == 0 })
	stopFirst()
	stopSecond()
	if first, second := queues[0].Stats().Done, queues[1].Stats().Done; int(first+second) != len(ids) {
		t.Errorf("they ended %d and %d of %d jobs", first, second, len(ids))
	}
}

func TestAProcessThatHasLostAJobWritesNoMore(t *testing.T) {
	q, _ := open(t, Options{})
	id := must(q.Submit(t.Context(), order(time.Millisecond))).ID
	c, _ := q.board.take(quick)
	claimed, won := q.claim(t.Context(), c)
	abandon(t, q, id, 1)
	newAttempt(q, claimed).run(t.Context())
	if job := must(q.Get(t.Context(), id)); !won || job.State != Running || job.Best != nil {
		t.Errorf("won: %v; the job is %+v", won, job)
	}
}

func TestAPlanThatIsTooLargeToStoreFailsItsJob(t *testing.T) {
	nats := testbed.Server(t, &server.Options{JetStream: true, MaxPayload: 2048})
	q, _ := open(t, Options{Connection: actors.Connection{URL: nats.ClientURL()}})
	run(t, q)
	job := await(t, q, must(q.Submit(t.Context(), Order{Instance: testbed.Instance(600), Time: time.Second})).ID, ended)
	if job.State != Failed || !strings.Contains(job.Error, "max_payload") {
		t.Errorf("got %+v", job)
	}
}

func TestOnlyEndedJobsAndOrphansExpire(t *testing.T) {
	q, _ := open(t, Options{Keep: time.Hour})
	ctx := t.Context()
	waiting := must(q.Submit(ctx, order(time.Second)))
	size := must(q.Size(ctx))
	over := must(q.Cancel(ctx, must(q.Submit(ctx, order(time.Second))).ID))
	if err := q.store.putOrder(ctx, &record{id: "orphan"}, order(time.Second)); err != nil {
		t.Fatal(err)
	}
	for _, later := range []time.Duration{59 * time.Minute, 61 * time.Minute} {
		if err := q.store.sweep(ctx, time.Now().Add(later), q.options.Keep); err != nil {
			t.Fatal(err)
		}
		if _, err := q.Order(ctx, over.ID); errors.Is(err, ErrNotFound) != (later > q.options.Keep) {
			t.Errorf("after %v the ended job gives %v", later, err)
		}
	}
	if must(q.Order(ctx, waiting.ID)); must(q.Size(ctx)) != size {
		t.Errorf("the store has %d bytes, and had %d with the waiting job alone", must(q.Size(ctx)), size)
	}
}

func TestAStoreOfALaterVersionIsRefused(t *testing.T) {
	folder := t.TempDir()
	b := must(bus.EmbedStore(folder, func(string) {}))
	must(b.OpenLedger(t.Context(), streamName, subjectPrefix, version+1))
	b.Close()
	if _, err := Open(t.Context(), Options{Folder: folder}); !errors.Is(err, actors.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func FuzzRecordsAndOrders(f *testing.F) {
	r := record{label: label{Version: version, State: Done}, progress: progress{Best: &plan{Routes: [][]int{{1}}}}}
	f.Add(r.entry().Data)
	f.Add(Order{Instance: testbed.Instance(3), Attachment: []byte("a")}.encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		newBoard(0).hear(bus.Entry{Label: string(data)})
		if r, err := decodeRecord(bus.Entry{Data: data}); err == nil && r.Version > version {
			t.Error("a later version is read")
		}
		if o, err := decodeOrder(data); err == nil && o.Instance.Validate() != nil {
			t.Error("an order has an invalid instance")
		}
	})
}
