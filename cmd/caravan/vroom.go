package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
)

// vrooming is the vroom command.
type vrooming struct {
	*app
	input, inline, output string
	router                string
	hosts, ports          []string
	limit                 float64
	version               bool
	call                  vroomCall
}

func (a *app) vroomCommand() *cobra.Command {
	v := &vrooming{app: a}
	command := &cobra.Command{
		Use:   "vroom [JSON]",
		Short: "Stand in for the VROOM routing engine",
		Long: `Stand in for the VROOM routing engine, with its flags, input, objective and output.

The input is the file of -i, or else JSON, or else standard input. Without -l, the search stops by itself.

Exit codes: 0, there is an answer, even if it leaves jobs unassigned; 1, something failed; 2, wrong usage or input;
3, the router failed, or found no route.`,
		Example: `  caravan vroom -i input.json -o answer.json
  caravan vroom -l 5 -g -a car:osrm.example.com -p car:443 < input.json`,
		RunE: func(command *cobra.Command, args []string) error {
			if v.version {
				v.out.printf("caravan version %s\n", buildVersion())
				return nil
			}
			return v.fail(v.run(command.Context(), args, command.Flags().Changed("limit")))
		},
	}
	command.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		v.output = "" // it has not been checked
		return v.fail(usageError{suggestFlag(command, err)})
	})
	flags := command.Flags()
	flags.StringVarP(&v.input, "input", "i", "", "read the input from `FILE`")
	flags.StringVarP(&v.output, "output", "o", "", "write the answer to `FILE`, and not to standard output")
	flags.Float64VarP(&v.limit, "limit", "l", 0, "take so many `SECONDS`, loading included")
	flags.IntVarP(&v.call.threads, "threads", "t", 4, "keep up to `N` cores busy")
	flags.IntVarP(&v.call.level, "explore", "x", day.TopLevel,
		"without -l, search as long as this `LEVEL` from 0 to 5 allows")
	flags.BoolVarP(&v.call.Geometry, "geometry", "g", false, "add distances, and each route's line on the map")
	flags.BoolVarP(&v.call.PlanMode, "choose-eta", "c", false, "plan mode: keep the steps, and give times and violations")
	flags.StringVarP(&v.router, "router", "r", "osrm", "the kind of `ROUTER`: osrm or valhalla")
	flags.StringArrayVarP(&v.hosts, "host", "a", nil,
		"the router's `[PROFILE:]HOST`, repeatable (default car:"+defaultHost+")")
	flags.StringArrayVarP(&v.ports, "port", "p", nil,
		"the router's `[PROFILE:]PORT`, repeatable (default car:"+defaultPort+")")
	v.call.Roads = &format.Roads{}
	registerCache(flags, v.call.Roads)
	flags.BoolVarP(&v.version, "version", "v", false, "print the version")
	return command
}

func (v *vrooming) run(ctx context.Context, args []string, limited bool) error {
	if err := cmp.Or(v.checkOutput(), v.checkFlags(args, limited)); err != nil {
		return err
	}
	name, input, err := v.open()
	if err != nil {
		return err
	}
	defer input.Close()
	answer, err := v.call.answer(ctx, name, input, v.warnAll)
	if err != nil {
		return err
	}
	return v.write(answer)
}

// checkOutput gives up an output that cannot be written, or that is the input, so that the error goes elsewhere.
func (v *vrooming) checkOutput() (err error) {
	if v.output != "" && v.output != standardStream {
		err = checkTarget(v.output, []string{v.input})
	}
	if err != nil || v.output == standardStream {
		v.output = ""
	}
	return err
}

func (v *vrooming) checkFlags(args []string, limited bool) error {
	const longest = 1e9 // seconds
	switch {
	case len(args) > 1:
		return usagef("%.60q is one argument too many", args[1])
	case v.call.threads < 1:
		return usagef("-t is %d; it must be 1 or more", v.call.threads)
	case v.call.level < 0:
		return usagef("-x is %d; it must be from 0 to %d", v.call.level, day.TopLevel)
	case !(v.limit >= 0 && v.limit <= longest):
		return usagef("-l is %g; it must be from 0 to %g seconds", v.limit, longest)
	}
	if v.input == "" {
		v.inline = strings.Join(args, "")
	} else if len(args) > 0 {
		v.warnf("the input is the file of -i, so %.60q is not used", args[0])
	}
	if limited {
		v.call.deadline = v.began.Add(time.Duration(v.limit * float64(time.Second)))
	}
	return addRouters(v.call.Roads, v.router, v.hosts, v.ports)
}

func (v *vrooming) open() (name string, input io.ReadCloser, err error) {
	switch {
	case v.inline != "":
		return "the command line", io.NopCloser(strings.NewReader(v.inline)), nil
	case v.input == "" || v.input == standardStream:
		return standardInput, io.NopCloser(os.Stdin), nil
	}
	if info, err := os.Stat(v.input); err == nil && info.IsDir() {
		return "", nil, usagef("%s: this is a folder, not a file", v.input)
	}
	if input, err = os.Open(v.input); err != nil {
		return "", nil, usagef("%s: %w", v.input, cause(err))
	}
	return v.input, input, nil
}

func (v *vrooming) write(content []byte) error {
	if v.output == "" {
		_, err := os.Stdout.Write(content)
		return err
	}
	if err := replaceFile(v.output, content); err != nil {
		return &os.PathError{Op: "writing", Path: v.output, Err: err}
	}
	return nil
}

// fail writes an error as VROOM does, in place of the answer. It returns the error that gives VROOM's exit code.
func (v *vrooming) fail(err error) error {
	if err == nil {
		return nil
	}
	code := vroomCode(err)
	var content bytes.Buffer
	encoder := json.NewEncoder(&content)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(map[string]any{"code": code, "error": err.Error()}) // a number and a string always encode
	if err = errors.Join(err, v.write(content.Bytes())); code == vroomRouting {
		v.log.printf("%s %v\n", v.log.paint(red, "caravan:"), err)
		return errIncomplete // for its exit code
	}
	return err
}

// vroomRouting is VROOM's code for a failure of the router. Its other codes are our exit codes.
const vroomRouting = 3

func vroomCode(err error) int {
	if errors.Is(err, format.ErrRouting) {
		return vroomRouting
	}
	return exitCode(err)
}
