// Package bench solves many instances with several configurations and seeds, rechecks every plan, and writes the
// tables that papers on routing give: the means of each class, the cumulative vehicles and distance, and the gap to
// the best known.
package bench

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// Options say what to run and how to show it. Only Paths is required.
type Options struct {
	// Paths are instances, or folders whose .txt and .vrp files are.
	Paths []string
	// Read applies to every instance.
	Read format.Options
	// Configs are presets or files, as for [configs.Load]. None means "default", unless there are Methods.
	Configs []string
	// Methods are built in or registered. Each is run alone with its default parameters, as a configuration of that
	// name: every thread gives it the first plan of "default", and one turn that lasts the run.
	Methods []string
	// Seeds has a seed for each run of an instance with a configuration. None means the seed 1.
	Seeds []uint64
	// Time, Iterations and Threads are as in [actors.Options], but Time covers reading the instance too.
	Time       time.Duration
	Iterations int64
	Threads    int

	// BestKnown is a CSV file with the columns instance, vehicles and distance, and cost for the instances whose
	// objective that is. An instance that it does not list is compared with the .sol file beside it, if there is one.
	BestKnown string
	// Results is a file to which each finished run is added. A run that it holds already is not made again, even if
	// a method's code has changed since.
	Results string

	// Format is "text", which is the default, "markdown" or "csv".
	Format string
	// EachInstance adds a table with a row for each instance. CSV always has those rows.
	EachInstance bool
	// Log, if set, is told in a line of each finished run, and of anything that is left out.
	Log func(line string)
}

// Run makes the runs one after another, and then writes the tables. It reads every file before the first run. If the
// options or a file are at fault, the error is [actors.ErrInvalid]. A run that the context cuts short does not count.
func Run(ctx context.Context, w io.Writer, options Options) error {
	b := &benchmark{Options: options.withDefaults()}
	write, ok := writers[b.Format]
	if !ok {
		return invalid(fmt.Errorf("unknown format %q; use one of text, markdown, csv", b.Format))
	}
	if err := b.load(ctx); err != nil {
		return cmp.Or(ctx.Err(), invalid(err))
	}
	var err error
	if b.ledger, err = openLedger(b.Results); err != nil {
		return err
	}
	if err := errors.Join(b.runAll(ctx), b.ledger.close()); err != nil {
		return err
	}
	return write(b, w)
}

func (o Options) withDefaults() Options {
	if len(o.Configs)+len(o.Methods) == 0 {
		o.Configs = []string{"default"}
	}
	if len(o.Seeds) == 0 {
		o.Seeds = []uint64{1}
	}
	if o.Time == 0 && o.Iterations == 0 {
		o.Time = actors.DefaultTime
	}
	if o.Log == nil {
		o.Log = func(string) {}
	}
	o.Seeds = slices.Compact(slices.Sorted(slices.Values(o.Seeds)))
	o.Threads, o.Format = cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), cmp.Or(o.Format, "text")
	return o
}

type benchmark struct {
	Options
	instances []*instance
	configs   []*config
	ledger    *ledger
}

func (b *benchmark) load(ctx context.Context) error {
	if err := cmp.Or(b.addConfigs(b.Configs, configs.Load), b.addConfigs(b.Methods, alone)); err != nil {
		return err
	}
	return b.loadInstances(ctx)
}

// runAll keeps the configurations side by side, so that a change in the machine's load touches them alike.
func (b *benchmark) runAll(ctx context.Context) error {
	type job struct {
		in   *instance
		c    *config
		seed uint64
	}
	var jobs []job
	for _, seed := range b.Seeds {
		for _, in := range b.instances {
			for _, c := range b.configs {
				if _, done := b.ledger.results[b.trial(in, c, seed)]; !done {
					jobs = append(jobs, job{in, c, seed})
				}
			}
		}
	}
	all := len(b.Seeds) * len(b.instances) * len(b.configs)
	if len(jobs) < all {
		b.Log(fmt.Sprintf("Resuming: %d of %s are done already.", all-len(jobs), table.Count(all, "run")))
	}
	began := time.Now()
	for i, job := range jobs {
		r, err := b.solve(ctx, job.in, job.c, job.seed)
		if err != nil {
			return fmt.Errorf("%s with %s, seed %d: %w", job.in.name, job.c.name, job.seed, err)
		}
		if err := b.ledger.add(r); err != nil {
			return err
		}
		left := len(jobs) - i - 1
		wait := (time.Since(began) / time.Duration(i+1) * time.Duration(left)).Round(time.Second)
		b.Log(fmt.Sprintf("[%d/%d, %v left] %s", all-left, all, wait, describe(job.in, r)))
	}
	return nil
}

func (b *benchmark) solve(ctx context.Context, in *instance, c *config, seed uint64) (result, error) {
	began := time.Now()
	problem, err := format.ReadFile(ctx, in.path, b.Read)
	if err != nil {
		return result{}, err
	}
	options := actors.Options{Iterations: b.Iterations, Threads: b.Threads, Seed: seed, Config: c.Config}
	options.Warn = func(line string) { b.Log(in.name + ": " + line) }
	if b.Time > 0 {
		options.Time = max(time.Millisecond, b.Time-time.Since(began))
	}
	solved, err := actors.Solve(ctx, problem.Instance, options)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return result{}, err
	}
	score, violations := vrp.Check(problem.Instance, solved.Solution)
	if len(violations) > 0 {
		return result{}, fmt.Errorf("the plan fails its recheck: %v", violations[0])
	}
	return result{
		Instance: in.name, Config: c.name, trial: b.trial(in, c, seed),
		Unserved: score.Unserved, Vehicles: score.Vehicles, Distance: score.Distance, Cost: score.Cost,
		Seconds: time.Since(began).Round(time.Millisecond).Seconds(),
	}, nil
}

func (b *benchmark) trial(in *instance, c *config, seed uint64) trial {
	return trial{in.digest, c.digest, seed, b.Time, b.Iterations, b.Threads}
}

func (b *benchmark) result(in *instance, c *config, seed uint64) result {
	return b.ledger.results[b.trial(in, c, seed)]
}

func describe(in *instance, r result) string {
	line := fmt.Sprintf("%s, %s, seed %d: %d / %.2f", r.Instance, r.Config, r.Seed, r.Vehicles, r.Distance)
	if in.byCost() {
		line += fmt.Sprintf(", cost %.2f", r.Cost)
	}
	switch gap, ok := in.gap(r.score()); {
	case r.Unserved > 0:
		return fmt.Sprintf("%s, %d unserved", line, r.Unserved)
	case ok:
		return line + ", gap " + mean{count: 1, sum: gap}.print("%.2f%%")
	case in.best != nil:
		return fmt.Sprintf("%s, best known %d / %.2f", line, in.best.Vehicles, in.best.Distance)
	}
	return line
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:8])
}

// An invalidError is [actors.ErrInvalid], without the words.
type invalidError struct{ error }

func invalid(err error) error          { return invalidError{err} }
func (e invalidError) Unwrap() []error { return []error{e.error, actors.ErrInvalid} }
