package server

import (
	"cmp"
	"encoding/json"
	"net/http"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
)

// A checking is the parameters of a check.
type checking struct {
	inquiry
	sending rendering
}

func (c *checking) flags() *pflag.FlagSet {
	flags := c.inquiry.flags()
	c.sending.register(flags)
	return flags
}

type verdictView struct {
	Feasible bool            `json:"feasible"`
	Faults   []string        `json:"faults"`
	Warnings []string        `json:"warnings"`
	Score    *scoreView      `json:"score,omitempty"`
	Plan     json.RawMessage `json:"plan,omitempty"`
}

// check does what the command does. A plan that breaks rules is an answer, and no error.
func (s *Server) check(e *exchange) error {
	var asked checking
	problem, plan, err := s.receivePlan(e, &asked.inquiry, asked.flags)
	if err = cmp.Or(err, asked.sending.check()); err != nil {
		return err
	}
	warnings := list(problem.Warnings, plan.Warnings)
	named, solution, errUntimed := plan.AsItIs()
	switch {
	case asked.sending.kind != "" && errUntimed != nil:
		return day.Faultf("nothing is written, since %v", errUntimed)
	case asked.sending.kind == viewKind: // which shows what is broken or unserved
		return s.sendPlan(e, asked.sending, named, solution, list(warnings, plan.Strangers()))
	}
	_, faults := plan.Check()
	if asked.sending.kind != "" {
		return s.sendPlan(e, asked.sending, named, solution, list(faults, warnings))
	}
	view := verdictView{Feasible: len(faults) == 0, Faults: list(faults), Warnings: warnings}
	if errUntimed == nil { // otherwise that is among the faults
		view.Score = viewScore(named, solution)
		if view.Plan, err = jsonPlan(named, solution); err != nil {
			return err
		}
	}
	return e.sendJSON(http.StatusOK, view)
}
