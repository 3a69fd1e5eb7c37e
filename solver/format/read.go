package format

import (
	"cmp"
	"context"
	"io"
	"io/fs"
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
// If the content or an option is at fault, the error is an [*InputError]. A road server's wraps [ErrRouting].
func Read(ctx context.Context, name string, r io.Reader, opts Options) (result *Problem, err error) {
	in := newInspector(opts.Inspection)
	defer func() { in.report(name, opts, result, err) }()
	if err := opts.validate(); err != nil {
		return nil, err
	}
	p, err := read(ctx, name, r, opts, in)
	if err != nil {
		return nil, public(err)
	}
	return newProblem(p), nil
}

func read(ctx context.Context, name string, r io.Reader, opts Options, in *inspector) (*problem.Problem, error) {
	src, err := source.New(ctx, name, r)
	if err != nil {
		return nil, err
	}
	src.LimitStops(opts.MaxStops)
	tables := opts.forTables()
	in.watch(src, &tables)
	if tables.Fleet, err = readFleet(ctx, opts.Files, opts.Fleet, tables, in); err != nil {
		in.glance(src, opts, tables)
		return nil, err
	}
	tellOfAddresses := opts.Geocoder.attach(ctx, src, opts, &tables)
	p := readProblem(src, opts, tables)
	if err := src.Err(); err != nil {
		return nil, err
	} else if opts.Depot != "" && p.Mapping == nil {
		return nil, source.Errorf(name, "this file names its own depot; --depot is for a table of stops")
	}
	tellOfAddresses(p)
	p.Name = cmp.Or(p.Name, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	p.Warnings = append(src.AllWarnings(), p.Warnings...)
	if err := addFleet(p, name, tables.Fleet); err != nil {
		return nil, err
	}
	for _, fault := range tables.Choices.Unmet() {
		src.Failf(0, "%s", fault)
	}
	if err := src.Err(); err != nil {
		return nil, err
	}
	if err := p.SettleLocks(); err != nil {
		return nil, err
	}
	if opts.apply(p); p.Instance.Capacity > 0 && p.Instance.LoadKinds() > 1 {
		return nil, source.Errorf(name, "one capacity cannot limit the loads %s; give a limit for each with --fleet, "+
			"or rename those that are not to be used", phrase.QuoteAll(p.Instance.Loads))
	}
	p.WarnOfLikeSkills()
	travel := roads.Options{
		Speed: opts.Speed, Durations: opts.Durations, Distances: opts.Distances,
		Profiles: opts.Profiles.byName(), Files: opts.Files,
	}
	if err := opts.roads().addTo(&travel); err != nil {
		return nil, err
	}
	if err := roads.SetTravel(ctx, p, name, travel); err != nil {
		return nil, err
	}
	if err := p.Validate(name); err != nil {
		return nil, err
	}
	p.PriceFairness()
	warnOfUnused(p, opts)
	return p, nil
}

func (o Options) forTables() sheet.Options {
	return sheet.Options{
		ByID:     o.Durations != "" || o.Distances != "" || o.Profiles != nil,
		Capacity: o.Capacity > 0, Depot: o.Depot, Choices: o.Mapping.choices(),
	}
}

// readFleet returns nil if there is no path.
func readFleet(ctx context.Context, files fs.FS, path string, opts sheet.Options, in *inspector) (*sheet.Fleet, error) {
	if path == "" {
		return nil, nil
	}
	return source.WithFile(files, path, func(r io.Reader) (*sheet.Fleet, error) {
		src, err := source.New(ctx, path, r)
		if err != nil {
			return nil, err
		}
		in.watch(src, &opts)
		fleet := sheet.ReadFleet(src, opts)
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

// isTable reports whether no reader but that of tables would be picked for a file.
func isTable(head []byte) bool {
	return !source.JSONSign.Match(head) && !vrplib.Sign.Match(head) && !vrplib.SolomonSign.Match(head) &&
		!vrplib.LiLimSign.Match(head)
}

// readProblem picks the reader. What it returns means nothing if the source has failed.
func readProblem(src *source.Source, opts Options, tables sheet.Options) *problem.Problem {
	switch head := src.Head(); {
	case source.JSONSign.Match(head):
		return readJSON(src, opts)
	case vrplib.Sign.Match(head):
		return vrplib.Read(src)
	case vrplib.SolomonSign.Match(head):
		return vrplib.ReadSolomon(src)
	case vrplib.LiLimSign.Match(head):
		return vrplib.ReadLiLim(src)
	default:
		tables.LikePlan = vrplib.SolSign.Match(head)
		return sheet.ReadStops(src, tables)
	}
}
