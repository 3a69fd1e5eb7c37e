package day

import (
	"context"
	_ "embed"
	"sync"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
)

//go:embed brief.yaml
var briefText []byte

var brief = sync.OnceValue(func() *configs.Config {
	config, err := configs.Parse("brief.yaml", briefText)
	if err != nil {
		panic(err) // it is a part of the program
	}
	return config
})

// VROOMSearch returns the options for a search of so long in VROOM's place.
func VROOMSearch(in *vrp.Instance, length time.Duration, threads int, start vrp.Solution) actors.Options {
	const smallDay, briefTime = 60, 100 * time.Millisecond
	o := actors.Options{Time: length, Threads: threads, Seed: 1, Start: start}
	if in.Customers() <= smallDay && length <= briefTime {
		o.Config = brief()
	}
	return o
}

// Insist repeats a search that has no deadline, from its plan, if it has hardly run. A busy machine can keep a process
// waiting for all of some milliseconds.
func Insist(
	ctx context.Context, start vrp.Solution, search func(start vrp.Solution) (actors.Result, error),
) (actors.Result, error) {
	const mostTries = 4
	for tries := 1; ; tries++ {
		result, err := search(start)
		switch {
		case err != nil || ctx.Err() != nil || result.Optimal || result.Faults.Unsearched <= result.Elapsed/2:
			return result, err
		case tries == mostTries:
			result.Warnings = append(result.Warnings, "the machine was too busy for a proper search, so the plan may be poor")
			return result, nil
		}
		start = result.Solution
	}
}
