//go:build unix

package main

import (
	"net"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"
)

// throughARestart stops the only server with jobs queued and running, and starts another on its store. It returns how
// often they lost their process.
func throughARestart(t *testing.T, stop func(serveProcess)) (restarts int) {
	store, jobs := t.TempDir(), newLedger(t)
	first := startServe(t, "--threads 1 --store", store)
	waitUntil(t, "jobs are queued and running", func() bool { // on a slow machine the first may be done by then
		jobs.submit(first, "time=1200ms")
		return len(jobs.look(first)["queued"]) >= 2
	})
	jobs.awaitWork(first, 1)
	stop(first)

	second := startServe(t, "--threads 1 --store", store)
	restarts = jobs.settle(second)
	second.signal(os.Interrupt).exits(exitOK)
	jobs.requireEndedOnce(first, second)
	return restarts
}

func TestJobsOutliveTheKillingOfTheOnlyServer(t *testing.T) {
	t.Parallel()
	throughARestart(t, func(s serveProcess) { s.kill() })
}

func TestAStoppedServerLeavesItsJobsToTheNext(t *testing.T) {
	t.Parallel()
	if restarts := throughARestart(t, func(s serveProcess) { s.signal(syscall.SIGTERM).exits(exitOK) }); restarts > 0 {
		t.Errorf("a graceful stop counts as %d lost processes, and four fail a job", restarts)
	}
}

func TestAStoreHasOneServerAtATime(t *testing.T) {
	t.Parallel()
	store := t.TempDir()
	first := startServe(t, "--store", store)
	second := launchServe(t, "--store", store)
	if second.exitCode() == exitOK || !strings.Contains(second.output(), store) {
		t.Errorf("the second server does not fail with the store's name: %s", second.output())
	}
	first.awaitState(first.submit("time=100ms", madeUpDay(5)), "done")
	first.answers(http.StatusOK, "GET /health", nil)
}

func TestBeyondLoopbackThereIsNoStartWithoutAToken(t *testing.T) {
	t.Parallel()
	// The port is taken, so a server that tried to bind it would fail for that reason.
	taken := listen(t)
	defer taken.Close()
	_, port, _ := net.SplitHostPort(taken.Addr().String())
	launchServe(t, "--http 0.0.0.0:"+port+" --store", t.TempDir()).exits(exitBadInput).says("needs a token")
}
