package main

import (
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
)

// standardStream names standard input or output, in place of a file.
const standardStream = "-"

const standardInput = "standard input"

// registerTables adds the flags that say what the table of stops cannot.
func registerTables(flags *pflag.FlagSet, o *format.Options) {
	flags.StringVar(&o.Fleet, "fleet", "", "`FILE` with a table of vehicles: their depots, shifts, capacities and costs")
	day.RegisterColumns(flags, o)
}

// registerTravel adds the flags that say how far apart the stops are.
func registerTravel(flags *pflag.FlagSet, o *format.Options) {
	day.RegisterSpeed(flags, o)
	flags.Var(tableFlag{o, &o.Durations, func(t *format.ProfileTables) map[string]string { return t.Durations }},
		"durations", "`FILE` with a table of travel times, by id; or PROFILE=FILE, for the vehicles of a profile")
	flags.Var(tableFlag{o, &o.Distances, func(t *format.ProfileTables) map[string]string { return t.Distances }},
		"distances", "`FILE` with a table of distances, by id; or PROFILE=FILE")
	registerRoads(flags, o)
	registerGeocoder(flags, o)
}

// A tableFlag takes the path of a table of travel, which may be for one profile.
type tableFlag struct {
	options   *format.Options
	path      *string
	byProfile func(*format.ProfileTables) map[string]string
}

func (tableFlag) String() string { return "" }
func (tableFlag) Type() string   { return "value" }

func (f tableFlag) Set(text string) error {
	profile, path, found := strings.Cut(text, "=")
	if _, err := os.Stat(text); !found || err == nil { // a file may have that sign in its name
		*f.path = text
		return nil
	}
	if profile == "" || path == "" {
		return errors.New("it must be a FILE, or PROFILE=FILE")
	}
	if f.options.Profiles == nil {
		f.options.Profiles = &format.ProfileTables{Durations: map[string]string{}, Distances: map[string]string{}}
	}
	f.byProfile(f.options.Profiles)[profile] = path
	return nil
}

// inputFiles returns the files that options name.
func inputFiles(o format.Options) []string {
	files := []string{o.Fleet, o.Durations, o.Distances}
	if o.Profiles != nil {
		files = slices.AppendSeq(files, maps.Values(o.Profiles.Durations))
		files = slices.AppendSeq(files, maps.Values(o.Profiles.Distances))
	}
	return files
}

func registerThreads(flags *pflag.FlagSet, threads *int) {
	flags.Var(parse.Flag(threads, parse.Count[int]), "threads", "keep `N` cores busy (default all)")
}

func (a *app) readProblem(ctx context.Context, path string, options format.Options) (*format.Problem, error) {
	problem, err := interruptibly(ctx, func() (*format.Problem, error) {
		if a.located != nil {
			return a.located.read(ctx, options)
		} else if path == standardStream {
			return format.Read(ctx, standardInput, os.Stdin, options)
		}
		return format.ReadFile(ctx, path, options)
	})
	if err != nil {
		return nil, err
	}
	a.warnAll(problem.Warnings)
	return problem, nil
}

func (a *app) readPlan(ctx context.Context, path string, problem *format.Problem) (*format.Plan, error) {
	plan, err := interruptibly(ctx, func() (*format.Plan, error) {
		if path == standardStream {
			return format.ReadPlan(ctx, standardInput, os.Stdin, problem)
		}
		return format.ReadPlanFile(ctx, path, problem)
	})
	if err != nil {
		return nil, err
	}
	a.warnAll(plan.Warnings)
	return plan, nil
}

func (a *app) warnAll(warnings []string) {
	for _, warning := range warnings {
		a.warn(warning)
	}
}

// interruptibly gives up on a read when the context ends: a terminal or a pipe may block for ever.
func interruptibly[T any](ctx context.Context, read func() (*T, error)) (*T, error) {
	var value *T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		if ctx.Err() == nil {
			return value, err
		}
	case <-ctx.Done():
	}
	return nil, context.Cause(ctx)
}

func checkOneStandardInput(a, b string) error {
	if a == standardStream && b == standardStream {
		return usagef("the stops and the plan cannot both come from standard input")
	}
	return nil
}

func registerIterations(flags *pflag.FlagSet, iterations *int64) {
	flags.Var(parse.Flag(iterations, parse.Count[int64]), "iterations",
		"stop after `N` steps, about 200000 a second; with --threads 1 the plan is then repeatable")
}
