package main

import (
	"bytes"
	"context"
	"io"
	"runtime"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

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
	if warn(request.Problem.Warnings); c.PlanMode {
		return judgeSteps(ctx, request)
	}

	result, err := c.search(ctx, request)
	if err != nil {
		return nil, err
	}
	warn(result.Warnings)

	var answer bytes.Buffer // an interrupted search is answered all the same
	err = request.Answer(context.WithoutCancel(ctx), &answer, result.Solution)
	return answer.Bytes(), err
}

func (c vroomCall) search(ctx context.Context, request *format.VROOMRequest) (actors.Result, error) {
	in, threads := request.Problem.Instance, min(c.threads, runtime.GOMAXPROCS(0))
	if !c.deadline.IsZero() {
		length := day.SearchWithin(time.Until(c.deadline), in)
		return actors.Solve(ctx, in, day.VROOMSearch(in, length, threads, request.Start))
	}
	return day.Insist(ctx, request.Start, func(start vrp.Solution) (actors.Result, error) {
		return actors.Solve(ctx, in, day.VROOMSearch(in, day.VROOMTime(in, c.level, threads), threads, start))
	})
}

func judgeSteps(ctx context.Context, request *format.VROOMRequest) ([]byte, error) {
	answer, err := interruptibly(ctx, func() (*bytes.Buffer, error) {
		var answer bytes.Buffer
		return &answer, request.Judge(ctx, &answer)
	})
	if err != nil {
		return nil, err
	}
	return answer.Bytes(), nil
}
