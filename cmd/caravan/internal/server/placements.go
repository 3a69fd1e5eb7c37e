package server

import (
	"context"
	"net/http"
	"slices"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/solver/format"
)

// A placing is the parameters of the question where a stop could go.
type placing struct {
	inquiry
	stop, vehicle string
}

func (p *placing) flags() *pflag.FlagSet {
	flags := p.inquiry.flags()
	flags.StringVar(&p.stop, "stop", "", "")
	flags.StringVar(&p.vehicle, "vehicle", "", "")
	return flags
}

type placementsView struct {
	Stop       string          `json:"stop"`
	Moves      []string        `json:"moves"`
	Reason     string          `json:"reason,omitempty"`
	Placements []placementView `json:"placements"`
	Warnings   []string        `json:"warnings"`
}

type placementView struct {
	Vehicle  string   `json:"vehicle"`
	Name     string   `json:"name"`
	After    string   `json:"after,omitempty"`
	Start    string   `json:"start"`
	Cost     float64  `json:"cost"`
	Distance float64  `json:"distance"`
	Faults   []string `json:"faults"`
	Stops    []string `json:"stops"`
}

func (s *Server) showPlacements(e *exchange) error {
	var asked placing
	problem, plan, err := s.receivePlan(e, &asked.inquiry, asked.flags)
	if err != nil {
		return err
	} else if asked.stop == "" {
		return day.Faultf("give the id of a stop as the parameter stop")
	}
	var found format.Placements
	err = s.reading(e.context(), func(ctx context.Context) (err error) {
		found, err = plan.Placements(ctx, asked.stop, asked.vehicle)
		return err
	})
	if err != nil {
		return err
	}
	view := placementsView{
		Stop: asked.stop, Moves: report.IDs(problem, found.Moves), Reason: found.Reason, Placements: []placementView{},
		Warnings: list(problem.Warnings, plan.Warnings),
	}
	for _, way := range found.Ways {
		view.Placements = append(view.Placements, viewPlacement(problem, way))
	}
	return e.sendJSON(http.StatusOK, view)
}

func viewPlacement(p *format.Problem, way format.Placement) placementView {
	view := placementView{
		Vehicle: way.Vehicle, Name: report.RouteName(p, way.Vehicle), Start: p.FormatTime(way.Visit.Start),
		Cost: tidy(way.Cost), Distance: tidy(way.Distance), Faults: list(way.Faults), Stops: report.IDs(p, way.Route),
	}
	if place := slices.Index(way.Route, way.Visit.Stop); place > 0 {
		view.After = view.Stops[place-1]
	}
	return view
}
