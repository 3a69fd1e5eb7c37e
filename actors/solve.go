package actors

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/journal"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const maxThreads = 1024

// Solve plans routes, until a limit of the options is reached, the context ends, or the plan is known to be optimal.
// An ended context is no error: the result is the best plan so far, and at worst a first one, made in haste.
//
// If a method panics, the recording cannot be written, or NATS refuses something once the search has begun, the error
// comes with the best plan so far. In a result without a plan, Solution.Routes is nil.
func Solve(ctx context.Context, in *vrp.Instance, o Options) (Result, error) {
	began := time.Now()
	o, err := o.complete(ctx)
	if err = cmp.Or(err, validate(in)); err != nil {
		return Result{}, invalid{err}
	}
	if err := checkMethods(o.Config, in); err != nil {
		return Result{}, invalid{err}
	}
	r := newRun(ctx, in, o, began)
	defer r.close()
	if err := r.open(); err != nil {
		return Result{}, classify(err)
	}
	return r.finish(ctx, r.search(ctx))
}

func validate(in *vrp.Instance) error {
	if in == nil {
		return errors.New("there is no instance")
	}
	return in.Validate()
}

// checkMethods refuses a configuration with a searcher that would take part, and cannot keep the instance's rules.
func checkMethods(config *configs.Config, in *vrp.Instance) error {
	if in.Plain() {
		return nil
	}
	for _, s := range config.Searchers {
		if method, known := solver.Lookup(s.Method); known && s.Fits(in.Customers()) {
			if err := method.CheckInstance(in); err != nil {
				return fmt.Errorf("the method %w; use a configuration without it", err)
			}
		}
	}
	return nil
}

// complete checks the options, and spells out their defaults.
func (o Options) complete(ctx context.Context) (Options, error) {
	switch {
	case o.Time < 0 || o.Stall < 0 || o.Iterations < 0:
		return o, errors.New("the time, the stall and the iterations cannot be negative")
	case o.Listen != "" && o.Connection.URL != "":
		return o, errors.New("a run either listens or joins a server; give only one of the two")
	case o.Stream != "" && o.Connection.URL == "":
		return o, errors.New("a stream needs the URL of a server with JetStream")
	}
	if o.Time == 0 && o.Iterations == 0 && o.Stall == 0 {
		o.Time = DefaultTime
		if deadline, has := ctx.Deadline(); has {
			o.Time = max(1, time.Until(deadline))
		}
	}
	var errThreads, errConfig error
	o.Threads, errThreads = threadCount(o.Threads)
	o.Config, errConfig = checkedConfig(o.Config)
	return o, cmp.Or(errThreads, errConfig)
}

func threadCount(threads int) (int, error) {
	if threads < 0 || threads > maxThreads {
		return 0, fmt.Errorf("%d threads are not from 1 to %d", threads, maxThreads)
	}
	return cmp.Or(threads, runtime.GOMAXPROCS(0)), nil
}

// checkedConfig returns a copy that has been through the checks of a file, and is just what a worker would read.
func checkedConfig(config *configs.Config) (*configs.Config, error) {
	if config == nil {
		return configs.Load("default")
	}
	text, err := config.MarshalText()
	if err != nil {
		return nil, err
	}
	return configs.Parse("configuration", text)
}

func (o *Options) limits() warehouse.Limits {
	limits := warehouse.Limits{Time: o.Time, Stall: o.Stall}
	if o.Iterations > 0 {
		const step = int64(searcher.Step)
		limits.Work = time.Duration(min(o.Iterations, math.MaxInt64/4/step) * step / int64(o.Threads))
	}
	return limits
}

func newRunID() subjects.Run { return subjects.Run(rand.Text()[:16]) }

// invalid gives an error the mark of [ErrInvalid], and leaves its words alone.
type invalid struct{ error }

func (e invalid) Unwrap() []error { return []error{e.error, ErrInvalid} }

func classify(err error) error {
	if errors.Is(err, bus.ErrUsage) || errors.Is(err, journal.ErrFormat) {
		return invalid{err}
	}
	return err
}
