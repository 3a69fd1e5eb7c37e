package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
)

// outputFlags say where a plan goes, and how much is said of it.
type outputFlags struct {
	paths   []string
	kind    format.Kind
	verbose bool
}

func (f *outputFlags) register(command *cobra.Command) {
	f.registerTargets(command)
	command.Flags().BoolVarP(&f.verbose, "verbose", "v", false,
		"say what each actor and each phase did (default with --config)")
}

func (f *outputFlags) registerTargets(command *cobra.Command) {
	flags := command.Flags()
	flags.StringArrayVarP(&f.paths, "output", "o", nil,
		"write the plan to `FILE`: .csv .tsv .xlsx .html .geojson .json .vroom.json .sol, or - (may be repeated)")
	flags.Var(parse.Flag(&f.kind, day.ParseKind), "format",
		"`KIND` of plan for -o - (default json): an extension without its dot, or vroom, which also goes for .json")
	_ = command.RegisterFlagCompletionFunc("format",
		cobra.FixedCompletions(day.KindNames, cobra.ShellCompDirectiveNoFileComp))
}

// implyVerbose turns --verbose on for whoever chooses a configuration, and so wants to know how it did.
func (f *outputFlags) implyVerbose(command *cobra.Command) {
	if flags := command.Flags(); !flags.Changed("verbose") {
		f.verbose = flags.Changed("config")
	}
}

// An output is one place that the plan is written to.
type output struct {
	path string
	kind format.Kind
}

type outputs []output

// resolve refuses an output that could not be written, or that would replace one of the files to keep.
func (f *outputFlags) resolve(keep ...string) (all outputs, err error) {
	paths := f.paths
	if paths == nil && f.kind != "" {
		paths = []string{standardStream}
	}
	for _, path := range paths {
		kind, err := f.kindOf(path)
		if err != nil {
			return nil, err
		}
		if err := checkTarget(path, keep); err != nil {
			return nil, err
		}
		all = append(all, output{path, kind})
	}
	return all, nil
}

func (f *outputFlags) kindOf(path string) (format.Kind, error) {
	kind, err := format.KindOf(path)
	known := err == nil
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".html" || extension == ".htm":
		return day.Page, nil
	case f.kind != "" && !known, f.kind == format.VROOM && kind == format.JSON:
		return f.kind, nil
	case path == standardStream:
		return format.JSON, nil
	case !known:
		return "", usagef("cannot write %s: its name must end in .csv, .tsv, .xlsx, .html, .geojson, .json or .sol", path)
	}
	return kind, nil
}

func checkTarget(path string, keep []string) error {
	if path == standardStream {
		return nil
	}
	if slices.ContainsFunc(keep, func(kept string) bool { return kept != "" && sameFile(kept, path) }) {
		return usagef("cannot write %s: this command needs that file for something else", path)
	}
	if err := checkWritable(path); err != nil {
		return usagef("cannot write %s: %w", path, err)
	}
	return nil
}

func (all outputs) suit(problem *format.Problem) error {
	for _, o := range all {
		if err := day.CanWrite(problem, o.kind); err != nil {
			return err
		}
	}
	return nil
}

func (all outputs) takeStandardOutput() bool {
	return slices.ContainsFunc(all, func(o output) bool { return o.path == standardStream })
}

// writingTime is a generous guess at how long the outputs and the summary will take, for the search to leave.
func (all outputs) writingTime(stops int) time.Duration {
	perStop := 2 * time.Microsecond
	for _, o := range all {
		switch o.kind {
		case format.Sol:
			perStop += time.Microsecond
		case format.GeoJSON:
			perStop += 25 * time.Microsecond
		case format.XLSX:
			perStop += 50 * time.Microsecond
		default:
			perStop += 12 * time.Microsecond
		}
	}
	return time.Duration(stops) * perStop
}

// write goes on after a failure, so that as little as possible is lost. It returns the files that it wrote.
func (all outputs) write(problem *format.Problem, result actors.Result) (files []string, err error) {
	for _, o := range all {
		if failure := o.write(problem, result); failure != nil {
			err = errors.Join(err, fmt.Errorf("cannot write %s: %w", o.path, failure))
		} else if o.path != standardStream {
			files = append(files, o.path)
		}
	}
	return files, err
}

func (o output) write(problem *format.Problem, result actors.Result) (err error) {
	var content bytes.Buffer
	switch err = day.Write(&content, o.kind, problem, result); {
	case err != nil:
		return err
	case o.path == standardStream:
		_, err = content.WriteTo(os.Stdout)
		return err
	default:
		return replaceFile(o.path, content.Bytes())
	}
}
