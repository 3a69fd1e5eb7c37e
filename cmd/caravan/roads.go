package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// noCache is the value of --cache that keeps nothing.
const noCache = "off"

// registerRoads adds the flags that name road servers, and the folder for their tables.
func registerRoads(flags *pflag.FlagSet, o *format.Options) {
	roads := &format.Roads{OSRM: map[string]string{}, Valhalla: map[string]string{}}
	o.Roads = roads
	flags.Func("osrm", "ask the OSRM server at `[PROFILE=]URL` for road times and distances; one for each profile",
		func(text string) error { return addServer(roads, roads.OSRM, text) })
	flags.Func("valhalla", "ask the Valhalla server at `[PROFILE=]URL` for road times and distances",
		func(text string) error { return addServer(roads, roads.Valhalla, text) })
	registerCache(flags, roads)
}

// A discreetError is about a flag whose value must not be repeated, since it may hold a password.
type discreetError struct{ error }

func addServer(roads *format.Roads, urls map[string]string, text string) error {
	profile, url, found := strings.Cut(text, "=")
	if !found || strings.ContainsAny(profile, "/?@") { // a URL may have that sign in its query
		profile, url = "", text
	}
	if urls[profile] = url; text == "" {
		delete(urls, profile)
	}
	if err := roads.Validate(); err != nil {
		return discreetError{err}
	}
	return nil
}

func registerCache(flags *pflag.FlagSet, roads *format.Roads) {
	if folder, err := os.UserCacheDir(); err == nil { // a user without a home has no cache
		roads.Cache = filepath.Join(folder, "caravan")
	}
	flags.Func("cache", "keep what servers answer in `DIR`, or "+noCache+" (default caravan in the user's cache folder)",
		func(folder string) error {
			if roads.Cache = folder; folder == noCache {
				roads.Cache = ""
			}
			return nil
		})
}

// drawRoads returns the problem to write a plan with. If the server fails, that still has straight lines.
func (a *app) drawRoads(
	ctx context.Context, roads *format.Roads, all outputs, problem *format.Problem, s vrp.Solution,
) *format.Problem {
	isMap := func(o output) bool { return o.kind == day.Page || o.kind == format.GeoJSON }
	if a.lines == nil && !slices.ContainsFunc(all, isMap) {
		return problem
	}
	// An interrupted search is drawn all the same, but no plan waits long for a server that hangs.
	patience := 20*time.Second + time.Duration(len(problem.Instance.Stops))*20*time.Millisecond
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	drawn, err := roads.Draw(ctx, problem, s)
	if err != nil {
		a.warnf("the routes are drawn as straight lines, since the roads could not be fetched: %v", err)
	}
	return drawn
}
