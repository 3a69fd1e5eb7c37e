//go:build unix

package main

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/internal/testlink"
)

const (
	// runTime is the length of a run that must end by itself.
	runTime = 4 * time.Second
	// overtime is far more than a run may take, and so holds on a loaded machine, but is less than a wait on NATS.
	overtime = 4 * time.Second
)

// solveOn starts a run of one thread on a server.
func solveOn(t *testing.T, folder, address string, length time.Duration, more ...string) *process {
	return caravan(t, folder, "solve day.txt -o plan.sol --threads 1 --nats "+address+" --time "+length.String(), more...)
}

func workOn(t *testing.T, address string) *process {
	return caravan(t, "", "worker --threads 1 --nats", address)
}

func requireGoodEnd(t *testing.T, solve *process, began time.Time) {
	t.Helper()
	solve.exits(exitOK)
	if took := time.Since(began); took > runTime+overtime {
		t.Errorf("a run of %v took %v", runTime, took)
	}
	requireNoWorse(t, solve.Dir, "plan.sol", solve.output())
}

func TestARunOutlivesAKilledWorker(t *testing.T) {
	t.Parallel()
	server := startServer(t, "s")
	events, worker, began := observe(t, server.address), workOn(t, server.address), time.Now()
	solve := solveOn(t, workFolder(t), server.address, runTime)
	worker.says("joined run")
	waitUntil(t, "the worker has a turn", func() bool { return events.turnsOf(inWorker) > 0 })
	worker.kill()
	requireGoodEnd(t, solve, began)
}

func TestAWorkerComesBackWhenItsConnectionDoes(t *testing.T) {
	t.Parallel()
	server, folder := startServer(t, "s"), workFolder(t)
	events, link := observe(t, server.address), testlink.New(t, server.address, testlink.Weather{})
	worker, solve := workOn(t, link.Address), solveOn(t, folder, server.address, time.Hour)
	events.awaitTurns(inWorker)
	link.Set(testlink.Weather{Cut: true})
	events.awaitTurns(inSolver)
	link.Set(testlink.Weather{})
	events.awaitTurns(inWorker)

	solve.signal(os.Interrupt).exits(exitOK)
	requireNoWorse(t, folder, "plan.sol", solve.output())
	worker.says("left run")
	worker.signal(os.Interrupt).exits(exitOK)
}

func TestARunOutlivesAnyOneOfThreeServers(t *testing.T) {
	t.Parallel()
	for name, victim := range map[string]func(*testing.T, []natsProcess) int{
		"the solver's":        func(*testing.T, []natsProcess) int { return 0 },
		"the worker's":        func(*testing.T, []natsProcess) int { return 1 },
		"the stream's leader": func(t *testing.T, all []natsProcess) int { return streamLeader(t, all, "kept") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			servers := startCluster(t)
			worker, began := workOn(t, servers[1].address), time.Now()
			solve := solveOn(t, workFolder(t), servers[0].address, runTime, "--stream", "kept")
			solve.says(totalsPattern)
			worker.says("joined run")
			dead := victim(t, servers)
			servers[dead].kill()
			requireGoodEnd(t, solve, began)
		})
	}
}

func TestTheSearchGoesOnThroughAnotherServer(t *testing.T) {
	t.Parallel()
	servers, folder := startCluster(t), workFolder(t)
	events := observe(t, servers[2].address)
	workOn(t, servers[0].address)
	solve := solveOn(t, folder, servers[0].address, time.Hour)
	events.awaitTurns(inWorker)
	servers[0].kill()
	events.awaitTurns(inSolver)
	events.awaitTurns(inWorker)
	solve.signal(os.Interrupt).exits(exitOK)
	requireNoWorse(t, folder, "plan.sol", solve.output())
}

func streamLeader(t *testing.T, servers []natsProcess, name string) int {
	stream, err := jetStream(t, servers[2].address).Stream(t.Context(), name)
	if err != nil {
		t.Fatal(err)
	}
	info := stream.CachedInfo()
	if info.Config.Replicas != len(servers) {
		t.Errorf("the stream has %d replicas", info.Config.Replicas)
	}
	return slices.IndexFunc(servers, func(s natsProcess) bool { return s.name == info.Cluster.Leader })
}

func TestAStreamReplaysToTheSamePlan(t *testing.T) {
	t.Parallel()
	server, folder := startServer(t, "s", "--jetstream", "--store_dir", t.TempDir()), workFolder(t)
	solveOn(t, folder, server.address, time.Minute, "--iterations", "30000", "--stream", "kept").exits(exitOK)
	caravan(t, folder, "replay --stream kept -o again.sol --nats", server.address).exits(exitOK).says("are as recorded")
	if readFile(t, folder, "plan.sol") != readFile(t, folder, "again.sol") {
		t.Error("the replay's plan is not the run's")
	}
}

func TestAKilledSolversRecordingReplaysAndResumes(t *testing.T) {
	t.Parallel()
	folder := workFolder(t)
	solve := caravan(t, folder, "solve day.txt --time 1h --threads 1 --record run.rec")
	solve.says(`(?s)` + totalsPattern + `.*` + totalsPattern + ` `)
	reported := solve.stderr.String()
	time.Sleep(1100 * time.Millisecond) // the promise is for plans reported more than a second before
	solve.kill()

	caravan(t, folder, "replay run.rec -o replayed.sol").exits(exitOK).says("stops before the end")
	requireNoWorse(t, folder, "replayed.sol", reported)
	caravan(t, folder, "solve day.txt --resume run.rec --iterations 1000 -o resumed.sol").exits(exitOK)
	requireNoWorse(t, folder, "resumed.sol", reported)
}

func TestAWorkerJoinsAListeningSolverOnlyWithItsToken(t *testing.T) {
	t.Parallel()
	const secret, wrong = "open-sesame", "open-barley"
	folder := workFolder(t)
	solve := caravan(t, folder, "solve day.txt --time 1h --threads 1 --listen 127.0.0.1:0 -v --token", secret)
	url := solve.says(`worker --nats (\S+)\n`)[1]
	stranger := caravan(t, "", "worker --nats "+url+" --token", wrong)
	if stranger.exitCode() == exitOK {
		t.Error("a worker with the wrong token was let in")
	}
	worker := start(t, "", "NATS_URL="+url, "NATS_USER="+secret, "caravan", "worker", "--threads", "1")
	worker.says("joined run")
	solve.says(totalsPattern)
	solve.signal(os.Interrupt).exits(exitOK)
	worker.signal(os.Interrupt).exits(exitOK)
	if said := solve.output() + worker.output() + stranger.output(); strings.Contains(said, "open-") {
		t.Error("a token was printed")
	}
}

func TestNoPasswordReachesALogOrARecording(t *testing.T) {
	t.Parallel()
	const secret = "open-sesame"
	server, folder := startServer(t, "s", "--user", "ann", "--pass", secret), workFolder(t)
	solve := "caravan solve day.txt --iterations 2000 --record run.rec -o plan.json -o plan.html -v "
	for line, succeeds := range map[string]bool{
		solve + "--nats nats://ann:" + secret + "@" + server.address:                   true,
		solve + "--server " + server.address + " --user ann --password " + secret:      true,
		"NATS_USER=ann NATS_PASSWORD=" + secret + " " + solve + "-s " + server.address: true,
		solve + "--nats nats://bob:" + secret + "@" + server.address:                   false,
		solve + "--nats nats://ann:" + secret + "%zz@" + server.address:                false,
		solve + "-password=" + secret:                                                  false,
		"NATS_PASSWORD=" + secret + " caravan solve --help":                            true,
	} {
		p := start(t, folder, strings.Fields(line)...)
		if succeeded := p.exitCode() == exitOK; succeeded != succeeds {
			t.Errorf("%s: success is %v, want %v", line, succeeded, succeeds)
		}
		kept := p.output()
		if succeeds && strings.Contains(line, solve) {
			kept += readFile(t, folder, "run.rec") + readFile(t, folder, "plan.json") + readFile(t, folder, "plan.html")
		}
		if strings.Contains(kept, secret) {
			t.Errorf("%s gave the password away", line)
		}
	}
}
