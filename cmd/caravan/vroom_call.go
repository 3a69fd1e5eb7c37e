package main

import (
	"bytes"
	"context"
	"io"
	"math"
	"runtime"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
)

// topLevel is VROOM's widest search.
const topLevel = 5

// A vroomCall is how one of VROOM's requests is to be answered. It knows nothing of the command line.
type vroomCall struct {
	format.VROOMOptions
	threads, level int
	deadline       time.Time // zero if the search is to stop by itself
}

// answer reads a request, plans it, and returns VROOM's output. The name is for messages.
func (c vroomCall) answer(ctx context.Context, name string, input io.Reader, warn func([]string)) ([]byte, error) {
	request, err := interruptibly(ctx, func() (*format.VROOMRequest, error) {
		return format.ReadVROOM(ctx, name, input, c.VROOMOptions)
	})
	if err != nil {
		return nil, err
	}
	warn(request.Problem.Warnings)

	in, threads, vehicles := request.Problem.Instance, min(c.threads, runtime.GOMAXPROCS(0)), 0
	for _, v := range in.Fleet() {
		vehicles += v.Count
	}
	search := vroomTime(in.Customers(), vehicles, c.level, threads)
	if !c.deadline.IsZero() {
		const closing, perStop = 5 * time.Millisecond, 20 * time.Microsecond // to end the run, and to write
		search = time.Until(c.deadline) - closing - time.Duration(len(in.Stops))*perStop
	}
	result, err := actors.Solve(ctx, in, actors.Options{
		Time: max(time.Millisecond, search), Threads: threads, Seed: 1, Start: request.Start,
	})
	if err != nil {
		return nil, err
	}
	warn(result.Warnings)

	var answer bytes.Buffer // an interrupted search is answered all the same
	err = request.Answer(context.WithoutCancel(ctx), &answer, result.Solution)
	return answer.Bytes(), err
}

// vroomTime is how long to search without a limit: less than VROOM takes on such a day.
//
// VROOM runs a number of searches that its level sets, each on one thread. One search takes time that grows with the
// level, with about the square of the jobs, and a little with the first ten vehicles. The constants are estimates.
func vroomTime(jobs, vehicles, level, threads int) time.Duration {
	const (
		unit         = 10 * time.Millisecond // one search of 100 jobs and 10 vehicles, at level 0
		jobPower     = 2.0
		vehiclePower = 0.25
		perLevel     = 0.3                   // units that each level adds
		least        = 10 * time.Millisecond // below this, starting and stopping are most of a run
	)
	level = min(level, topLevel)
	searches := [topLevel + 1]int{4, 8, 12, 16, 24, 32}[level]
	rounds := (searches + threads - 1) / threads
	size := math.Pow(float64(jobs)/100, jobPower) * math.Pow(float64(min(vehicles, jobs, 10))/10, vehiclePower)
	return max(least, time.Duration(float64(rounds)*(1+perLevel*float64(level))*size*float64(unit)))
}
