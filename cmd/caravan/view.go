package main

import (
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/cmd/caravan/internal/live"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/subjects"
)

// A view is the live page of --ui. Without that flag it has no server, and does nothing.
type view struct {
	server *live.Server
}

func registerUI(flags *pflag.FlagSet, address *string) {
	flags.StringVar(address, "ui", "", "show the search live in a browser, at this `ADDR`, such as :8080")
}

func (a *app) openView(address string) (view, error) {
	if address == "" {
		return view{}, nil
	}
	server, err := live.Start(address)
	if err != nil {
		return view{}, usagef("--ui: %w", err)
	}
	a.log.printf("The live page is at %s\n", server.URL())
	return view{server}, nil
}

func (v view) show(problem *format.Problem) {
	if v.server != nil {
		v.server.Show(problem)
	}
}

func (v view) showReplay(problem *format.Problem) {
	if v.server != nil {
		v.server.ShowReplay(problem)
	}
}

func (v view) listener() func(subjects.Event) {
	if v.server == nil {
		return nil
	}
	return v.server.Hear
}

func (v view) finish(result actors.Result) {
	if v.server != nil {
		v.server.Finish(result)
	}
}

func (v view) close() {
	if v.server != nil {
		v.server.Close()
	}
}
