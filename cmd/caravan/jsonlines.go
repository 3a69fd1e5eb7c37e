package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// jsonLines tells another program all that a command has to say, as one JSON object a line. A nil one says nothing.
type jsonLines struct {
	mu  sync.Mutex
	w   io.Writer
	err error // of the first write that failed
}

type fields = map[string]any

func (a *app) registerJSONLines(command *cobra.Command, output *outputFlags) {
	command.Flags().BoolFunc("json-lines",
		"for programs: write progress, warnings, errors and the plan in every format to standard output, as lines of JSON",
		func(text string) error {
			on, err := strconv.ParseBool(text)
			if on {
				a.lines, a.out = &jsonLines{w: os.Stdout}, a.log
			}
			return err
		})
	command.PreRunE = func(*cobra.Command, []string) error {
		if a.lines != nil && (slices.Contains(output.paths, standardStream) || output.paths == nil && output.kind != "") {
			return usagef("--json-lines takes standard output, so -o must name a file")
		}
		return nil
	}
}

func (l *jsonLines) send(event string, line fields) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	line["event"] = event
	l.err = cmp.Or(l.err, json.NewEncoder(l.w).Encode(line))
}

// progress sends the first plan at once, and otherwise at most ten lines a second.
func (l *jsonLines) progress(in *vrp.Instance) func(actors.Progress) {
	var next time.Time
	var planned bool
	return func(p actors.Progress) {
		now, isFirstPlan := time.Now(), p.Actor != "" && !planned
		if now.Before(next) && !isFirstPlan {
			return
		}
		next, planned = now.Add(100*time.Millisecond), p.Actor != ""
		line := fields{"elapsed": p.Elapsed.Seconds(), "share": p.Share}
		if best := p.Best; planned {
			if len(in.Types) == 0 && in.Objective != vrp.Cost {
				best.Cost = best.Distance
			}
			line["score"] = fields{
				"vehicles": best.Vehicles, "distance": best.Distance, "cost": best.Cost, "unserved": best.Unserved,
			}
		}
		l.send("progress", line)
	}
}

func (l *jsonLines) notes(notes []string) {
	for _, note := range notes {
		l.send("note", fields{"text": note})
	}
}

// plan sends the reader's notes, and then each format of the plan or the reason for which it has none.
func (l *jsonLines) plan(problem *format.Problem, result actors.Result) {
	if l == nil {
		return
	}
	l.notes(problem.Notes)
	for _, name := range day.KindNames {
		var content bytes.Buffer
		kind, _ := day.ParseKind(name)
		if err := day.Write(&content, kind, problem, result); err != nil {
			l.send("plan", fields{"format": name, "error": err.Error()})
		} else {
			l.send("plan", fields{"format": name, "content": content.Bytes()})
		}
	}
}

// end sends the last line. It returns the command's error, or else that of a line that could not be sent.
func (l *jsonLines) end(err error, interrupted bool) error {
	if l == nil {
		return err
	}
	if err == nil || errors.Is(err, errIncomplete) {
		err = cmp.Or(l.err, err)
	}
	code := exitCode(err)
	line := fields{"exit": code, "interrupted": interrupted}
	if code == exitFailed || code == exitBadInput {
		line["error"] = err.Error()
	}
	if input, ok := errors.AsType[*format.InputError](err); ok {
		faults := make([]fields, len(input.Faults))
		for i, fault := range input.Faults {
			faults[i] = fields{"line": fault.Line, "cause": fault.Cause}
		}
		line["file"], line["faults"] = input.File, faults
	}
	l.send("end", line)
	return cmp.Or(err, l.err)
}
