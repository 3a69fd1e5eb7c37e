package roads

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads/osrm"
	"github.com/caravan/caravan/solver/format/internal/roads/router"
	"github.com/caravan/caravan/solver/format/internal/roads/valhalla"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// Servers are the road servers, by the profile that each was given for. That is "" for one given without.
type Servers map[string]router.Service

// NewServers takes URLs by profile.
func NewServers(osrmURLs, valhallaURLs map[string]string) (servers Servers, err error) {
	servers = Servers{}
	for _, profile := range slices.Sorted(maps.Keys(osrmURLs)) {
		if servers[profile], err = osrm.New(osrmURLs[profile]); err != nil {
			return nil, source.Errorf("", "--osrm%s: %v", forProfile(profile), err)
		}
	}
	for _, profile := range slices.Sorted(maps.Keys(valhallaURLs)) {
		if servers[profile] != nil {
			return nil, source.Errorf("", "--osrm and --valhalla both give a server%s; leave one out", forProfile(profile))
		}
		if servers[profile], err = valhalla.New(valhallaURLs[profile], profile); err != nil {
			return nil, source.Errorf("", "--valhalla%s: %v", forProfile(profile), err)
		}
	}
	return servers, nil
}

func forProfile(profile string) string {
	if profile == "" {
		return ""
	}
	return " for the profile " + phrase.Quote(profile)
}

// cars are the names of the usual profile: none, VROOM's and openrouteservice's.
var cars = []string{"", "car", "driving-car"}

func unlessCar(profile string) string {
	if slices.Contains(cars, profile) {
		return ""
	}
	return forProfile(profile)
}

// For returns a profile's server, or nil. The name only picks among servers and costings, and goes into no request.
func (s Servers) For(profile string) router.Service {
	names := []string{profile}
	if slices.Contains(cars, profile) {
		names = append(names, cars...)
	}
	for _, name := range names {
		if s[name] != nil {
			return s[name]
		}
	}
	if general, ok := s[""].(*valhalla.Client); ok && valhalla.Costing(profile) != "" {
		return general.With(valhalla.Costing(profile))
	}
	return nil
}

// failure wraps a server's error, unless it only follows from the end of the context.
func failure(ctx context.Context, profile string, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return fmt.Errorf("%w%s: %w", problem.ErrRouting, forProfile(profile), err)
}
