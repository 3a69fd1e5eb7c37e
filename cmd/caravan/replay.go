package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/internal/table"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/subjects"
)

// replaying is the replay command.
type replaying struct {
	*app
	config, ui string
	options    actors.ReplayOptions
	output     outputFlags
	nats       connectionFlags
}

func (a *app) replayCommand() *cobra.Command {
	r := &replaying{app: a}
	command := &cobra.Command{
		Use:   "replay RECORDING",
		Short: "Go through a recorded run again, with no search",
		Long: `Go through a recorded run again, with no search.

The warehouse takes the recorded messages, each of its replies is compared with the recorded one, and the run's plan
is written. A difference is named, and the exit code is then 1.`,
		Example: `  caravan replay run.rec -o plan.sol
  caravan replay run.rec --config lck05
  caravan replay run.rec --ui :8080
  caravan replay run.rec --nats localhost:4222 --pace 2`,
		Args: func(command *cobra.Command, args []string) error {
			if r.options.Stream != "" {
				return takes()(command, args)
			}
			return takes("a RECORDING, or --stream")(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 {
				r.options.File = args[0]
			}
			r.output.implyVerbose(command)
			return r.run(command.Context())
		},
	}
	flags := command.Flags()
	r.output.register(command)
	flags.StringVar(&r.config, "config", "", "show what this `PRESET` or YAML file would have sent: "+presets())
	flags.Var(parse.Flag(&r.options.Pace, parse.Amount), "pace", "go `X` times as fast as the run did (default at once)")
	registerUI(flags, &r.ui)
	flags.StringVar(&r.options.Stream, "stream", "", "read the JetStream stream of this `NAME` in place of a file")
	r.nats.register(flags, "publish the run again on the NATS server at `URL` (also --server)")
	return command
}

func (r *replaying) run(ctx context.Context) error {
	all, err := r.output.resolve(r.options.File, r.config)
	if err != nil {
		return err
	}
	if r.config != "" {
		if r.options.Config, err = loadConfig(r.config); err != nil {
			return err
		}
	}
	view, err := r.openView(r.ui)
	if err != nil {
		return err
	}
	defer view.close()

	problem, replayed, err := r.replay(ctx, all, view)
	if problem == nil {
		return err
	}
	r.tell(replayed, err)
	view.finish(replayed.Result)
	err = r.deliver(all, newSummary(problem, replayed.Result, r.output.verbose), err)
	if r.ui != "" && ctx.Err() == nil {
		r.notef("The page stays open until Ctrl-C.")
		<-ctx.Done()
	}
	return err
}

// replay returns no problem if there is no plan to write.
func (r *replaying) replay(ctx context.Context, all outputs, view view) (*format.Problem, actors.Replayed, error) {
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	var problem *format.Problem
	var unfit error
	var progress func(actors.Progress)

	options := r.options
	options.Connection = r.nats.connection(options.Stream != "")
	options.Events, options.Warn = view.listener(), r.warn
	options.Opened = func(recording actors.Recording, run subjects.Run) {
		if problem, unfit = format.Restore(recording.Instance, recording.Attachment); unfit == nil {
			unfit = all.suit(problem)
		}
		if unfit != nil {
			abandon()
			return
		}
		view.showReplay(problem)
		progress = r.progress(problem, 0)
		if options.Connection.URL != "" {
			r.notef("Publishing as run %s.", run)
		}
	}
	options.Progress = func(p actors.Progress) {
		if progress != nil && options.Pace > 0 {
			progress(p)
		}
	}
	replayed, err := actors.Replay(ctx, options)
	if unfit != nil || err != nil && !errors.Is(err, actors.ErrDiverged) && replayed.Result.Solution.Routes == nil {
		return nil, replayed, cmp.Or(unfit, err)
	}
	return problem, replayed, err
}

func (r *replaying) tell(replayed actors.Replayed, err error) {
	if replayed.CutOff {
		r.warnf("the recording stops before the end of its run; this is the best plan that it holds")
	}
	if replayed.OtherVersion {
		r.warnf("the recorded replies come from another version of the warehouse, so they may differ from this one's")
	}
	messages := table.Count(replayed.Messages, "message")
	switch {
	case r.options.Config != nil:
		r.notef("Replayed %s under %s, which answered %d of them.", messages, r.config, replayed.Replies)
	case replayed.Different == 0 && err == nil:
		r.notef("Replayed %s: all %d replies are as recorded.", messages, replayed.Replies)
	default:
		r.notef("Replayed %s: %d of %d replies differ.", messages, replayed.Different, replayed.Replies)
	}
}
