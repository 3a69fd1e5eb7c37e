package format

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

func (r *Replan) warn(line int, warning string) {
	r.Warnings = append(r.Warnings, phrase.Locate(r.plan.file, line, warning))
}

func (r *Replan) warnOfRoute(route int, predicate string) {
	draft := r.plan.draft.Routes[route]
	r.warn(draft.Stops[0].Line, fmt.Sprintf("route %s %s", draft.Label(), predicate))
}

// warnOfPast tells where the past is not as the day's file would have it.
func (r *Replan) warnOfPast(driven []vrp.Timetable) {
	p := r.plan.problem.inner()
	var outside, gone []string
	for _, v := range r.again.Vehicles {
		for at, kept := 1, 0; kept < v.Kept; at++ {
			if visit := driven[v.Route].Visits[at]; !visit.Reload {
				if kept++; !within(visit.Start, p.Instance.Stops[visit.Stop].WindowAt(visit.Start)) {
					outside = append(outside, p.ID(visit.Stop))
				}
			}
		}
	}
	dawn := p.WorkingHours().Open
	for _, route := range r.plan.draft.Routes {
		for _, entry := range route.Stops {
			if f := entry.Facts; !entry.Known() && f != nil && f.Start != nil && f.Start.Span(dawn).Close < r.now {
				gone = append(gone, entry.ID)
			}
		}
	}
	for _, warning := range slices.Concat(
		phrase.Remark(outside, "kept at a time that is outside the window, since the vehicle has already left for there"),
		phrase.Remark(gone, "done but no longer in the file, so a vehicle may be taken to be elsewhere than it is"),
	) {
		r.warn(0, warning)
	}
}

// notes says what was kept, and what has changed.
func (r *Replan) notes(s vrp.Solution) []string {
	p := r.plan.problem.inner()
	var kept, aboard int
	for _, v := range r.again.Vehicles {
		kept, aboard = kept+v.Kept, aboard+v.Aboard
	}
	notes := []string{fmt.Sprintf(
		"planned again at %s: %s done or begun, and %d more kept on the vehicle that has the goods",
		p.FormatTime(r.now), phrase.Count(kept, "stop"), aboard)}
	if in := p.Instance; len(in.Shipments) == 0 && !slices.ContainsFunc(in.Stops, vrp.Stop.Brings) {
		notes = append(notes, "no stop has an amount to deliver, so no goods tie a stop to its vehicle")
	}
	for _, route := range r.broken {
		notes = append(notes, r.breakdown(route))
	}
	for _, t := range r.again.Grounded {
		vehicle := "vehicle"
		if len(p.Instance.Types) > 0 {
			vehicle = phrase.Quote(p.TypeID(t))
		}
		notes = append(notes,
			fmt.Sprintf("no idle %s can leave any more: its hours, or those of a break, have passed", vehicle))
	}
	if handed := r.handedOver(s); handed != nil {
		return append(notes, phrase.Remark(handed, "changed vehicle")...)
	}
	return append(notes, "no stop changed vehicle")
}

func (r *Replan) breakdown(route int) string {
	note := fmt.Sprintf("the vehicle %s has broken down", phrase.Quote(r.names[route]))
	t := slices.IndexFunc(r.again.Vehicles, func(v vrp.Standing) bool { return v.Route == route })
	if t < 0 {
		return note + " before any stop"
	}
	head := r.again.Instance.Head(t)
	note += " after " + phrase.Quote(r.plan.problem.inner().ID(head[len(head)-1]))
	brings := func(stop int) bool { return r.again.Instance.Stops[stop].Brings() }
	if slices.ContainsFunc(r.old.Routes[route][len(head):], brings) {
		note += "; what it has not delivered must be loaded again at the depot"
	}
	return note
}

func (r *Replan) handedOver(s vrp.Solution) (ids []string) {
	p, owners := r.plan.problem.inner(), map[int]int{}
	for route, stops := range r.old.Routes {
		for _, stop := range stops {
			owners[stop] = route
		}
	}
	for i, stops := range s.Routes {
		for _, stop := range stops {
			if was, planned := owners[stop]; planned && !p.Instance.IsDepot(stop) && was != r.again.Vehicles[s.Type(i)].Route {
				ids = append(ids, p.ID(stop))
			}
		}
	}
	return ids
}

// unserved gives the reasons as things stand now.
func (r *Replan) unserved(s vrp.Solution) []problem.Unserved {
	unserved := r.Problem.inner().Unserved(s)
	for i, u := range unserved {
		if _, stranded := slices.BinarySearch(r.again.Stranded, u.Stop); stranded {
			unserved[i].Cause = vrp.LockedOut
			unserved[i].Reason = "its goods or a lock tie it to a vehicle that has broken down, or can no longer leave"
		}
	}
	return unserved
}
