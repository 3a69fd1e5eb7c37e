package roads

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads/osrm"
	"github.com/caravan/caravan/solver/format/internal/roads/router"
	"github.com/caravan/caravan/solver/vrp"
)

// A Survey fetches the tables of one day.
type Survey struct {
	Servers Servers
	Cache   string
	// Notes and Warnings are for the problem.
	Notes, Warnings []string

	done []surveyed
}

type surveyed struct {
	profile, key string
	fromDepot    []float64 // seconds
}

// Table fetches a profile's travel. The profile has a server. The error wraps [problem.ErrRouting].
func (s *Survey) Table(
	ctx context.Context, profile string, stops []vrp.Stop, name func(int) string,
) (problem.RoadTable, error) {
	service := s.Servers.For(profile)
	table, err := router.Day{Service: service, Stops: stops, Name: name}.Measure(ctx, s.Cache)
	if err != nil {
		return problem.RoadTable{}, failure(ctx, profile, err)
	}
	s.Notes = append(s.Notes, fmt.Sprintf("travel%s is by road, from %s", unlessCar(profile), service))
	s.Notes, s.Warnings = append(s.Notes, table.Notes...), append(s.Warnings, table.Warnings...)
	if _, isOSRM := service.(*osrm.Client); isOSRM {
		s.compare(surveyed{profile, service.Key(), slices.Clone(table.Seconds[0])})
	}
	return table.RoadTable, nil
}

// compare warns of two URLs that were meant to give different times, and do not.
func (s *Survey) compare(next surveyed) {
	for _, other := range s.done {
		if other.key != next.key && slices.Max(next.fromDepot) > 0 && slices.Equal(other.fromDepot, next.fromDepot) {
			names := phrase.QuoteAll([]string{cmp.Or(other.profile, "car"), cmp.Or(next.profile, "car")})
			s.Warnings = append(s.Warnings, "the profiles "+names+" get the same times; OSRM ignores the profile in a "+
				"URL, so each needs a server of its own")
			break
		}
	}
	s.done = append(s.done, next)
}
