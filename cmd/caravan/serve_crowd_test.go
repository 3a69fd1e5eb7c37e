//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
)

// An errand is a day in VROOM's JSON. No two seeds give the same ids, so no answer passes for another's.
type errand struct {
	firstID   int
	loads     []int // by place; the depot is the first
	durations [][]int
}

const errandCapacity = 40

func newErrand(seed, jobs int) errand {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	e, points := errand{firstID: 10_000 * seed}, [][2]float64{}
	for range jobs + 1 {
		e.loads = append(e.loads, 1+random.IntN(9))
		points = append(points, [2]float64{3000 * random.Float64(), 3000 * random.Float64()})
	}
	for _, a := range points {
		var row []int
		for _, b := range points {
			row = append(row, int(math.Hypot(a[0]-b[0], a[1]-b[1])))
		}
		e.durations = append(e.durations, row)
	}
	return e
}

// body takes the inside of the object "options".
func (e errand) body(options string) []byte {
	var vehicles, jobs []map[string]any
	for place := 1; place < len(e.loads); place++ {
		jobs = append(jobs, map[string]any{"id": e.firstID + place, "location_index": place, "delivery": e.loads[place:][:1]})
	}
	for id := range 1 + len(jobs)/4 {
		vehicles = append(vehicles,
			map[string]any{"id": id, "start_index": 0, "end_index": 0, "capacity": []int{errandCapacity}})
	}
	body, err := json.Marshal(map[string]any{
		"vehicles": vehicles, "jobs": jobs, "options": json.RawMessage("{" + options + "}"),
		"matrices": map[string]any{"car": map[string]any{"durations": e.durations}},
	})
	if err != nil {
		panic(err)
	}
	return body
}

// judge requires an answer to serve each job once, within the capacity, at the cost that it states.
func (e errand) judge(reply httpReply) error {
	var answer struct {
		Summary struct{ Cost int }
		Routes  []struct{ Steps []struct{ ID int } }
	}
	if err := json.Unmarshal(reply.body, &answer); err != nil || reply.status != http.StatusOK {
		return fmt.Errorf("status %d: %.300s", reply.status, reply.body)
	}
	served, cost := map[int]bool{}, 0
	for _, route := range answer.Routes {
		here, load := 0, 0
		for _, step := range route.Steps[1 : len(route.Steps)-1] {
			place := step.ID - e.firstID
			if place < 1 || place >= len(e.loads) || served[place] {
				return fmt.Errorf("job %d is unknown, or served twice", step.ID)
			}
			served[place], cost, load, here = true, cost+e.durations[here][place], load+e.loads[place], place
		}
		if cost += e.durations[here][0]; load > errandCapacity {
			return fmt.Errorf("a route carries %d", load)
		}
	}
	if len(served) != len(e.loads)-1 || cost != answer.Summary.Cost {
		return fmt.Errorf("%d jobs are served at a cost of %d, and %d is stated", len(served), cost, answer.Summary.Cost)
	}
	return nil
}

// asVROOMWould and asAJob are the two ways to an answer.
func (e errand) asVROOMWould(s serveProcess) (httpReply, error) {
	return s.try("POST /", e.body(""), "Content-Type: application/json")
}

func (e errand) asAJob(s serveProcess) (httpReply, error) {
	reply, err := s.try("POST /v1/jobs?time=50ms&objective=cost", e.body(""))
	if err != nil || reply.status != http.StatusAccepted {
		return reply, err
	}
	var job shownJob
	if err := json.Unmarshal(reply.body, &job); err != nil {
		return reply, err
	}
	if reply, err = s.try("GET /v1/jobs/"+job.ID+"/events", nil); err != nil || reply.status != http.StatusOK {
		return reply, errors.Join(err, io.ErrUnexpectedEOF)
	}
	return s.try("GET /v1/jobs/"+job.ID+"/plan?format=vroom", nil)
}

// ask takes each way in turn, by the seed.
func (e errand) ask(s serveProcess) (httpReply, error) {
	if e.firstID/10_000%2 == 0 {
		return e.asVROOMWould(s)
	}
	return e.asAJob(s)
}

// crowd sends twenty clients at once, each with a day of its own, and returns how many were turned away.
func crowd(t *testing.T, s serveProcess) (turnedAway int) {
	var clients sync.WaitGroup
	var refused atomic.Int32
	for seed := range 20 {
		clients.Go(func() {
			day := newErrand(seed, 25)
			reply, err := day.ask(s)
			if err == nil && reply.status == http.StatusTooManyRequests {
				refused.Add(1)
				_, err = strconv.ParseUint(reply.header.Get("Retry-After"), 10, 32)
			} else if err == nil {
				err = day.judge(reply)
			}
			if err != nil {
				t.Errorf("client %d: %v", seed, err)
			}
		})
	}
	clients.Wait()
	return int(refused.Load())
}

func TestTwentyClientsAtOnceEachGetTheirOwnAnswer(t *testing.T) {
	t.Parallel()
	if refused := crowd(t, startServe(t, "--threads 2 --store", t.TempDir())); refused > 0 {
		t.Errorf("%d clients were turned away from a queue with room", refused)
	}
}

func TestTwentyClientsOfAShortQueueEachGetAnAnswerOrAreToldWhenToReturn(t *testing.T) {
	t.Parallel()
	refused := crowd(t, startServe(t, "--threads 2 --max-queue 3 --store", t.TempDir()))
	if t.Logf("%d were turned away", refused); refused == 20 {
		t.Error("nobody was answered")
	}
}
