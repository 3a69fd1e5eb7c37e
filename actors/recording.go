package actors

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/caravan/caravan/actors/internal/journal"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// ReadRecording returns what the run in that file began with.
func ReadRecording(file string) (recording Recording, err error) {
	err = readFile(file, func(r *journal.Reader) error {
		recording, err = unpack(&r.Header)
		return err
	})
	return recording, err
}

// readFile opens a recording for a function, and puts its name in any error.
func readFile(name string, read func(*journal.Reader) error) error {
	file, err := os.Open(name)
	if err != nil {
		return invalid{err}
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return invalid{fmt.Errorf("%s is a folder, and not a recording", name)}
	}
	return readFrom(name, file, read)
}

func readFrom(name string, source io.Reader, read func(*journal.Reader) error) error {
	r, err := journal.NewReader(source)
	if err == nil {
		err = read(r)
	}
	if err != nil {
		return classify(fmt.Errorf("%s: %w", name, err))
	}
	return nil
}

func unpack(h *journal.Header) (Recording, error) {
	recording := Recording{Config: new(configs.Config), Seed: h.Seed, Attachment: h.Attachment}
	var err error
	recording.Instance, err = subjects.UnpackInstance(h.Instance)
	if err = errors.Join(err, recording.Config.UnmarshalText(h.Config)); err != nil {
		return Recording{}, fmt.Errorf("%w: %w", journal.ErrFormat, err)
	}
	return recording, nil
}

// recordedBest returns the solution in an entry of the kind [journal.Best].
func recordedBest(in *vrp.Instance, entry journal.Entry) (subjects.Improvement, error) {
	event, err := subjects.Unmarshal[subjects.Event](entry.Data)
	if err != nil || event.Improvement == nil || !genuine(in, event.Improvement) {
		return subjects.Improvement{}, fmt.Errorf("%w: its best solution at %v fails the check", journal.ErrFormat, entry.At)
	}
	return *event.Improvement, nil
}

// resume returns the solutions that a run goes on from: a recording's latest, and its best. It does not go through the
// warehouse, and so works whatever version made the recording.
func resume(file string, in *vrp.Instance, packed func() []byte) (solutions []vrp.Solution, err error) {
	if file == "" {
		return nil, nil
	}
	err = readFile(file, func(r *journal.Reader) error {
		if !bytes.Equal(r.Header.Instance, packed()) {
			return invalid{errors.New("it records another instance, or other rules; start from its plan instead")}
		}
		if err := r.Vet(); err != nil {
			return err
		}
		best, offers, err := latestEntries(r)
		if best != nil && err == nil {
			var recorded subjects.Improvement
			recorded, err = recordedBest(in, *best)
			solutions = append(solutions, recorded.Solution())
		}
		for _, s := range offers {
			if _, violations := vrp.Check(in, s); len(violations) == 0 {
				solutions = append(solutions, s)
			}
		}
		return err
	})
	return solutions, err
}

// latestEntries returns the last best solution of a recording, if it has one, and its last whole offers.
func latestEntries(r *journal.Reader) (best *journal.Entry, offers []vrp.Solution, err error) {
	const kept = 30
	for {
		switch entry, err := r.Next(); {
		case errors.Is(err, io.EOF):
			return best, offers, nil
		case err != nil:
			return nil, nil, err
		case entry.Kind == journal.Best:
			best = &entry
		case entry.Kind == warehouse.Offer:
			if offer, err := subjects.Unmarshal[subjects.Offer](entry.Data); err == nil && !offer.Part {
				offers = append(offers[max(0, len(offers)+1-kept):], vrp.Solution{Routes: offer.Routes, Types: offer.Types})
			}
		}
	}
}
