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
	Day    day    `json:"day"`
	Plan   Plan   `json:"plan"`
	Search Search `json:"search"`
	Feed   Feed   `json:"feed,omitempty"`
}

// Write writes the page of a finished run. It refuses a solution that breaks a rule.
func Write(w io.Writer, p *format.Problem, result actors.Result) error {
	if _, violations := vrp.Check(p.Instance, result.Solution); len(violations) > 0 {
		return fmt.Errorf("cannot draw a plan that breaks a rule: %s", p.Describe(violations[0]))
	}
	return render(w, data{Day: newDay(p), Plan: NewPlan(p, result.Solution), Search: NewSearch(result, result.Elapsed)})
}

// WriteLive writes a page with only the stops, which asks the server that sent it for the rest.
func WriteLive(w io.Writer, p *format.Problem, feed Feed) error {
	return render(w, data{Day: newDay(p), Plan: NoPlan(), Search: NewSearch(actors.Result{}, 0), Feed: feed})
}
