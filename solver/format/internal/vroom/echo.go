package vroom

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// An Echo is what VROOM's output needs from its input. It is stored with a problem's details.
type Echo struct {
	Vehicles []Label      `json:"vehicles"` // in the order of the input
	Places   []wire.Place `json:"places"`   // by stop
	// Loads has, for each load of the input, the instance's kind, or [unloaded]. Nil means that there is one.
	Loads []int `json:"loads"`
}

// unloaded marks a load that no job has, and that the instance therefore leaves out.
const unloaded = -1

// A Label names a vehicle.
type Label struct {
	ID          string       `json:"id"`
	Description string       `json:"description,omitempty"`
	Type        int          `json:"type,omitempty"` // by index in the instance's fleet
	Breaks      []BreakLabel `json:"breaks,omitempty"`
	profile     string
	steps       []int // the stops that it has in a warm start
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
		if !isID(vehicle.ID) {
			return fmt.Errorf("the vehicle id %s is no number", phrase.Quote(vehicle.ID))
		}
		for _, b := range vehicle.Breaks {
			if !isID(b.ID) {
				return fmt.Errorf("the break id %s is no number", phrase.Quote(b.ID))
			}
		}
	}
	if len(e.Loads) > vrp.MaxLoads {
		return errors.New("they have too many loads")
	}
	return nil
}

func isID(text string) bool {
	_, err := strconv.ParseUint(text, 10, 64)
	return err == nil
}

// loads returns an amount for each load of the input, given that of each of the instance's kinds.
func (e *Echo) loads(in *vrp.Instance, amount func(kind int) float64) []float64 {
	kinds := e.Loads
	if kinds == nil {
		kinds = []int{0}
	}
	loads := make([]float64, len(kinds))
	for i, kind := range kinds {
		if kind >= 0 && kind < in.LoadKinds() {
			loads[i] = phrase.Round(amount(kind), 6)
		}
	}
	return loads
}

// VehicleIDs returns the ids of each type's vehicles.
func (e *Echo) VehicleIDs() map[int][]string {
	ids := map[int][]string{}
	for _, vehicle := range e.Vehicles {
		ids[vehicle.Type] = append(ids[vehicle.Type], vehicle.ID)
	}
	return ids
}
