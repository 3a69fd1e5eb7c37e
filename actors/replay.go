package actors

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/journal"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// Replay runs a warehouse on the messages of a recording, with no search, and compares its replies with those recorded.
// If any differs, and neither another configuration nor another version explains it, the error is [ErrDiverged] and
// names the first; what is returned with it is complete all the same. An ended context stops the replay where it is, as
// if the recording were cut off there.
func Replay(ctx context.Context, o ReplayOptions) (Replayed, error) {
	r := &replay{ReplayOptions: o, id: newRunID()}
	if err := r.complete(); err != nil {
		return Replayed{}, invalid{err}
	}
	if err := r.connect(); err != nil {
		return Replayed{}, classify(err)
	}
	if r.bus != nil {
		defer r.bus.Close()
	}
	play := func(recording *journal.Reader) error { return r.play(ctx, recording) }
	if o.File != "" {
		err := readFile(o.File, play)
		return r.Replayed, err
	}
	stream, err := r.bus.OpenStream(ctx, o.Stream)
	if err == nil {
		err = readFrom("stream "+o.Stream, stream, play)
	}
	return r.Replayed, classify(err)
}

type replay struct {
	ReplayOptions
	Replayed
	id       subjects.Run
	subjects map[warehouse.Kind]string // to publish the messages on, if at all
	bus      *bus.Bus                  // nil if nobody could hear

	warehouse *warehouse.Warehouse
	chronicle *chronicle
	optimal   bool
	diverged  error // the first difference
}

func (r *replay) complete() (err error) {
	switch {
	case (r.File == "") == (r.Stream == ""):
		return errors.New("a replay needs either a file or a stream")
	case r.Stream != "" && r.Connection.URL == "":
		return errors.New("a stream needs the URL of its server")
	case !(r.Pace >= 0):
		return fmt.Errorf("the pace is %g; it must be more than zero, or zero for no waiting", r.Pace)
	case r.Config != nil:
		r.Config, err = checkedConfig(r.Config)
	}
	return err
}

func (r *replay) connect() (err error) {
	if r.Connection.URL != "" {
		r.subjects = inboxSubjects(r.id)
		r.bus, err = bus.Connect(bus.Access(r.Connection))
	} else if r.Progress != nil || r.Events != nil {
		r.bus, err = bus.Embed("", bus.Access{})
	}
	return err
}

func (r *replay) play(ctx context.Context, recording *journal.Reader) error {
	if err := recording.Vet(); err != nil {
		return err
	}
	if err := r.open(&recording.Header); err != nil {
		return err
	}
	l, err := listen(r.bus, r.id, r.Recording.Instance, r.Progress, r.Events)
	if err != nil {
		return err
	}
	defer l.stop()
	if l != nil {
		_ = l.subscription.SetPendingLimits(-1, -1) // it fails only on a closed connection
	}
	if r.Opened != nil {
		r.Opened(r.Recording, r.id)
	}
	if err := r.takeAll(ctx, recording); err != nil {
		return err
	}
	r.conclude()
	if r.bus != nil {
		err = r.bus.Flush()
	}
	for heard := false; !heard; {
		heard = l.await(ctx, time.Second)
	}
	return errors.Join(r.diverged, err)
}

func (r *replay) open(header *journal.Header) (err error) {
	if r.Recording, err = unpack(header); err != nil {
		return err
	}
	r.OtherVersion, r.CutOff = header.Logic != warehouse.Logic, true
	config, in := r.Config, r.Recording.Instance
	if config == nil {
		config = r.Recording.Config
	}
	if r.warehouse, err = warehouse.New(in, config, header.Limits, header.Seed); err != nil {
		return invalid{err}
	}
	r.chronicle = newChronicle(r.warehouse, header.Limits, in.Customers(), func(event subjects.Event) {
		if r.bus != nil {
			_ = r.bus.Publish(r.id.Events(), subjects.Marshal(event)) // the flush at the end tells of a lost connection
		}
	})
	return nil
}

func (r *replay) takeAll(ctx context.Context, recording *journal.Reader) error {
	began := time.Now()
	for r.CutOff && ctx.Err() == nil {
		entry, err := recording.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if r.Pace > 0 {
			sleep(ctx, time.Duration(min(float64(entry.At)/r.Pace, math.MaxInt64/2))-time.Since(began))
		}
		if err := r.take(entry); err != nil {
			return err
		}
	}
	return nil
}

func (r *replay) take(entry journal.Entry) error {
	switch entry.Kind {
	case journal.Best:
		best, err := recordedBest(r.Recording.Instance, entry)
		if err == nil {
			r.chronicle.improve(best)
		}
		return err
	case journal.End, journal.EndOptimal:
		r.CutOff, r.optimal = false, entry.Kind == journal.EndOptimal
		return nil
	default:
		r.takeMessage(entry)
		return nil
	}
}

func (r *replay) takeMessage(entry journal.Entry) {
	if entry.Kind != warehouse.Tick {
		r.Messages++
	}
	if subject := r.subjects[entry.Kind]; subject != "" {
		_ = r.bus.Publish(subject, entry.Data)
	}
	reply := r.warehouse.Take(entry.Message)
	r.chronicle.note(entry.Message, reply)
	if reply == nil {
		return
	}
	r.Replies++
	if answer := journal.Summarise(reply, subjects.Marshal(*reply)); answer != entry.Answer {
		r.Different++
		request, _ := subjects.Unmarshal[subjects.Request](entry.Data) // garbage has no actor to name
		r.diverge("message %d, a request of %q at %v: the recorded reply has %v; this one has %v",
			r.Messages, request.Actor, entry.At.Round(time.Millisecond), entry.Answer, answer)
	}
}

// faithful reports whether the warehouse should do just what the recorded one did.
func (r *replay) faithful() bool { return r.Config == nil && !r.OtherVersion }

func (r *replay) diverge(format string, args ...any) {
	if r.faithful() && r.diverged == nil {
		r.diverged = fmt.Errorf("%w at %s", ErrDiverged, fmt.Sprintf(format, args...))
	}
}

// conclude settles on the plan: the last that the run told of, which is also what a resumed run starts from.
func (r *replay) conclude() {
	recorded, found := r.chronicle.best, r.warehouse.Best()
	if !r.CutOff && !sameBest(recorded, found) {
		r.diverge("the end: the recorded plan has %+v; this one has %+v", recorded.Score(), found.Score())
	}
	if r.Result = r.chronicle.end(r.optimal); recorded.Actor == "" {
		r.Result.Score, _ = vrp.Check(r.Recording.Instance, vrp.Solution{})
	}
}

func sleep(ctx context.Context, d time.Duration) {
	if d > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(d):
		}
	}
}
