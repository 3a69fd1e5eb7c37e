// Package report writes a plan, and the search that found it, as one HTML file that needs nothing else.
//
// The Go side works out every figure and words every time; the scripts in page/ only draw. The shape of what passes
// between them is declared for the scripts in page/types.d.ts.
package report

import (
	"fmt"
	"io"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A Feed is what a live page follows.
type Feed string

// The feeds.
const (
	Searching Feed = "search"
	Replaying Feed = "replay"
)

type data struct {
	Day    Day    `json:"day"`
	Plan   Plan   `json:"plan"`
	Search Search `json:"search"`
	Feed   Feed   `json:"feed,omitempty"`
}

// Write writes the page of a plan, and of the run that found it if the result tells of one. The page shows what rules
// the plan breaks. Only a plan that has no timetable, for want of a stop, a vehicle type or a road, is refused.
func Write(w io.Writer, p *format.Problem, result actors.Result) error {
	_, violations := p.Check(result.Solution)
	for _, v := range violations {
		if v.Rule == vrp.UnknownStop || v.Rule == vrp.UnknownType || v.Rule == vrp.NoRoad {
			return fmt.Errorf("cannot draw a plan that cannot be driven: %s", p.Describe(v))
		}
	}
	return render(w, data{Day: NewDay(p), Plan: NewPlan(p, result.Solution), Search: NewSearch(result, result.Elapsed)})
}

// WriteLive writes a page with only the stops, which asks the server that sent it for the rest.
func WriteLive(w io.Writer, p *format.Problem, feed Feed) error {
	return render(w, data{Day: NewDay(p), Plan: NoPlan(), Search: NewSearch(actors.Result{}, 0), Feed: feed})
}
