package format

import (
	"cmp"
	"context"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/roads"
	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vrplib"
	"github.com/caravan/caravan/solver/vrp"
)

// Options add to what a file says, or overrule it. The zero value leaves the file as it is.
type Options struct {
	// Rounding, if set, replaces the file's: nearest for a VRPLIB CVRP file with EUC_2D, and otherwise exact.
	Rounding *vrp.Rounding
	// Objective, if set, replaces the file's, which unless it names one is [vrp.Cost] if it states a cost or a prize,
	// and otherwise [vrp.Fleet].
	Objective *vrp.Objective
	// Vehicles, if not zero, is the size of the fleet.
	Vehicles int
	// Capacity, if not zero, is the most that a vehicle carries.
	Capacity float64
	// Speed, if not zero, is in kilometres (or units of x and y) an hour. For latitude and longitude it defaults to 40.
	Speed float64
	// Durations and Distances are the paths of tables that give travel between stops, by id. Durations are in the
	// unit of the stops' times: minutes, beside clock times.
	Durations, Distances string
	// OSRM is the URL of an OSRM server to ask for road times and distances. Without it, no server is contacted.
	OSRM string
}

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
	p := readProblem(src, opts)
	if err := src.Err(); err != nil {
		return nil, err
	}
	p.Name = cmp.Or(p.Name, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	p.Warnings = src.AllWarnings()
	opts.apply(p)
	travel := roads.Options{Speed: opts.Speed, Durations: opts.Durations, Distances: opts.Distances, OSRM: opts.OSRM}
	if err := roads.SetTravel(ctx, p, name, travel); err != nil {
		return nil, err
	}
	if err := p.Instance.Validate(); err != nil {
		return nil, source.Errorf(name, "%v", err)
	}
	warnOfUnused(p, opts)
	return p, nil
}

// readProblem picks the reader. What it returns means nothing if the source has failed.
func readProblem(src *source.Source, opts Options) *problem.Problem {
	switch head := src.Head(); {
	case source.JSONSign.Match(head):
		return readJSON(src, opts)
	case vrplib.Sign.Match(head):
		return vrplib.Read(src)
	case vrplib.SolomonSign.Match(head):
		return vrplib.ReadSolomon(src)
	default:
		return sheet.ReadStops(src, sheet.Options{
			ByID: opts.Durations != "" || opts.Distances != "", LikePlan: vrplib.SolSign.Match(head),
		})
	}
}

func (o Options) validate() error {
	switch {
	case o.Vehicles < 0:
		return inputErrorf("", "--vehicles is %d; it must be 1 or more", o.Vehicles)
	case !(o.Capacity >= 0) || math.IsInf(o.Capacity, 1):
		return inputErrorf("", "--capacity is %g; it must be a finite number above 0", o.Capacity)
	case !(o.Speed >= 0) || math.IsInf(o.Speed, 1):
		return inputErrorf("", "--speed is %g; it must be a finite number above 0", o.Speed)
	case o.OSRM != "" && (o.Durations != "" || o.Distances != "" || o.Speed != 0):
		return inputErrorf("", "--osrm gives all travel; leave out --durations, --distances and --speed")
	case o.Durations != "" && o.Speed != 0:
		return inputErrorf("", "--durations and --speed both give travel times; leave one out")
	}
	return nil
}

func (o Options) apply(p *problem.Problem) {
	in := p.Instance
	if o.Rounding != nil {
		in.Rounding = *o.Rounding
	}
	if o.Objective != nil {
		in.Objective = *o.Objective
	} else if !p.ObjectiveGiven && in.Objective == vrp.Fleet && in.Priced() {
		in.Objective = vrp.Cost
	}
	if len(in.Types) == 0 {
		in.Vehicles, in.Capacity = cmp.Or(o.Vehicles, in.Vehicles), cmp.Or(o.Capacity, in.Capacity)
		return
	}
	if o.Vehicles > 0 {
		p.Warn("the fleet says how many vehicles there are, so --vehicles is not used")
	}
	if o.Capacity > 0 {
		p.Warn("the fleet says what each vehicle carries, so --capacity is not used")
	}
}

// warnOfUnused warns of a setting that lacks what it would act on.
func warnOfUnused(p *problem.Problem, opts Options) {
	in, demand := p.Instance, 0.0
	for _, stop := range in.Stops {
		demand += stop.Demand
	}
	if demand > 0 && in.Capacity == 0 && len(in.Types) == 0 {
		p.Warn("no capacity is given, so a vehicle carries any load; set one with --capacity")
	}
	if demand == 0 && opts.Capacity > 0 && len(in.Types) == 0 && in.Customers() > 0 {
		p.Warn("no stop has a demand, so --capacity limits nothing")
	}
	if in.Distances != nil && in.Rounding != vrp.Exact {
		in.Rounding = vrp.Exact
		p.Warn("rounding applies only to straight lines, so the distances are used as given")
	}
}
