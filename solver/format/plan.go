package format

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A Plan is a plan read back from a file, and matched by id to a problem that may have changed since.
type Plan struct {
	// Warnings says where the file could be read in two ways, and which was taken.
	Warnings []string

	problem  *Problem
	file     string
	draft    *draft
	solution vrp.Solution // a route for each of the draft's, without unknown stops
}

// ReadPlanFile is [ReadPlan] for a path.
func ReadPlanFile(ctx context.Context, path string, p *Problem) (*Plan, error) {
	return withFile(path, func(r io.Reader) (*Plan, error) { return ReadPlan(ctx, path, r, p) })
}

// ReadPlan reads a plan of any [Kind], or one in SINTEF's format, told apart by content. A plan that breaks rules or
// names unknown stops is no error; a file that cannot be understood is an [*InputError].
func ReadPlan(ctx context.Context, name string, r io.Reader, p *Problem) (*Plan, error) {
	src, err := newSource(ctx, name, r)
	if err != nil {
		return nil, err
	}
	d := readDraft(src, p)
	if err := src.err(); err != nil {
		return nil, err
	}
	plan := &Plan{Warnings: src.allWarnings(), problem: p, file: name, draft: d}
	plan.match()
	return plan, nil
}

func readDraft(src *source, p *Problem) *draft {
	switch head := src.Head(); {
	case jsonSign.Match(head):
		return readJSONPlan(src)
	case src.stopOn(src.Limit(maxListFile)):
		return nil
	case solSign.Match(head) && !sheetSign.Match(head):
		return readSol(src, p)
	default:
		return readSheet(src, p)
	}
}

// planTooLong ends the reading of a plan with more entries than any route sheet has: a stop and two depot rows a route.
func (s *source) planTooLong(line, entries int) bool {
	if entries > 3*vrp.MaxStops {
		s.stop(line, "the plan is longer than any for the limit of %d stops", vrp.MaxStops)
	}
	return s.ended
}

func (pl *Plan) match() {
	stops := pl.problem.stopsByID()
	pl.solution.Routes = make([][]int, len(pl.draft.routes))
	for r, route := range pl.draft.routes {
		for i := range route.stops {
			entry := &route.stops[i]
			if entry.stop = stops[entry.id]; entry.stop > 0 {
				pl.solution.Routes[r] = append(pl.solution.Routes[r], entry.stop)
			}
		}
	}
}

// Check scores the plan from scratch. It words every rule that the plan breaks, every id that is no customer and every
// stop that is on no route, so a plan without faults serves everyone.
func (pl *Plan) Check() (score vrp.Score, faults []string) {
	p := pl.problem
	score, violations := vrp.Check(p.Instance, pl.solution)
	for _, route := range pl.draft.routes {
		for _, entry := range route.stops {
			if entry.stop == 0 {
				fault := fmt.Sprintf("route %s visits %s, which is not a customer", route.label(), quote(entry.id))
				faults = append(faults, locate(pl.file, entry.line, fault))
			}
		}
	}
	lines := pl.lines()
	for _, v := range violations {
		if v.Route < 0 {
			faults = append(faults, locate(pl.file, 0, p.Describe(v)))
		} else {
			line := lines[[2]int{v.Route, v.Stop}]
			faults = append(faults, locate(pl.file, line, p.describe(v, pl.draft.routes[v.Route].label())))
		}
	}
	for _, omission := range p.Instance.Explain(pl.solution) {
		fault := quote(p.id(omission.Stop)) + " is on no route"
		if omission.Cause.Proved() {
			fault += ": " + p.reason(omission)
		}
		faults = append(faults, locate(pl.file, 0, fault))
	}
	return score, faults
}

// lines returns the last line of each stop on each route. The depot's is that of the route's last stop.
func (pl *Plan) lines() map[[2]int]int {
	lines := map[[2]int]int{}
	for r, route := range pl.draft.routes {
		for _, entry := range route.stops {
			lines[[2]int{r, entry.stop}], lines[[2]int{r, 0}] = entry.line, entry.line
		}
	}
	return lines
}

// Start returns the plan as the start of a search, without unknown or repeated stops, and says how the problem differs
// from the one that was planned. The solution may be late, overloaded or incomplete: it is for the solver to repair.
func (pl *Plan) Start() (s vrp.Solution, changes []string) {
	p := pl.problem
	var gone, repeated, changed []string
	placed := make([]bool, len(p.Instance.Stops))
	for _, route := range pl.draft.routes {
		var kept []int
		for _, entry := range route.stops {
			switch {
			case entry.stop == 0:
				gone = append(gone, entry.id)
			case placed[entry.stop]:
				repeated = append(repeated, entry.id)
			default:
				placed[entry.stop], kept = true, append(kept, entry.stop)
				if !p.agrees(entry.stop, entry.facts) {
					changed = append(changed, entry.id)
				}
			}
		}
		if len(kept) > 0 {
			s.Routes = append(s.Routes, kept)
		}
	}
	added, waiting := pl.missing(s)
	return s, slices.Concat(
		remark(gone, "no longer among the stops, so dropped"),
		remark(repeated, "visited again, so kept only the first time"),
		remark(changed, "changed since the plan was made"),
		remark(added, "new to the plan"),
		remark(waiting, "unserved in the plan, so tried again"),
	)
}

// missing returns the ids of the stops that are on no route: those unknown to the plan, and those it had left out.
func (pl *Plan) missing(s vrp.Solution) (added, waiting []string) {
	leftOut := setOf(pl.draft.unserved...)
	for _, stop := range pl.problem.Instance.Unserved(s) {
		if id := pl.problem.id(stop); leftOut[id] {
			waiting = append(waiting, id)
		} else {
			added = append(added, id)
		}
	}
	return added, waiting
}

// remark says something of some stops, or nothing if there are none.
func remark(ids []string, what string) []string {
	if len(ids) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s %s: %s", count(len(ids), "stop"), what, quoteAll(ids))}
}
