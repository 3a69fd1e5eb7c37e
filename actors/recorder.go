package actors

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/journal"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/subjects"
)

// A recorder writes a run's journal to a file, a stream, both or neither. One that fails does not stop the other.
type recorder struct {
	path   string
	file   *os.File // under a temporary name until it is published
	stream *bus.StreamWriter

	writers []*journal.Writer
	err     error
}

func newRecorder(r *run) (*recorder, error) {
	rec := &recorder{path: r.Record}
	if r.Record == "" && r.Stream == "" {
		return rec, nil
	}
	config, err := r.Config.MarshalText()
	if err != nil {
		return rec, err
	}
	header := journal.Header{
		Rich: r.rich, Logic: warehouse.Logic, Seed: r.Seed, Limits: r.limits(),
		Config: config, Attachment: r.Attachment, Instance: r.packed(),
	}
	if size := len(header.Instance); size > subjects.MaxInstanceSize {
		return rec, invalid{fmt.Errorf("cannot record an instance of %d bytes, more than the limit of %d",
			size, subjects.MaxInstanceSize)}
	}
	if r.Record != "" {
		if rec.file, err = createBeside(r.Record); err != nil {
			return rec, invalid{fmt.Errorf("cannot record to %s: %w", r.Record, err)}
		}
		rec.writers = append(rec.writers, journal.NewWriter(rec, header))
	}
	if r.Stream != "" {
		if rec.stream, err = r.outer.CreateStream(r.Stream, r.id); err != nil {
			return rec, err
		}
		rec.writers = append(rec.writers, journal.NewWriter(rec.stream, header))
		ctx, cancel := context.WithTimeout(r.overtime, r.outer.Patience(0))
		defer cancel()
		if !rec.stream.AwaitStream(ctx) && r.outer.Refusal() == nil {
			r.warnings.addf("the stream %s is not made yet; the search begins, and its bytes are kept until it is", r.Stream)
		}
		return rec, r.outer.Refusal()
	}
	return rec, nil
}

// createBeside returns a new file that can be renamed to path. A device or a pipe is opened as it is.
func createBeside(path string) (*os.File, error) {
	name, flags := filepath.Join(filepath.Dir(path), ".caravan-"+rand.Text()), os.O_CREATE|os.O_EXCL
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		name, flags = path, 0
	}
	file, err := os.OpenFile(name, os.O_WRONLY|flags, 0o666)
	return file, errors.Unwrap(err) // without the temporary name
}

// publish gives the file its name. Until then a recording that is being resumed, and replaced, is safe.
func (r *recorder) publish() error {
	if r.flush(); r.err != nil || r.file == nil || r.file.Name() == r.path {
		return r.err
	}
	// Windows does not rename a file that is open.
	err := errors.Join(r.file.Sync(), r.file.Close(), os.Rename(r.file.Name(), r.path))
	if err != nil {
		return err
	}
	renamed, err := os.OpenFile(r.path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		r.file = renamed
	}
	return err
}

// Write passes bytes to the file, whichever that is by now.
func (r *recorder) Write(data []byte) (int, error) { return r.file.Write(data) }

func (r *recorder) write(entry journal.Entry) {
	for _, w := range r.writers {
		w.Write(entry)
	}
}

func (r *recorder) flush() {
	for _, w := range r.writers {
		if err := w.Flush(); err != nil {
			r.err = fmt.Errorf("recording to %s: %w", r.path, err)
		}
	}
}

// awaitStream holds up a run that is over before its stream is made, while servers that can make one choose a leader.
func (r *recorder) awaitStream(ctx context.Context) {
	if r.stream != nil {
		r.stream.AwaitStream(ctx)
	}
}

// close gives the stream until the context ends.
func (r *recorder) close(ctx context.Context) (err error) {
	if r.flush(); r.stream != nil {
		r.stream.Finish(ctx)
	}
	if r.file != nil {
		err = r.file.Close()
	}
	r.stream, r.file = nil, nil
	return errors.Join(r.err, err)
}

// discard cleans up after a run that did not start. It does nothing after close, or to a nil recorder.
func (r *recorder) discard() {
	if r == nil || r.file == nil {
		return
	}
	if _ = r.file.Close(); r.file.Name() != r.path { // the run's own error is what the caller needs
		_ = os.Remove(r.file.Name())
	}
}
