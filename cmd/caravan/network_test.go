//go:build unix

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/caravan/caravan/internal/testlink"
)

// turnsIn sums up the turns of some actors, by the table of a verbose summary.
func turnsIn(summary string, where place) (turns int) {
	for _, row := range regexp.MustCompile(`(?m)^\s*([\w-]+/\d+)(@\w+)? +(\d+) `).FindAllStringSubmatch(summary, -1) {
		if n, _ := strconv.Atoi(row[3]); (row[2] != "") == (where == inWorker) {
			turns += n
		}
	}
	return turns
}

func TestSolutionsPassAServerWhosePayloadIsSmaller(t *testing.T) {
	t.Parallel()
	server, _ := configuredServer(t, "max_payload: 1024")
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "day.txt"), string(madeUpDay(800)))
	writeFile(t, filepath.Join(folder, "whole.yaml"), "version: 1\nsearchers: [{method: construct, role: construct}, "+
		"{method: ruin-recreate, start: best, turn: 100ms}]")
	workOn(t, server.address)
	solve := solveOn(t, folder, server.address, time.Hour, "--config", "whole.yaml")
	solve.says("max_payload of 1024 in pieces")
	solve.says(totalsPattern + ` \(ruin-recreate/1@`)
	requireNoWorse(t, folder, "plan.sol", solve.signal(os.Interrupt).exits(exitOK).output())
}

func TestWithEveryServerGoneTheSearchGoesOnAndWorkersComeBack(t *testing.T) {
	t.Parallel()
	server, folder := startServer(t, "s"), workFolder(t)
	link := testlink.New(t, server.address, testlink.Weather{})
	worker, solve := workOn(t, link.Address), solveOn(t, folder, link.Address, time.Hour, "--record", "run.rec")
	worker.says("joined run")
	server.kill()
	solve.says("warning: the connection to NATS is lost")
	turns := func() int { return strings.Count(readFile(t, folder, "run.rec"), "ruin-recreate/1") }
	before := turns()
	waitUntil(t, "the solver searches on", func() bool { return turns() > before+20 })
	worker.says("left run .*: there is no connection")

	server = startServer(t, "s")
	link.Redirect(server.address)
	solve.says("warning: the connection to NATS is back")
	observe(t, server.address).awaitTurns(inWorker)
	solve.signal(os.Interrupt).exits(exitOK).says(`Faults: 1 lost connection \(1 regained`)
	requireNoWorse(t, folder, "plan.sol", solve.output())
}

func TestAStalledLinkIsNoticedAndHoldsNobodyUp(t *testing.T) {
	t.Parallel()
	server, folder := startServer(t, "s", "--jetstream", "--store_dir", t.TempDir()), workFolder(t)
	link := testlink.New(t, server.address, testlink.Weather{})
	worker, solve := workOn(t, link.Address), solveOn(t, folder, link.Address, time.Hour, "--stream", "kept")
	worker.says("joined run")
	link.Set(testlink.Weather{Stalled: true})
	solve.says(`connection to NATS is lost \(the server does not answer\)`)
	began := time.Now().Add(-runTime)
	worker.signal(os.Interrupt).exits(exitOK)
	requireGoodEnd(t, solve.signal(os.Interrupt), began)
	solve.says("the stream kept did not answer in time")
}

func TestAWorkerOnAnotherContinentJoinsAShortRun(t *testing.T) {
	t.Parallel()
	server := startServer(t, "s")
	worker := workOn(t, testlink.New(t, server.address, testlink.Weather{RoundTrip: 300 * time.Millisecond}).Address)
	solve := solveOn(t, workFolder(t), server.address, 8*time.Second, "-v").exits(exitOK)
	worker.says("joined run")
	if !regexp.MustCompile(`ruin-recreate/1@\w+ +[1-5] +[1-9]`).MatchString(solve.output()) {
		t.Error("the worker should have had a few long turns, and sent what came of them")
	}
}

// tabledDay returns an instance in VRPLIB's format with a matrix, which takes nine bytes a leg on the wire.
func tabledDay(stops int) string {
	random, xs, ys := rand.New(rand.NewPCG(1, 2)), make([]float64, stops), make([]float64, stops)
	for i := range xs {
		xs[i], ys[i] = 100*random.Float64(), 100*random.Float64()
	}
	text := fmt.Appendf(nil, "TYPE: CVRP\nDIMENSION: %d\nCAPACITY: 20\nEDGE_WEIGHT_TYPE: EXPLICIT\n"+
		"EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n", stops)
	for from := range xs {
		for to := range xs {
			text = append(strconv.AppendFloat(text, math.Hypot(xs[from]-xs[to], ys[from]-ys[to]), 'f', 2, 64), ' ')
		}
		text = append(text, '\n')
	}
	text = append(text, "DEMAND_SECTION\n"...)
	for i := range stops {
		text = fmt.Appendf(text, "%d %d\n", i+1, min(i, 1))
	}
	return string(text) + "DEPOT_SECTION\n1\n-1\nEOF\n"
}

func TestAMatrixOfAThousandStopsCrossesASlowLinkUncut(t *testing.T) {
	t.Parallel()
	day, slow := tabledDay(1000), testlink.Weather{Rate: 1 << 20}
	for name, c := range map[string]struct {
		solver, worker testlink.Weather
		flags          []string
	}{
		"the solver's":               {solver: slow},
		"the worker's, with a store": {worker: slow, flags: []string{"--jetstream", "--store_dir", t.TempDir()}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, folder := startServer(t, "s", c.flags...), t.TempDir()
			writeFile(t, filepath.Join(folder, "day.txt"), day)
			solve := solveOn(t, folder, testlink.New(t, server.address, c.solver).Address, time.Hour, "--record", "run.rec")
			solve.says(totalsPattern)
			worker := workOn(t, testlink.New(t, server.address, c.worker).Address)
			awaitRecorded(t, folder, "route-removal/1@")
			solve.signal(os.Interrupt).exits(exitOK)
			if said := solve.output() + worker.output(); strings.Contains(said, "connection to NATS is lost") {
				t.Error(said)
			}
		})
	}
}

func TestAConstructionThatNeverEndsObeysTheTimeAndASignal(t *testing.T) {
	t.Parallel()
	folder := workFolder(t)
	writeFile(t, filepath.Join(folder, "c.yaml"), "version: 1\nsearchers: [{method: ruin-recreate, role: construct}]")
	const line = "solve day.txt -o plan.sol --config c.yaml --listen 127.0.0.1:0 --time"
	requireGoodEnd(t, caravan(t, folder, line, runTime.String()), time.Now())
	solve := caravan(t, folder, line, "1h")
	solve.says("takes workers")
	requireGoodEnd(t, solve.signal(os.Interrupt), time.Now().Add(-runTime))
}

func TestAStreamIsMadeWithOneOfThreeServersDown(t *testing.T) {
	t.Parallel()
	servers, folder := startCluster(t), workFolder(t)
	servers[0].kill()
	var solves []*process
	for i := range 6 { // each stream's first leader is drawn by lot
		solves = append(solves, caravan(t, folder, fmt.Sprintf("solve day.txt --iterations 2000 --threads 1 --stream s%d "+
			"--nats %s", i, servers[1+i%2].address)))
	}
	for i, solve := range solves {
		if !strings.Contains(solve.exits(exitOK).output(), "did not answer in time") {
			caravan(t, folder, fmt.Sprint("replay --stream s", i), "--nats", servers[1].address).exits(exitOK)
		}
	}
}

func TestARunThatStoodStillSaysSoEvenIfQuiet(t *testing.T) {
	t.Parallel()
	folder := workFolder(t)
	solve := caravan(t, folder, "solve day.txt -q -o plan.sol --time 4s --threads 1 --record run.rec")
	awaitRecorded(t, folder, "construct/1")
	solve.signal(syscall.SIGSTOP)
	time.Sleep(3 * time.Second) // the fault itself
	solve.signal(syscall.SIGCONT).exits(exitOK).says(`warning: the run searched for only`)
}
