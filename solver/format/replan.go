package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Moment is a [vrp.Moment] in the user's words.
type Moment struct {
	// Now is a time as the day's file has them: "11:20", "2 PM", "01:30 +1d", or a number.
	Now string
	// BrokenDown names vehicles as the plan does.
	BrokenDown []string
	// Handover is the price of each stop that changes vehicle.
	Handover float64
}

// A Replan is a running day, ready for a search. See [vrp.Instance.Replan] for what it keeps.
type Replan struct {
	// Problem is the one to search, from Start. Its solutions are for [Replan.Finish], and not for writing.
	Problem *Problem
	Start   vrp.Solution
	// Warnings says what may not be as the user meant it.
	Warnings []string

	plan   *Plan
	again  *vrp.Replan
	now    float64
	old    vrp.Solution // a route for each of the file's, then one for each idle vehicle that has broken down
	names  []string     // of their vehicles
	broken []int
}

// Replan takes the plan as the one that is being driven, at the times that its file gives. If it has none, they are
// worked out afresh. An error is an [*InputError].
func (pl *Plan) Replan(m Moment) (*Replan, error) {
	r := &Replan{plan: pl}
	var err error
	if r.old, r.names, err = pl.drivable("cannot plan again from"); err != nil {
		return nil, err
	}
	driven := r.timetables()
	if err := cmp.Or(r.readNow(m.Now, driven), r.findBroken(m.BrokenDown)); err != nil {
		return nil, err
	}
	for route := len(driven); route < len(r.old.Routes); route++ {
		driven = append(driven, vrp.Timetable{Type: r.old.Type(route)})
	}
	again, err := pl.problem.Instance.Replan(driven, vrp.Moment{Now: r.now, BrokenDown: r.broken, Handover: m.Handover})
	if past, is := errors.AsType[*vrp.PastError](err); is {
		err = fmt.Errorf("with only what is done or begun, %s", pl.describe(past.Violation))
	}
	if err != nil {
		return nil, inputErrorf(pl.file, "cannot plan again at %s: %v", pl.problem.FormatTime(r.now), err)
	}
	r.again, r.Start, r.Problem = again, again.Start, new(*pl.problem)
	r.Problem.Instance, r.Problem.origin.Echo = again.Instance, nil
	for t, v := range again.Vehicles {
		if v.Route >= 0 {
			again.Instance.Types[t].ID = r.names[v.Route]
		}
	}
	r.warnOfPast(driven)
	return r, nil
}

// readNow puts a time that is before the day starts on the next day, if the work goes on until then.
func (r *Replan) readNow(text string, driven []vrp.Timetable) error {
	p := r.plan.problem.inner()
	now := problem.ReadMoment(strings.TrimSpace(text), cell.Mark(0))
	switch {
	case p.Clock.Used && (now == nil || !now.Clock):
		return inputErrorf("", "--now is %s; it must be a time such as 11:20, 2 PM or, on the next day, 01:30 +1d",
			phrase.Quote(text))
	case !p.Clock.Used && (now == nil || now.Clock || now.Value < 0):
		return inputErrorf("", "--now is %s, but the day has no clock times; give it as a number, as the plan does",
			phrase.Quote(text))
	}
	hours := p.WorkingHours()
	if math.IsInf(hours.Close, 1) {
		hours.Close = lastEnd(driven)
	}
	if r.now = now.Value; now.Face && r.now < hours.Open && r.now+problem.MinutesPerDay <= hours.Close {
		r.now += problem.MinutesPerDay
	}
	return nil
}

func lastEnd(timetables []vrp.Timetable) (last float64) {
	for _, t := range timetables {
		if len(t.Visits) > 0 {
			last = max(last, t.Visits[len(t.Visits)-1].Start)
		}
	}
	return last
}

// Finish takes a solution of [Replan.Problem], and returns it in the user's own vehicles and windows, with the problem
// to write it with. That has the plan's times, and notes of what was kept and what has changed.
func (r *Replan) Finish(s vrp.Solution) (*Problem, vrp.Solution) {
	s = r.inOldOrder(s.Compact())
	p, own := r.plan.problem.inner(), r.again.Solution(s)
	p.Replanned = &problem.Replanned{Solution: own, Timetables: r.again.Timetables(s), Unserved: r.unserved(s)}
	p.Replanned.Score, p.Replanned.Violations = vrp.Check(r.again.Instance, s)
	// The writers take off the cost what the day itself forgoes, which counts even a broken vehicle as idle.
	p.Replanned.Score.Cost += p.Instance.Forgone(own).Cost - r.again.Instance.Forgone(s).Cost
	for i := range p.Replanned.Violations {
		v := &p.Replanned.Violations[i]
		if v.Type = r.again.Vehicles[v.Type].Type; v.Stop >= len(p.Instance.Stops) {
			v.Stop = 0
		}
	}
	p.Checked.Names, p.Checked.Vehicles = r.nameRoutes(s)
	p.Notes = slices.Concat(p.Notes, r.notes(s))
	finished := newProblem(p)
	finished.Mapping = r.plan.problem.Mapping
	return finished, own
}

// inOldOrder sorts the routes as the old plan had them, and the new ones last.
func (r *Replan) inOldOrder(s vrp.Solution) (sorted vrp.Solution) {
	order := make([]int, len(s.Routes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Type(a), s.Type(b)) })
	sorted.Routes = [][]int{}
	for _, i := range order {
		sorted.Routes, sorted.Types = append(sorted.Routes, s.Routes[i]), append(sorted.Types, s.Type(i))
	}
	return sorted
}
