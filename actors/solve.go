package actors

import (
	"context"
	"errors"

	"github.com/caravan/caravan/solver/vrp"
)

// Solve plans routes.
func Solve(context.Context, *vrp.Instance, Options) (Result, error) {
	return Result{}, errors.ErrUnsupported
}

// Work lends threads.
func Work(context.Context, WorkOptions) error { return errors.ErrUnsupported }

// Replay goes through a recording.
func Replay(context.Context, ReplayOptions) (Replayed, error) {
	return Replayed{}, errors.ErrUnsupported
}

// ReadRecording returns what the run in that file began with.
func ReadRecording(string) (Recording, error) { return Recording{}, errors.ErrUnsupported }
