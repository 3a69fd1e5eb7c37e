package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// spread words the least and the most of each share that the prices even out.
func spread(p *format.Problem, prices vrp.Fairness, timetables []vrp.Timetable) string {
	var parts []string
	ties := p.Instance.Ties()
	for _, s := range day.Shares {
		if *s.Price(&prices) == 0 || len(timetables) == 0 {
			continue
		}
		amounts := make([]float64, len(timetables))
		for i := range timetables {
			amounts[i] = s.Of(p.Instance, ties, &timetables[i])
		}
		word := amount
		if s.Name == "duty" {
			word = func(duty float64) string { return report.Span(p, duty) }
		}
		parts = append(parts, fmt.Sprintf("%s from %s to %s", s.Name, word(slices.Min(amounts)), word(slices.Max(amounts))))
	}
	return strings.Join(parts, ", ")
}

// comparisonShare is the part of a run's limits that the search without fairness gets, as one over this.
const comparisonShare = 5

// splitForComparison takes the time of the second search off that of the first.
func splitForComparison(first *actors.Options) (second actors.Options) {
	shorter := func(limit int64) int64 { return (limit + comparisonShare - 1) / comparisonShare }
	second = actors.Options{
		Time: time.Duration(shorter(int64(first.Time))), Stall: time.Duration(shorter(int64(first.Stall))),
		Iterations: shorter(first.Iterations),
		Threads:    first.Threads, Seed: first.Seed, Config: first.Config, Warn: first.Warn,
	}
	first.Time -= second.Time
	return second
}

// priceOfFairness searches on from a fair plan without the prices that made it so, and words what that saves.
func priceOfFairness(ctx context.Context, p *format.Problem, fair vrp.Solution, o actors.Options) (string, error) {
	in := *p.Instance
	in.Fairness, o.Start = vrp.Fairness{}, fair
	select {
	case <-ctx.Done():
		return "What fairness cost is not known: there was no second search.", nil
	default:
	}
	result, err := actors.Solve(ctx, &in, o)
	if err != nil {
		return "", fmt.Errorf("the second search, for what fairness cost: %w", err)
	}
	before, _ := vrp.Check(&in, fair)
	after, search := result.Score, fmt.Sprintf("a short second search without it (%.1f s)", result.Elapsed.Seconds())
	servesAlike := after.Unserved == before.Unserved && after.Priority == before.Priority
	if vrp.Cost.Compare(after, before) >= 0 || servesAlike && amount(before.Cost) == amount(after.Cost) {
		return sentence("fairness cost nothing, as far as " + search + " could tell"), nil
	}
	unfair := *p
	unfair.Instance = &in
	charged := newCharges(&unfair, result.Solution)
	found := charged.totals(after)
	if shares := spread(p, p.Instance.Fairness, charged.timetables); shares != "" {
		found += ", with " + shares
	}
	if !servesAlike {
		return sentence(search + " served more: " + found), nil
	}
	price := fmt.Sprintf("%.2f", before.Cost-after.Cost)
	if after.Cost > 0 {
		price += fmt.Sprintf(" (%.1f%%)", 100*(before.Cost/after.Cost-1))
	}
	return sentence(fmt.Sprintf("fairness cost about %s: %s found %s", price, search, found)), nil
}
