package main

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// progress returns what shows a run's progress: on a terminal one line that changes, and elsewhere a line for the
// best plan, at most once a second. The length of the run is zero if no clock ends it.
func (a *app) progress(problem *format.Problem, length time.Duration) func(actors.Progress) {
	if a.lines != nil {
		return a.lines.progress(problem.Instance)
	}
	if a.quiet {
		return nil
	}
	if a.log.isTerminal() {
		return func(p actors.Progress) {
			a.log.setStatus(bar(p.Share) + " " + timeLeft(p, length) + standing(p, problem))
		}
	}
	var shown vrp.Score
	var next time.Time
	return func(p actors.Progress) {
		if now := time.Now(); p.Actor != "" && p.Best != shown && !now.Before(next) {
			shown, next = p.Best, now.Add(time.Second)
			a.log.printf("%.1f s%s\n", p.Elapsed.Seconds(), standing(p, problem))
		}
	}
}

func bar(share float64) string {
	const width = 8
	done := int(math.Round(width * min(max(share, 0), 1)))
	return strings.Repeat("█", done) + strings.Repeat("░", width-done)
}

func timeLeft(p actors.Progress, length time.Duration) string {
	if length == 0 {
		return fmt.Sprintf("%v so far", p.Elapsed.Round(time.Second))
	}
	return fmt.Sprintf("%v left", max(0, length-p.Elapsed).Round(time.Second))
}

func standing(p actors.Progress, problem *format.Problem) string {
	phase := ""
	if p.Phase > 0 {
		phase = fmt.Sprint(", phase ", p.Phase)
	}
	if p.Actor == "" {
		return phase + ": no plan yet"
	}
	return fmt.Sprintf("%s: %s (%s)", phase, totals(p.Best, problem), p.Actor)
}
