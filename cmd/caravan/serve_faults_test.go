//go:build unix

package main

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"
)

// busyCluster returns three NATS servers and a serve process on each, with a job running in each and more queued.
func busyCluster(t *testing.T) (cluster []natsProcess, servers []serveProcess, jobs *ledger) {
	cluster, jobs = startCluster(t), newLedger(t)
	for _, member := range cluster {
		servers = append(servers, startServe(t, "--threads 1 --nats", member.address))
	}
	for i := range 6 {
		jobs.submit(servers[i%len(servers)], "time=5s")
	}
	jobs.awaitWork(servers[0], len(servers))
	return cluster, servers, jobs
}

// requireRecovery adds a job after a fault, and then holds the living servers to all of them.
func requireRecovery(jobs *ledger, fault string, living ...serveProcess) (restarts int) {
	struck := time.Now()
	jobs.submit(living[0], "time=2s")
	taken := time.Since(struck)
	restarts = jobs.settle(living...)
	fmt.Printf("%s: a new job was taken after %.1f s, and all %d were done after %.1f s, with %d restarts.\n",
		fault, taken.Seconds(), len(jobs.ids), time.Since(struck).Seconds(), restarts)
	return restarts
}

func TestJobsOutliveOneOfThreeServeProcesses(t *testing.T) {
	slowTrial(t, "test:serve:faults")
	_, servers, jobs := busyCluster(t)
	servers[1].kill()
	if restarts := requireRecovery(jobs, "One of three serve processes killed", servers[0], servers[2]); restarts != 1 {
		t.Errorf("one job lost its process, and %d restarts are counted", restarts)
	}
	jobs.requireEndedOnce(servers...)
}

func TestJobsOutliveOneOfThreeNATSServers(t *testing.T) {
	slowTrial(t, "test:serve:faults")
	cluster, servers, jobs := busyCluster(t)
	cluster[streamLeader(t, cluster, "caravan-jobs")].kill()
	requireRecovery(jobs, "The NATS server that leads the jobs' stream killed", servers...)
	jobs.requireEndedOnce(servers...)
}

func TestAnIdleWorkerLendsItsCoresToAJob(t *testing.T) {
	slowTrial(t, "test:serve:faults")
	nats, jobs := startServer(t, "s", "--jetstream", "--store_dir", t.TempDir()), newLedger(t)
	events, worker := observe(t, nats.address), workOn(t, nats.address)
	s := startServe(t, "--threads 1 --nats", nats.address)
	id := jobs.submit(s, "time=10m")
	events.awaitTurns(inWorker)
	fmt.Printf("The worker has had %d turns, and the server %d.\n", events.turnsOf(inWorker), events.turnsOf(inSolver))

	jobs.requireBest(decodeReply[shownJob](t, s.answers(http.StatusOK, "DELETE /v1/jobs/"+id, nil)))
	worker.says("left run")
	worker.signal(os.Interrupt).exits(exitOK)
}

func TestAJobThatKeepsLosingItsProcessFailsWithTheReason(t *testing.T) {
	slowTrial(t, "test:serve:faults")
	store, jobs := t.TempDir(), newLedger(t)
	s := startServe(t, "--threads 1 --store", store)
	id := jobs.submit(s, "time=10m")
	for lost := range 4 {
		waitUntil(t, "the job runs", func() bool {
			running := jobs.look(s)["running"]
			return running != nil && running[0].Restarts == lost && running[0].Score != nil
		})
		s.kill()
		s = startServe(t, "--threads 1 --store", store)
	}
	job := s.awaitState(id, "failed")
	if fmt.Printf("After four kills the job has failed: %s\n", job.Error); !strings.Contains(job.Error, "process") {
		t.Error("that is not the reason")
	}
	jobs.requireBest(job)
	s.awaitState(s.submit("time=10m", madeUpDay(5)), "done")
}
