//go:build unix

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/caravan/caravan/internal/testlink"
)

var storms = flag.Int("storms", 24, "how many seeded `runs` to put through a storm of faults")

const stormTime = 4 * time.Second

// A storm is a solver and a worker, each on a link of its own to one server.
type storm struct {
	t                      *testing.T
	random                 *rand.Rand
	config                 string
	configFile             string
	server                 natsProcess
	solverLink, workerLink *testlink.Link
	worker                 *process

	refused, cutOff bool // what the solver has been through
}

func TestEveryRunInAStormEndsOnTimeAndIsSearchedOrSaysNot(t *testing.T) {
	var runs errgroup.Group
	runs.SetLimit(4)
	for seed := range uint64(*storms) {
		runs.Go(func() error {
			t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { (&storm{t: t, random: rand.New(rand.NewPCG(seed, 0))}).run() })
			return nil
		})
	}
	_ = runs.Wait() // each has failed its own test, if any
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func (s *storm) run() {
	t := s.t
	s.config = fmt.Sprintln("max_payload:", pick(s.random, "1024", "4096", "1MB"))
	s.startServer()
	far := testlink.Weather{RoundTrip: pick(s.random, 0, 0, 300*time.Millisecond)}
	s.solverLink, s.workerLink = testlink.New(t, s.server.address, far), testlink.New(t, s.server.address, s.weather())
	s.worker = workOn(t, "ann:ann@"+s.workerLink.Address)
	flags := pick(s.random, []string{"-v"}, []string{"-v", "--stream", "kept"})
	began := time.Now()
	solve := solveOn(t, workFolder(t), "ann:ann@"+s.solverLink.Address, stormTime, flags...)
	solve.says(totalsPattern)
	for range 2 + s.random.IntN(4) {
		time.Sleep(time.Duration(s.random.Int64N(int64(stormTime / 6))))
		s.strike(time.Since(began) < stormTime/2)
	}
	code, took := solve.exitCode(), time.Since(began)
	t.Logf("took %.2f s", took.Seconds())
	if took > stormTime+overtime {
		t.Errorf("a run of %v took %v", stormTime, took)
	}
	requireNoWorse(t, solve.Dir, "plan.sol", solve.output())
	s.judge(code, solve.output())
}

func (s *storm) startServer() {
	s.server, s.configFile = configuredServer(s.t, s.config+user(""), "--jetstream", "--store_dir", s.t.TempDir())
}

func (s *storm) weather() testlink.Weather {
	return pick(s.random, testlink.Weather{}, testlink.Weather{Stalled: true}, testlink.Weather{Cut: true},
		testlink.Weather{RoundTrip: 300 * time.Millisecond}, testlink.Weather{Rate: pick(s.random, 20<<10, 1<<20)})
}

// strike brings on one fault. One that comes early leaves the solver time to notice it.
func (s *storm) strike(early bool) {
	switch fault := s.random.IntN(12); {
	case fault < 4:
		weather := s.weather()
		s.t.Logf("the solver's link: %+v", weather)
		s.solverLink.Set(weather)
		s.cutOff = s.cutOff || weather.Cut && early
	case fault < 8:
		s.workerLink.Set(s.weather())
	case fault == 8:
		s.worker.kill()
	case fault == 9:
		s.t.Log("the server dies")
		s.server.kill()
	case fault == 10:
		s.t.Log("a new server starts")
		s.server.kill()
		s.startServer()
		s.solverLink.Redirect(s.server.address)
		s.workerLink.Redirect(s.server.address)
	default:
		s.t.Log("the permissions go")
		configure(s.t, s.configFile, s.config+user(`publish: {deny: "caravan.>"}`))
		s.refused = s.server.Process.Signal(syscall.SIGHUP) == nil || s.refused
	}
}

// judge counts the solver's turns, each of a tenth of a second, so as not to rest on the run's own account alone.
func (s *storm) judge(code int, said string) {
	if code == exitFailed && s.refused && strings.Contains(said, "NATS refuses") {
		return
	}
	searched, _ := strconv.ParseFloat(regexp.MustCompile(`Searched for ([\d.]+) s`).FindStringSubmatch(said)[1], 64)
	turns, warned := turnsIn(said, inSolver), strings.Contains(said, "may be poor")
	switch {
	case code != exitOK:
		s.t.Errorf("exit code %d", code)
	case !warned && (searched < stormTime.Seconds()/3 || float64(turns) < 5*searched):
		s.t.Errorf("%d turns in %.1f s, and no warning", turns, searched)
	case s.cutOff && !strings.Contains(said, "connection to NATS is lost"):
		s.t.Error("no word of the lost connection")
	}
}
