package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// readingGrace is how far reading may overrun --time, so that even the shortest limit gives a plan of a small file.
const readingGrace = 700 * time.Millisecond

// solving is the solve command.
type solving struct {
	*app
	file, start, config, ui string
	limit                   time.Duration
	read                    format.Options
	options                 actors.Options
	output                  outputFlags
	nats                    connectionFlags
	wishes                  day.Wishes

	replans bool
	moment  format.Moment
	again   *format.Replan // once it is read
}

func (a *app) solveCommand() *cobra.Command {
	s := &solving{app: a}
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Plan routes for the stops in a file",
		Long: `Plan routes for the stops in a file.

FILE is a spreadsheet (CSV, TSV, XLSX), JSON (Caravan's or VROOM's), or a Solomon or VRPLIB benchmark; - is standard
input. Without -o, the routes are printed. Ctrl-C ends the search early, and still gives the best plan so far.`,
		Example: `  caravan solve stops.xlsx --capacity 40 -o routes.xlsx -o plan.html
  caravan solve stops.csv --fleet vans.csv -o routes.xlsx
  caravan solve stops.csv --capacity 40 --start routes.csv -o routes.csv
  caravan solve stops.csv --fleet vans.csv --start routes.xlsx --now 11:20 --broken-down "Van 2" -o noon.xlsx
  caravan solve stops.csv --fleet vans.csv --fair duty --use-all -o routes.xlsx
  caravan solve r101.txt --config lck05 --time 30s --record run.rec -o r101.sol
  caravan solve - --format vroom < input.json`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 && s.options.Resume != "" {
				return nil
			}
			return takes("a FILE of stops")(command, args)
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 {
				s.file = args[0]
			} else if name := firstGiven(command.Flags(), problemFlags...); name != "" {
				return usagef("--%s needs a FILE of stops: without one, --resume takes the recorded problem as it is", name)
			}
			if err := s.checkMoment(command.Flags()); err != nil {
				return err
			}
			s.output.implyVerbose(command)
			return s.run(command.Context())
		},
	}
	s.register(command)
	return command
}

// problemFlags are those that change what is read from a file.
var problemFlags = []string{
	"fleet", "capacity", "vehicles", "objective", "round", "speed", "durations", "distances", "osrm",
	"valhalla", "geocode", "fair", "use-all", "backhauls",
}

func firstGiven(flags *pflag.FlagSet, names ...string) string {
	for _, name := range names {
		if flags.Changed(name) {
			return name
		}
	}
	return ""
}

func (s *solving) register(command *cobra.Command) {
	flags := command.Flags()
	s.output.register(command)
	s.registerJSONLines(command, &s.output)
	flags.Var(parse.Flag(&s.limit, parse.Duration), "time", fmt.Sprintf(
		"`DURATION` of the whole command (default %v of search, if no other limit is given)", actors.DefaultTime))
	registerTables(flags, &s.read)
	day.RegisterRules(flags, &s.read)
	s.wishes.Register(flags)
	registerTravel(flags, &s.read)
	flags.StringVar(&s.start, "start", "", "start from this `PLAN`, repaired if the stops have changed")
	day.RegisterMoment(flags, &s.moment)
	registerUI(flags, &s.ui)

	flags.Var(parse.Flag(&s.options.Stall, parse.Duration), "stall", "stop after this `DURATION` without a better plan")
	registerIterations(flags, &s.options.Iterations)
	registerThreads(flags, &s.options.Threads)
	flags.Uint64Var(&s.options.Seed, "seed", 1, "seed `N` of all random choices")
	flags.StringVar(&s.config, "config", "", "search as this `PRESET` or YAML file says: "+presets())
	flags.StringVar(&s.options.Record, "record", "", "record the run in `FILE`, for replay and --resume")
	flags.StringVar(&s.options.Resume, "resume", "", "go on from the recording in `FILE`")
	flags.StringVar(&s.options.Stream, "stream", "", "record the run in a new JetStream stream of this `NAME`")
	flags.StringVar(&s.options.Listen, "listen", "", "take workers at this `ADDR`, as host:port")
	s.nats.register(flags, "run on the NATS server at `URL`, where workers can join ($NATS_URL; also --server)")
}

func (s *solving) run(ctx context.Context) error {
	all, err := s.checkFiles()
	if err != nil {
		return err
	}
	if err := s.locate(ctx, s.file, s.read, all); err != nil {
		return err
	}
	problem, err := s.load(ctx, all)
	if err != nil {
		return err
	}
	view, err := s.openView(s.ui)
	if err != nil {
		return err
	}
	defer view.close()
	view.show(problem)

	options, comparison := s.options, actors.Options{}
	options.Time, options.Warn = s.searchTime(all.writingTime(len(problem.Instance.Stops))), s.warn
	compares := problem.Instance.Fairness != vrp.Fairness{} && !s.quiet
	if compares {
		comparison = splitForComparison(&options)
	}
	options.Connection = s.nats.connection(options.Listen == "")
	options.Progress, options.Events = s.progress(problem, options.Time), view.listener()
	options.Started = func(run subjects.Run, url string) { s.announce(run, url, options.Connection) }
	if options.Record != "" || options.Stream != "" {
		options.Attachment = problem.Details()
	}
	result, err := actors.Solve(ctx, problem.Instance, options)
	if err != nil && result.Solution.Routes == nil {
		return err
	}
	if ctx.Err() != nil {
		s.notef("Interrupted: this is the best plan so far.")
	}
	view.finish(result)
	summary := s.summarise(problem, result)
	if compares && err == nil {
		summary.fairness, err = priceOfFairness(ctx, problem, result.Solution, comparison)
	}
	summary.problem = s.drawRoads(ctx, s.read.Roads, all, summary.problem, summary.result.Solution)
	return s.deliver(all, summary, err)
}

// summarise puts the result of a search in the user's own terms.
func (s *solving) summarise(searched *format.Problem, result actors.Result) summary {
	if s.again == nil {
		return newSummary(searched, result, s.output.verbose)
	}
	idle := findIdlers(searched.Instance, result.Solution)
	problem, solution := s.again.Finish(result.Solution)
	result.Solution = solution
	summary := newSummary(problem, result, s.output.verbose)
	summary.charges.idle = idle
	return summary
}

// checkFiles refuses, before any work, whatever could not be written or would destroy an input.
func (s *solving) checkFiles() (outputs, error) {
	if err := checkOneStandardInput(s.file, s.start); err != nil {
		return nil, err
	}
	inputs := append(inputFiles(s.read), s.file, s.config)
	if record := s.options.Record; record == standardStream {
		return nil, usagef("--record needs a file, and cannot write to standard output")
	} else if record != "" {
		if err := checkTarget(record, append(inputs, s.start)); err != nil {
			return nil, err
		}
	}
	return s.output.resolve(append(inputs, s.options.Record, s.options.Resume)...)
}

// load reads the configuration, the problem and the start, within --time. It returns the problem to search.
func (s *solving) load(ctx context.Context, all outputs) (problem *format.Problem, err error) {
	if s.limit > 0 {
		late := errors.New("reading took all of --time; give it more")
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadlineCause(ctx, s.began.Add(s.limit+readingGrace), late)
		defer cancel()
	}
	if s.config != "" {
		if s.options.Config, err = loadConfig(s.config); err != nil {
			return nil, err
		}
	}
	if s.file == "" {
		problem, err = s.recordedProblem()
	} else {
		problem, err = s.readProblem(ctx, s.file, s.read)
	}
	if err != nil {
		return nil, err
	}
	err = cmp.Or(s.wishes.Apply(problem, s.read.Objective, s.moment.Handover > 0), all.suit(problem))
	if err != nil || s.start == "" {
		return problem, err
	}
	return s.loadStart(ctx, problem)
}

// recordedProblem is for --resume without a file. The run keeps its configuration too, unless another is named.
func (s *solving) recordedProblem() (*format.Problem, error) {
	recording, err := actors.ReadRecording(s.options.Resume)
	if err != nil {
		return nil, err
	}
	s.options.Config = cmp.Or(s.options.Config, recording.Config)
	return format.Restore(recording.Instance, recording.Attachment)
}

func (s *solving) loadStart(ctx context.Context, problem *format.Problem) (*format.Problem, error) {
	plan, err := s.readPlan(ctx, s.start, problem)
	if err != nil {
		return nil, err
	}
	var changes []string
	if s.options.Start, changes = plan.Start(); s.replans {
		if problem, err = s.replan(plan); err != nil {
			return nil, err
		}
	}
	s.lines.notes(changes)
	switch {
	case s.quiet:
	case len(changes) > 0:
		s.notef("Starting from %s, with repairs:", s.start)
		s.log.list(changes, s.output.verbose)
	default:
		s.notef("Starting from %s.", s.start)
	}
	return problem, nil
}

// searchTime is what --time leaves for the search, or zero if only --stall or --iterations is to end it.
func (s *solving) searchTime(writing time.Duration) time.Duration {
	switch {
	case s.limit > 0:
		return max(time.Millisecond, s.limit-time.Since(s.began)-writing)
	case s.options.Stall > 0 || s.options.Iterations > 0:
		return 0
	default:
		return actors.DefaultTime
	}
}

// announce does not repeat the URL of --nats, which may hold a password.
func (s *solving) announce(run subjects.Run, listening string, connection actors.Connection) {
	if s.options.Listen != "" {
		s.notef("Run %s takes workers: caravan worker --nats %s", run, listening)
	} else if connection.URL != "" {
		s.notef("Run %s takes workers on the NATS server.", run)
	}
}
