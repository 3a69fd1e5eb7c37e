package format

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/jsonplan"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vrplib"
	"github.com/caravan/caravan/solver/vrp"
)

// A Plan is a plan read back from a file, and matched by id to a problem that may have changed since.
type Plan struct {
	// Warnings says where the file could be read in two ways, and which was taken.
	Warnings []string

	problem  *Problem
	file     string
	draft    *problem.Draft
	solution vrp.Solution // a route for each of the draft's, without unknown stops
	vehicles []string     // the name of each route's
}

// ReadPlanFile is [ReadPlan] for a path.
func ReadPlanFile(ctx context.Context, path string, p *Problem) (*Plan, error) {
	return withFile(path, func(r io.Reader) (*Plan, error) { return ReadPlan(ctx, path, r, p) })
}

// ReadPlan reads a plan of any [Kind], or one in SINTEF's format, told apart by content. A plan that breaks rules or
// names unknown stops is no error; a file that cannot be understood is an [*InputError].
func ReadPlan(ctx context.Context, name string, r io.Reader, p *Problem) (*Plan, error) {
	src, err := source.New(ctx, name, r)
	if err != nil {
		return nil, public(err)
	}
	d := readDraft(src, p.inner())
	if err := src.Err(); err != nil {
		return nil, public(err)
	}
	plan := &Plan{Warnings: src.AllWarnings(), problem: p, file: name, draft: d}
	plan.match()
	return plan, nil
}

func readDraft(src *source.Source, p *problem.Problem) *problem.Draft {
	switch head := src.Head(); {
	case source.JSONSign.Match(head):
		return jsonplan.Read(src)
	case src.StopOn(src.Limit(source.MaxListFile)):
		return nil
	case vrplib.SolSign.Match(head) && !sheet.PlanSign.Match(head):
		return vrplib.ReadSol(src, p)
	default:
		return sheet.ReadPlan(src, p)
	}
}

func (pl *Plan) match() {
	p := pl.problem.inner()
	stops := p.StopsByID()
	pl.solution.Routes = make([][]int, len(pl.draft.Routes))
	if len(p.Instance.Types) > 0 {
		pl.solution.Types = pl.draft.Types(p)
	}
	for r, route := range pl.draft.Routes {
		for i := range route.Stops {
			entry := &route.Stops[i]
			stop, found := stops[entry.ID]
			entry.Reload = found && p.MayReload(pl.solution.Type(r), stop)
			if entry.Reload || !p.Instance.IsDepot(stop) {
				entry.Stop, pl.solution.Routes[r] = stop, append(pl.solution.Routes[r], stop)
			}
		}
	}
	pl.nameVehicles()
}

// Check scores the plan from scratch. It words every rule that the plan breaks, every id that is no customer and every
// stop without a prize that is on no route.
func (pl *Plan) Check() (score vrp.Score, faults []string) {
	p := pl.problem.inner()
	score, violations := vrp.Check(p.Instance, pl.solution)
	faults = pl.Strangers()
	lines := pl.lines()
	for _, v := range violations {
		line := cmp.Or(lines[[2]int{v.Route, v.Stop}], lines[[2]int{v.Route, 0}])
		faults = append(faults, phrase.Locate(pl.file, line, pl.describe(v)))
	}
	return score, append(faults, pl.omissions()...)
}

// Strangers words those of the plan's faults that are ids which the day lacks.
func (pl *Plan) Strangers() (faults []string) {
	p := pl.problem.inner()
	stranger := "not a customer"
	if p.HasReloads() {
		stranger = "neither a customer nor a depot at which its vehicle reloads"
	}
	for _, route := range pl.draft.Routes {
		for _, entry := range route.Stops {
			if !entry.Known() {
				fault := fmt.Sprintf("route %s visits %s, which is %s", route.Label(), phrase.Quote(entry.ID), stranger)
				faults = append(faults, phrase.Locate(pl.file, entry.Line, fault))
			}
		}
	}
	return faults
}

func (pl *Plan) describe(v vrp.Violation) string {
	switch p := pl.problem.inner(); {
	case v.Route < 0:
		return p.Describe(v)
	case v.Rule == vrp.UnknownType:
		return unknownVehicle(pl.draft.Routes[v.Route])
	default:
		return p.DescribeOn(v, pl.draft.Routes[v.Route].Label(), pl.vehicles[v.Route])
	}
}

// omissions words each required stop that is on no route. Those of a route without a vehicle have had their fault.
func (pl *Plan) omissions() (faults []string) {
	p := pl.problem.inner()
	ties := p.Instance.Ties()
	for _, omission := range p.Instance.Explain(pl.solution) {
		var group []int
		if ties != nil {
			group = ties[omission.Stop].Group
		}
		if p.Instance.Stops[omission.Stop].Optional() || group != nil && group[0] != omission.Stop {
			continue
		}
		fault := phrase.Quote(p.ID(omission.Stop)) + " is on no route"
		if group != nil {
			fault = "no stop of the group " + phrase.QuoteAll(p.IDs(group)) + " is on a route"
		} else if omission.Cause.Proved() {
			fault += ": " + p.Reason(omission)
		}
		faults = append(faults, phrase.Locate(pl.file, 0, fault))
	}
	return faults
}

// lines returns the last line of each stop on each route. The depot's is that of the route's last stop.
func (pl *Plan) lines() map[[2]int]int {
	lines := map[[2]int]int{}
	for r, route := range pl.draft.Routes {
		for _, entry := range route.Stops {
			lines[[2]int{r, entry.Stop}], lines[[2]int{r, 0}] = entry.Line, entry.Line
		}
	}
	return lines
}

// Start returns the plan as the start of a search, without unknown or repeated stops, and says how the problem differs
// from the one that was planned. The solution may be late, overloaded or incomplete: it is for the solver to repair.
func (pl *Plan) Start() (s vrp.Solution, changes []string) {
	p := pl.problem.inner()
	var gone, repeated, changed []string
	placed, ties := make([]bool, len(p.Instance.Stops)), p.Instance.Ties()
	s.Types = slices.Clone(pl.solution.Types)
	for _, route := range pl.draft.Routes {
		var kept []int
		for _, entry := range route.Stops {
			switch {
			case entry.Reload:
				kept = append(kept, entry.Stop)
			case entry.Stop == 0:
				gone = append(gone, entry.ID)
			case placed[entry.Stop]:
				repeated = append(repeated, entry.ID)
			default:
				placed[entry.Stop], kept = true, append(kept, entry.Stop)
				if !p.Agrees(entry.Stop, entry.Facts) || !p.SameShipment(ties, entry.Stop, entry.Facts) {
					changed = append(changed, entry.ID)
				}
			}
		}
		s.Routes = append(s.Routes, p.WithoutIdleReloads(-1, kept))
	}
	added, waiting := pl.missing(s)
	moved := findVehicles(p, &s, pl.draft.Routes)
	for r, route := range s.Routes {
		s.Routes[r] = p.WithoutIdleReloads(s.Type(r), route)
	}
	if s = s.Compact(); len(s.Routes) == 0 {
		s = vrp.Solution{}
	}
	return s, slices.Concat(
		moved,
		phrase.Remark(gone, "no longer among the stops, so dropped"),
		phrase.Remark(repeated, "visited again, so kept only the first time"),
		phrase.Remark(changed, "changed since the plan was made"),
		phrase.Remark(added, "new to the plan"),
		phrase.Remark(waiting, "unserved in the plan, so tried again"),
	)
}

// missing returns the ids of the stops that are on no route: those unknown to the plan, and those it had left out.
func (pl *Plan) missing(s vrp.Solution) (added, waiting []string) {
	leftOut := phrase.SetOf(pl.draft.Unserved...)
	p := pl.problem.inner()
	for _, stop := range p.Instance.Unserved(s) {
		if id := p.ID(stop); leftOut[id] {
			waiting = append(waiting, id)
		} else {
			added = append(added, id)
		}
	}
	return added, waiting
}
