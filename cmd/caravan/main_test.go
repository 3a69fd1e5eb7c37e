package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/caravan/caravan/solver/vrp"
)

// patience bounds every wait, and is long enough for a loaded machine.
const patience = 90 * time.Second

// TestMain puts this binary on the path as caravan and as nats-server, so that tests start real processes.
func TestMain(m *testing.M) {
	testscript.Main(withoutNATSVariables{m}, map[string]func(){"caravan": main, "nats-server": natsServer})
}

// withoutNATSVariables keeps the tests away from any server that the developer's shell names.
type withoutNATSVariables struct{ *testing.M }

func (m withoutNATSVariables) Run() int {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "NATS_") {
			_ = os.Unsetenv(name)
		}
	}
	return m.M.Run()
}

func natsServer() {
	options, err := server.ConfigureOptions(flag.NewFlagSet("nats-server", flag.ExitOnError), os.Args[1:], nil, nil, nil)
	if err != nil {
		panic(err)
	}
	s, err := server.NewServer(options)
	if err != nil {
		panic(err)
	}
	s.ConfigureLogger()
	s.Start()
	s.WaitForShutdown()
}

func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			example, err := os.ReadFile("../../configs/example/stops.csv")
			return errors.Join(err,
				os.WriteFile(filepath.Join(env.WorkDir, "example.csv"), example, 0o600),
				os.WriteFile(filepath.Join(env.WorkDir, "day.txt"), madeUpDay(60), 0o600))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": scriptExits},
	})
}

// scriptExits is the command "exits CODE PROGRAM ARG...".
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// madeUpDay returns an instance in Solomon's format in which every customer can be served.
func madeUpDay(customers int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	text := fmt.Appendf(nil, "DAY\n\nVEHICLE\nNUMBER CAPACITY\n%d 200\n\nCUSTOMER\n", customers)
	text = append(text, "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n\n0 50 50 0 0 1000 0\n"...)
	for id := 1; id <= customers; id++ {
		x, y, demand, opens := random.IntN(101), random.IntN(101), 1+random.IntN(30), random.IntN(700)
		text = fmt.Appendf(text, "%d %d %d %d %d %d 10\n", id, x, y, demand, opens, opens+150)
	}
	return text
}

// workFolder returns a new folder that holds day.txt.
func workFolder(t *testing.T) string {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "day.txt"), string(madeUpDay(300))) // enough to be searched in short turns
	return folder
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// A process is a running program, which does not outlive its test.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr transcript
	done           chan struct{}
}

type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (tr *transcript) Write(p []byte) (int, error) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.Write(p)
}

func (tr *transcript) String() string {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.String()
}

// start runs a command line as a shell would: leading NAME=value words set variables.
func start(t *testing.T, folder string, words ...string) *process {
	t.Helper()
	env := os.Environ()
	for strings.Contains(words[0], "=") {
		env, words = append(env, words[0]), words[1:]
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*patience)
	p := &process{Cmd: exec.CommandContext(ctx, words[0], words[1:]...), t: t, done: make(chan struct{})}
	p.Dir, p.Env, p.Stdout, p.Stderr, p.WaitDelay = folder, env, &p.stdout, &p.stderr, time.Second
	t.Cleanup(cancel)
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.Wait() // the exit code is in ProcessState
		close(p.done)
	}()
	t.Cleanup(func() {
		p.kill()
		if t.Failed() {
			t.Logf("%v\n%s", p.Args, p.output())
		}
	})
	return p
}

// caravan starts the program with a line of arguments that have no spaces, and then any others.
func caravan(t *testing.T, folder, line string, more ...string) *process {
	t.Helper()
	return start(t, folder, append(strings.Fields("caravan "+line), more...)...)
}

func (p *process) output() string { return p.stdout.String() + p.stderr.String() }

func (p *process) kill() {
	_ = p.Process.Kill() // it may have ended
	<-p.done
}

func (p *process) exitCode() int {
	<-p.done
	return p.ProcessState.ExitCode()
}

func (p *process) exits(want int) *process {
	p.t.Helper()
	if code := p.exitCode(); code != want {
		p.t.Fatalf("%v: exit code %d, want %d", p.Args, code, want)
	}
	return p
}

// says waits until the process has written the pattern, and returns the match and its groups.
func (p *process) says(pattern string) (match []string) {
	p.t.Helper()
	expression := regexp.MustCompile(pattern)
	waitUntil(p.t, fmt.Sprintf("%v says %q", p.Args, pattern), func() bool {
		select {
		case <-p.done:
			if !expression.MatchString(p.output()) {
				p.t.Fatalf("%v ended without saying %q", p.Args, pattern)
			}
		default:
		}
		match = expression.FindStringSubmatch(p.output())
		return match != nil
	})
	return match
}

func waitUntil(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

const totalsPattern = `(\d+) vehicles?, distance ([\d.]+)`

// scoresIn returns every score that the text gives.
func scoresIn(text string) (scores []vrp.Score) {
	for _, match := range regexp.MustCompile(totalsPattern).FindAllStringSubmatch(text, -1) {
		vehicles, _ := strconv.Atoi(match[1])
		distance, _ := strconv.ParseFloat(match[2], 64)
		scores = append(scores, vrp.Score{Vehicles: vehicles, Distance: distance})
	}
	return scores
}

// requireNoWorse checks a plan of day.txt, and holds it to every score that a report gives.
func requireNoWorse(t *testing.T, folder, plan, report string) {
	t.Helper()
	score := scoresIn(caravan(t, folder, "check day.txt", plan).exits(exitOK).stdout.String())[0]
	reported := scoresIn(report)
	if len(reported) == 0 {
		t.Fatalf("no plan was reported in %q", report)
	}
	for _, earlier := range reported {
		if vrp.Fleet.Compare(score, earlier) > 0 {
			t.Errorf("%s has %+v, but %+v was reported", plan, score, earlier)
		}
	}
}
