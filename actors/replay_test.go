package actors_test

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/journal"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

var update = flag.Bool("update", false, "record the sample of the current logic")

// The sample is of today's warehouse, and the released one of the first.
const sample, releasedSample = "testdata/current.rec", "testdata/v1.rec"

func record(t *testing.T, file string) actors.Result {
	c := swapping(t)
	c.Parts.Stops = 15
	return solve(t, testbed.Instance(30), actors.Options{
		Iterations: 20_000, Threads: 2, Seed: 3, Config: c, Record: file, Attachment: []byte("note"),
	})
}

func replay(t *testing.T, o actors.ReplayOptions) actors.Replayed {
	t.Helper()
	replayed, err := actors.Replay(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	check(t, replayed.Recording.Instance, replayed.Result)
	return replayed
}

func read(t testing.TB, file string) []byte {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func write(t *testing.T, data []byte) string {
	file := filepath.Join(t.TempDir(), "run.rec")
	if err := os.WriteFile(file, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

// edited returns a copy of the sample that is changed, and as well formed.
func edited(t *testing.T, editHeader func(*journal.Header), editEntry func(*journal.Entry)) string {
	return editedCopy(t, sample, editHeader, editEntry)
}

func editedCopy(t *testing.T, file string, editHeader func(*journal.Header), editEntry func(*journal.Entry)) string {
	r, err := journal.NewReader(bytes.NewReader(read(t, file)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	editHeader(&r.Header)
	w := journal.NewWriter(&out, r.Header)
	for entry, err := r.Next(); err == nil; entry, err = r.Next() {
		editEntry(&entry)
		w.Write(entry)
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return write(t, out.Bytes())
}

func TestAReplayGivesTheRunsResultAgain(t *testing.T) {
	file := filepath.Join(t.TempDir(), "run.rec")
	result := record(t, file)
	var last actors.Progress
	got := replay(t, actors.ReplayOptions{File: file, Progress: func(p actors.Progress) { last = p }})
	if !reflect.DeepEqual(got.Result, result) || last.Best != result.Score {
		t.Errorf("the run gave %+v\nthe replay %+v", result, got.Result)
	}
	recording, err := actors.ReadRecording(file)
	if err != nil || !reflect.DeepEqual(recording.Instance, testbed.Instance(30)) || recording.Seed != 3 ||
		string(recording.Attachment) != "note" || got.Replies < 100 || got.Different > 0 || got.CutOff {
		t.Errorf("got %+v, %v", got, err)
	}
}

// If this fails after a change to the warehouse or the guide, raise warehouse.Logic and run it with -update.
func TestTheCommittedRecordingReplaysExactly(t *testing.T) {
	if *update {
		record(t, sample)
	}
	if got := replay(t, actors.ReplayOptions{File: sample}); got.OtherVersion || got.CutOff || got.Replies == 0 {
		t.Errorf("got %+v", got)
	}
}

func TestTheReleasedRecordingStillGivesItsPlan(t *testing.T) {
	got := replay(t, actors.ReplayOptions{File: releasedSample})
	if !got.OtherVersion || got.CutOff || got.Result.Score != (vrp.Score{Vehicles: 6, Distance: 12602.36276981354}) {
		t.Errorf("got %+v", got.Result.Score)
	}
}

func TestADifferenceIsNamed(t *testing.T) {
	file := edited(t, func(h *journal.Header) { h.Seed++ }, func(*journal.Entry) {})
	got, err := actors.Replay(t.Context(), actors.ReplayOptions{File: file})
	if !errors.Is(err, actors.ErrDiverged) || !strings.Contains(err.Error(), `a request of "swap/`) || got.Different == 0 {
		t.Errorf("got %v", err)
	}
}

func TestARecordingOfOtherLogicStillYieldsItsSolutions(t *testing.T) {
	file := edited(t, func(h *journal.Header) { h.Logic, h.Seed = h.Logic+1, h.Seed+1 }, func(*journal.Entry) {})
	want, got := replay(t, actors.ReplayOptions{File: sample}), replay(t, actors.ReplayOptions{File: file})
	if !got.OtherVersion || got.Different == 0 || !sameRoutes(got.Result.Solution, want.Result.Solution) ||
		!reflect.DeepEqual(got.Result.History.Improvements, want.Result.History.Improvements) {
		t.Errorf("got %+v", got)
	}
}

func TestAnotherScheduleShowsWhatItWouldHaveSent(t *testing.T) {
	want := replay(t, actors.ReplayOptions{File: sample})
	c := want.Recording.Config
	c.Guidance.Phases = c.Guidance.Phases[3:]
	got := replay(t, actors.ReplayOptions{File: sample, Config: c})
	prohibits := func(g subjects.Guidance) bool { return len(g.Prohibited) > 0 }
	if phases := got.Result.Phases; len(phases) != 1 || phases[0].Patterns == 0 || got.Different == 0 ||
		slices.ContainsFunc(got.Result.History.Guidance, prohibits) || got.Result.Dropped != want.Result.Dropped ||
		!sameRoutes(got.Result.Solution, want.Result.Solution) {
		t.Errorf("got %+v", got.Result)
	}
}

func TestARecordingCutAnywhereOpensAndResumes(t *testing.T) {
	data, previous := read(t, sample), vrp.Score{Distance: 1e9}
	for size := len(data) / 4; size < len(data); size += len(data)/8 + 1 {
		file := write(t, data[:size])
		got := replay(t, actors.ReplayOptions{File: file})
		if !got.CutOff || got.Result.Score.Distance > previous.Distance {
			t.Errorf("%d bytes gave %+v after %+v", size, got.Result.Score, previous)
		}
		previous = got.Result.Score
		o := actors.Options{Iterations: 1, Config: swapping(t), Resume: file, Record: file}
		resumed := solve(t, testbed.Instance(30), o)
		if resumed.Score.Distance > previous.Distance || resumed.Actors[0].Actor != "resume" ||
			replay(t, actors.ReplayOptions{File: file}).Result.Score != resumed.Score {
			t.Errorf("from %+v, the run went on to %+v", previous, resumed)
		}
	}
}

func TestALiveRecordingHoldsWhatHasBeenReported(t *testing.T) {
	file := filepath.Join(t.TempDir(), "run.rec")
	r := start(t, testbed.Instance(60), actors.Options{Config: swapping(t), Record: file})
	r.awaitMore(t, "swap")
	r.mu.Lock()
	reported := r.best
	r.mu.Unlock()
	testbed.Await(t, "a later status", func() bool { return r.latest().At > reported.At+time.Second/2 })
	got := replay(t, actors.ReplayOptions{File: write(t, read(t, file))})
	same := func(best subjects.Improvement) bool { return best.At == reported.At }
	if !slices.ContainsFunc(got.Result.History.Improvements, same) {
		t.Errorf("%+v is not among %+v", reported, got.Result.History.Improvements)
	}
}

func TestBadRecordingsAreRefused(t *testing.T) {
	data := read(t, sample)
	flipped := slices.Clone(data)
	flipped[100]++
	forged := edited(t, func(*journal.Header) {}, func(e *journal.Entry) {
		if e.Kind == journal.Best {
			e.Data = subjects.Marshal(subjects.Event{Improvement: &subjects.Improvement{Actor: "a", Routes: [][]int{{99}}}})
		}
	})
	for want, file := range map[string]string{
		"does not start as one":    write(t, []byte("id,x,y\n")),
		"version 3 is newer":       write(t, []byte("caravan recording 3\n")),
		"cut off before the end":   write(t, data[:200]),
		"damaged after byte 20":    write(t, flipped),
		"fails the check":          forged,
		"is a folder, and not a r": t.TempDir(),
	} {
		_, errReplay := actors.Replay(t.Context(), actors.ReplayOptions{File: file})
		_, errResume := actors.Solve(t.Context(), testbed.Instance(30), actors.Options{Resume: file})
		for _, err := range []error{errReplay, errResume} {
			if !errors.Is(err, actors.ErrInvalid) || !strings.Contains(err.Error(), want) {
				t.Errorf("want %q, got %v", want, err)
			}
		}
	}
	file := write(t, data)
	_, err := actors.Solve(t.Context(), testbed.Instance(31), actors.Options{Resume: file, Record: file})
	if !errors.Is(err, actors.ErrInvalid) || !bytes.Equal(read(t, file), data) {
		t.Errorf("resuming with another instance gave %v", err)
	}
}

func TestAFullDiskCostsTheRecordingAndNotSilently(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	_, err := actors.Solve(t.Context(), testbed.Instance(30), actors.Options{Record: "/dev/full"})
	if err == nil || !strings.Contains(err.Error(), "recording to /dev/full") {
		t.Errorf("got %v", err)
	}
}

func TestAReplayIsPublishedAgainAtItsPace(t *testing.T) {
	url := testbed.Server(t, &server.Options{}).ClientURL()
	conn := connect(t, url)
	heard, err := conn.SubscribeSync(subjects.Prefix + ".*.in.*")
	if err = errors.Join(err, conn.Flush()); err != nil {
		t.Fatal(err)
	}
	began := time.Now()
	got := replay(t, actors.ReplayOptions{File: sample, Connection: actors.Connection{URL: url}, Pace: 2})
	if took := time.Since(began); took < got.Result.Elapsed/2 {
		t.Errorf("a run of %v was replayed in %v", got.Result.Elapsed, took)
	}
	testbed.Await(t, "every message", func() bool {
		n, _, _ := heard.Pending()
		return n == got.Messages
	})
}

func FuzzReplay(f *testing.F) {
	f.Add(read(f, sample)[:4000], byte(warehouse.Request))
	f.Add(read(f, richSample)[:8000], byte(warehouse.Offer))
	f.Fuzz(func(t *testing.T, data []byte, kind byte) {
		// Checksums stop nearly every change to a file, so the bytes go in as an entry too.
		asEntry := func(file string) string {
			return editedCopy(t, file, func(*journal.Header) {}, func(e *journal.Entry) {
				if e.Kind == journal.End {
					e.Kind, e.Data = warehouse.Kind(kind), data
				}
			})
		}
		for _, file := range []string{write(t, data), asEntry(sample), asEntry(richSample)} {
			got, err := actors.Replay(t.Context(), actors.ReplayOptions{File: file})
			if err != nil {
				continue
			}
			if _, violations := vrp.Check(got.Recording.Instance, got.Result.Solution); len(violations) > 0 {
				t.Error(violations)
			}
		}
	})
}
