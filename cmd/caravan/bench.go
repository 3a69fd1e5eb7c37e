package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/bench"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
)

func (a *app) benchCommand() *cobra.Command {
	options := bench.Options{Log: func(line string) { a.notef("%s", line) }}
	command := &cobra.Command{
		Use:   "bench PATH...",
		Short: "Solve many instances, and print the tables of the literature",
		Long: `Solve many instances, and print the tables of the literature.

A PATH is an instance, or a folder whose .txt and .vrp files are. Every plan is rechecked. If the benchmark is
interrupted, the same command goes on from where it stopped.`,
		Example: `  caravan bench solomon/ --time 10s --best-known best-known.csv
  caravan bench r1_2_1.txt r2_2_1.txt --config lck05,lc03 --seeds 3 --format markdown
  caravan bench ortec/ --objective distance --each --results ortec.jsonl`,
		Args: func(command *cobra.Command, args []string) error {
			return takes("a PATH")(command, args[:min(1, len(args))])
		},
		RunE: func(command *cobra.Command, args []string) error {
			options.Paths = args
			return a.bench(command.Context(), options)
		},
	}
	flags := command.Flags()
	flags.Var(parse.Flag(&options.Time, parse.Duration), "time", fmt.Sprintf(
		"`DURATION` of each run (default %v, without --iterations)", actors.DefaultTime))
	registerIterations(flags, &options.Iterations)
	registerThreads(flags, &options.Threads)
	flags.StringSliceVar(&options.Configs, "config", nil, "`PRESETS` or YAML files to compare, with commas: "+presets())
	flags.Var(parse.Flag(&options.Seeds, parse.Seeds), "seeds",
		"run the seeds 1 to `N`, or a list such as 4,5,6 (default 1)")
	day.RegisterRules(flags, &options.Read)
	flags.StringVar(&options.BestKnown, "best-known", "",
		"`CSV` with the columns instance, vehicles, distance and perhaps cost (default the .sol file beside each)")
	flags.StringVar(&options.Results, "results", "", "keep each run in `FILE`, and repeat none that it holds")
	flags.StringVar(&options.Format, "format", "", "`KIND` of table: text (the default), markdown or csv")
	flags.BoolVar(&options.EachInstance, "each", false, "add a row for each instance")
	return command
}

func (a *app) bench(ctx context.Context, options bench.Options) error {
	for _, name := range options.Configs {
		if _, err := loadConfig(name); err != nil {
			return err
		}
	}
	scratch := ""
	if options.Results == "" {
		scratch = scratchResults()
		options.Results = scratch
	}
	err := bench.Run(ctx, a.out, options)
	if err == nil && scratch != "" {
		_ = os.Remove(scratch)
	}
	if errors.Is(err, context.Canceled) && options.Results != "" {
		return errors.New("interrupted; the same command goes on from here")
	}
	return err
}

// scratchResults names a file in the user's cache that only this command line, run here by this build of the
// program, will find again. It returns nothing if there is no cache.
func scratchResults() string {
	cache, errCache := os.UserCacheDir()
	here, errHere := os.Getwd()
	program, errProgram := os.Executable()
	build, errBuild := os.Stat(program)
	folder := filepath.Join(cache, "caravan")
	if errors.Join(errCache, errHere, errProgram, errBuild) != nil || os.MkdirAll(folder, 0o700) != nil {
		return ""
	}
	key := sha256.Sum256(fmt.Append(nil, os.Args[1:], here, build.Size(), build.ModTime().UnixNano()))
	return filepath.Join(folder, fmt.Sprintf("bench-%x.jsonl", key[:8]))
}
