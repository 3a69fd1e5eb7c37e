package vroom

import (
	"fmt"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
)

// An Echo is what VROOM's output needs from its input. It is stored with a problem's details.
type Echo struct {
	Vehicles []Label      `json:"vehicles"`
	Places   []wire.Place `json:"places"` // by stop
}

// A Label names a vehicle.
type Label struct {
	ID          string `json:"id"`
	Description string `json:"description,omitempty"`
}

// EchoOf returns a problem's echo, or nil if the problem is not from VROOM's input.
func EchoOf(p *problem.Problem) *Echo {
	echo, _ := p.Echo.(*Echo)
	return echo
}

// Attach marks a problem as one from VROOM's input.
func (e *Echo) Attach(p *problem.Problem) { p.Echo, p.InSeconds, p.ByTime = e, true, true }

// Validate returns an error if a stored echo cannot be written out.
func (e *Echo) Validate() error {
	for _, vehicle := range e.Vehicles {
		if _, err := strconv.ParseUint(vehicle.ID, 10, 64); err != nil {
			return fmt.Errorf("the vehicle id %s is no number", phrase.Quote(vehicle.ID))
		}
	}
	return nil
}
