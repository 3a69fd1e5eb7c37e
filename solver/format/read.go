package format

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads"
	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vrplib"
)

// ReadFile is [Read] for a path.
func ReadFile(ctx context.Context, path string, opts Options) (*Problem, error) {
	return withFile(path, func(r io.Reader) (*Problem, error) { return Read(ctx, path, r, opts) })
}

// Read reads a day's stops in any format, and returns a problem whose instance is valid. The name is for messages.
// If the content or an option is at fault, the error is an [*InputError].
func Read(ctx context.Context, name string, r io.Reader, opts Options) (*Problem, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	p, err := read(ctx, name, r, opts)
	if err != nil {
		return nil, public(err)
	}
	return newProblem(p), nil
}

func read(ctx context.Context, name string, r io.Reader, opts Options) (*problem.Problem, error) {
	src, err := source.New(ctx, name, r)
	if err != nil {
		return nil, err
	}
	fleet, err := readFleet(ctx, opts.Fleet)
	if err != nil {
		return nil, err
	}
	p := readProblem(src, opts, fleet)
	if err := src.Err(); err != nil {
		return nil, err
	}
	p.Name = cmp.Or(p.Name, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	p.Warnings = append(src.AllWarnings(), p.Warnings...)
	if err := addFleet(p, name, fleet); err != nil {
		return nil, err
	}
	if opts.apply(p); p.Instance.Capacity > 0 && p.Instance.LoadKinds() > 1 {
		return nil, source.Errorf(name, "one capacity cannot limit the loads %s; give a limit for each with --fleet, "+
			"or rename those that are not to be used", phrase.QuoteAll(p.Instance.Loads))
	}
	travel := roads.Options{
		Speed: opts.Speed, Durations: opts.Durations, Distances: opts.Distances, OSRM: opts.OSRM,
		Profiles: opts.Profiles.byName(),
	}
	if err := roads.SetTravel(ctx, p, name, travel); err != nil {
		return nil, err
	}
	if err := p.Instance.Validate(); err != nil {
		return nil, source.Errorf(name, "%v", err)
	}
	warnOfUnused(p, opts)
	return p, nil
}

// readFleet returns nil if there is no path.
func readFleet(ctx context.Context, path string) (*sheet.Fleet, error) {
	if path == "" {
		return nil, nil
	}
	return source.WithFile(path, func(r io.Reader) (*sheet.Fleet, error) {
		src, err := source.New(ctx, path, r)
		if err != nil {
			return nil, err
		}
		fleet := sheet.ReadFleet(src)
		return fleet, src.Err()
	})
}

func addFleet(p *problem.Problem, name string, fleet *sheet.Fleet) error {
	switch {
	case fleet == nil:
		return nil
	case p.InSeconds:
		return source.Errorf(name, "VROOM's input lists its own vehicles; leave out --fleet")
	}
	return fleet.AddTo(p)
}

// readProblem picks the reader. What it returns means nothing if the source has failed.
func readProblem(src *source.Source, opts Options, fleet *sheet.Fleet) *problem.Problem {
	switch head := src.Head(); {
	case source.JSONSign.Match(head):
		return readJSON(src, opts)
	case vrplib.Sign.Match(head):
		return vrplib.Read(src)
	case vrplib.SolomonSign.Match(head):
		return vrplib.ReadSolomon(src)
	case vrplib.LiLimSign.Match(head):
		vrplib.RefuseLiLim(src)
		return nil
	default:
		return sheet.ReadStops(src, sheet.Options{
			ByID:     opts.Durations != "" || opts.Distances != "" || opts.Profiles != nil,
			LikePlan: vrplib.SolSign.Match(head), Fleet: fleet,
		})
	}
}
