package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// version is set when a release is linked.
var version string

// An app is what the commands share.
type app struct {
	began       time.Time
	out, log    *console // standard output, and standard error
	lines       *jsonLines
	quiet       bool
	cpuProfile  string
	commandsRun bool // the command line was understood

	located *locatedDay // the stops, once --geocode has looked them up
}

// run carries out a command line, and returns the exit code.
func run(ctx context.Context, args []string) int {
	a := &app{began: time.Now(), out: newConsole(os.Stdout), log: newConsole(os.Stderr)}
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	pprof.StopCPUProfile()
	a.log.clearStatus()
	if err != nil && !a.commandsRun {
		err = usagef("%s\nRun '%s --help' for usage.", strings.TrimSpace(err.Error()), command.CommandPath())
	}
	err = a.lines.end(cmp.Or(err, a.out.err), ctx.Err() != nil)
	code := exitCode(err)
	if code == exitFailed || code == exitBadInput {
		a.log.printf("%s %v\n", a.log.paint(red, "caravan:"), err)
	}
	return code
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "caravan",
		Short: "Plan delivery routes with time windows",
		Long: `Caravan plans delivery routes with time windows.

Exit codes: 0, every required stop is served; 1, something failed; 2, wrong usage or input;
3, the plan leaves required stops unserved or, for check, breaks a rule.`,
		Example: `  caravan serve
  caravan solve stops.xlsx --capacity 40 -o routes.xlsx -o plan.html
  caravan check stops.xlsx routes.xlsx --capacity 40`,
		Version:           buildVersion(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return a.begin() },
	}
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "show no progress and no summary")
	root.PersistentFlags().StringVar(&a.cpuProfile, "cpuprofile", "", "write a processor profile to this `FILE`")
	root.Flags().Bool("version", false, "print the version")
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", ".FlagUsagesWrapped 100 "))
	root.SetFlagErrorFunc(suggestFlag)
	cobra.EnableCommandSorting = false
	root.AddCommand(a.solveCommand(), a.checkCommand(), a.workerCommand(), a.replayCommand(), a.benchCommand(),
		a.vroomCommand(), a.serveCommand())
	for _, command := range root.Commands() {
		command.Flags().SortFlags = false
		completeFlags(command)
	}
	return root
}

func (a *app) begin() error {
	a.commandsRun = true
	if a.cpuProfile == "" {
		return nil
	}
	file, err := os.Create(a.cpuProfile)
	if err != nil {
		return usageError{err}
	}
	return pprof.StartCPUProfile(file)
}

// notef tells of something that goes as it should.
func (a *app) notef(layout string, args ...any) {
	if !a.quiet {
		a.log.printf(layout+"\n", args...)
	}
}

// warnf tells of something that may not be what the user meant.
func (a *app) warnf(layout string, args ...any) {
	a.lines.send("warning", fields{"text": fmt.Sprintf(layout, args...)})
	a.log.printf("%s %s\n", a.log.paint(yellow, "warning:"), fmt.Sprintf(layout, args...))
}

func (a *app) warn(line string) { a.warnf("%s", line) }

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return cmp.Or(version, info.Main.Version)
	}
	return cmp.Or(version, "(devel)")
}

// takes refuses a command line that lacks one of the named arguments, or has more.
func takes(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", command.Name(), strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("%q is one argument too many", args[len(names)])
		}
		return nil
	}
}
