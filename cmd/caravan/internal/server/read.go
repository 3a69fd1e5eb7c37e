package server

import (
	"context"
	"net/http"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/report"
)

type readingView struct {
	Day      *report.Day `json:"day,omitempty"`
	Notes    []string    `json:"notes"`
	Warnings []string    `json:"warnings"`
}

func (p *dayParameters) readingFlags() *pflag.FlagSet {
	flags := newFlags()
	p.register(flags)
	return flags
}

// showReading says how a day is read, and plans nothing.
func (s *Server) showReading(e *exchange) error {
	u, err := s.receive(e, stopsPart, stopsPart)
	if err != nil {
		return err
	}
	asked := dayParameters{options: s.Read}
	if err := setFlags(asked.readingFlags(), u.parameters); err != nil {
		return err
	}
	var view readingView
	err = s.reading(e.context(), func(ctx context.Context) error {
		p, err := asked.read(ctx, u, false)
		if err == nil {
			view = readingView{new(report.NewDay(p)), list(p.Notes), list(p.Warnings)}
		}
		return err
	})
	if err != nil {
		return err
	}
	return e.sendJSON(http.StatusOK, view)
}
