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
	r := &replay{ReplayOptions: o, id: newRunID(), warnings: warnings{onWarning: o.Warn}}
	if err := r.complete(); err != nil {
		return Replayed{}, invalid{err}
	}
	defer r.close()
	if err := r.connect(ctx); err != nil {
		return Replayed{}, classify(err)
	}
	play := func(recording *journal.Reader) error { return r.play(ctx, recording) }
	if o.File != "" {
		return r.outcome(readFile(o.File, play))
	}
	stream, err := r.outer.OpenStream(ctx, o.Stream)
	if err == nil {
		err = readFrom("stream "+o.Stream, stream, play)
	}
	return r.outcome(classify(err))
}

type replay struct {
	ReplayOptions
	Replayed
	id       subjects.Run
	subjects map[warehouse.Kind]string // to publish the messages on, if at all
	warnings warnings
	buses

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

// connect opens only the buses on which somebody could hear.
func (r *replay) connect(ctx context.Context) (err error) {
	if r.Connection.URL != "" {
		r.subjects = inboxSubjects(r.id)
		patient, cancel := withOvertime(ctx, 0, 0)
		defer cancel()
		if r.outer, err = bus.Connect(patient, bus.Access(r.Connection), r.warnings.add); err != nil {
			return err
		}
		r.outer.SeverAfter(ctx, lastWait)
	}
	if r.Progress != nil || r.Events != nil {
		r.inner, err = bus.Embed("", bus.Access{}, r.warnings.add)
	}
	return err
}

// outcome adds what the buses have to say.
func (r *replay) outcome(err error) (Replayed, error) {
	r.close()
	r.count(&r.Result.Faults)
	r.Result.Warnings = r.warnings.all()
	if refusal := r.refusal(); !errors.Is(err, refusal) {
		err = errors.Join(err, refusal)
	}
	return r.Replayed, err
}

func (r *replay) play(ctx context.Context, recording *journal.Reader) error {
	if err := recording.Vet(); err != nil {
		return err
	}
	if err := r.open(&recording.Header); err != nil {
		return err
	}
	l, err := listen(r.inner, r.id, r.Recording.Instance, r.Progress, r.Events)
	if err != nil {
		return err
	}
	defer l.stop()
	if l != nil {
		l.subscription.Unbound()
	}
	if r.Opened != nil {
		r.Opened(r.Recording, r.id)
	}
	if err := r.takeAll(ctx, recording); err != nil {
		return err
	}
	r.conclude()
	for _, b := range r.each() {
		if !b.Connected() || b.Flush(context.WithoutCancel(ctx)) != nil && b.Refusal() == nil {
			r.warnings.add("NATS did not confirm the end of the replay; listeners may have missed some of it")
		}
	}
	for heard := false; !heard; {
		heard = l.await(ctx, time.Second)
	}
	return r.diverged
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
	heard := r.each()
	r.chronicle = newChronicle(r.warehouse, header.Limits, in.Customers(), func(event subjects.Event) {
		if len(heard) == 0 {
			return
		}
		data := subjects.Marshal(event)
		for _, b := range heard {
			b.Send(r.id.Events(), data)
		}
	})
	return nil
}

func (r *replay) takeAll(ctx context.Context, recording *journal.Reader) error {
	began := time.Now()
	for r.CutOff && ctx.Err() == nil && r.refusal() == nil {
		entry, err := recording.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if r.Pace > 0 {
			bus.Pause(ctx, time.Duration(min(float64(entry.At)/r.Pace, math.MaxInt64/2))-time.Since(began))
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
		r.outer.Send(subject, entry.Data)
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
