package format

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom"
	"github.com/caravan/caravan/solver/vrp"
)

const detailsVersion = 1

// details is the stored form of a problem without its instance.
type details struct {
	Version      int         `json:"version"`
	Name         string      `json:"name,omitempty"`
	Notes        []string    `json:"notes,omitempty"`
	Columns      []string    `json:"columns,omitempty"`
	Extra        [][]string  `json:"extra,omitempty"`
	DistanceUnit string      `json:"distance_unit,omitempty"`
	Clock        bool        `json:"clock,omitempty"`
	TwelveHour   bool        `json:"twelve_hour,omitempty"`
	Seconds      bool        `json:"seconds,omitempty"`
	InMinutes    bool        `json:"in_minutes,omitempty"`
	Semicolons   bool        `json:"semicolons,omitempty"`
	DecimalComma bool        `json:"decimal_comma,omitempty"`
	Numbered     bool        `json:"numbered,omitempty"`
	VROOM        *vroom.Echo `json:"vroom,omitempty"`

	Roads map[string]string `json:"roads,omitempty"`
}

// Details returns what the problem holds besides its instance and its warnings, in a versioned form for [Restore].
func (p *Problem) Details() []byte {
	o := p.origin
	d := details{
		Version: detailsVersion, Name: p.Name, Notes: p.Notes, Columns: p.Columns, DistanceUnit: p.DistanceUnit,
		Clock: o.Clock.Used, TwelveHour: o.Clock.TwelveHour, Seconds: o.Clock.Seconds,
		InMinutes: o.InMinutes, Semicolons: o.Semicolons, DecimalComma: o.DecimalComma, VROOM: vroom.EchoOf(p.inner()),
		Roads: o.Roads.Servers, Numbered: o.Numbered,
	}
	if len(p.Columns) > 0 {
		d.Extra = o.Extras
	}
	data, _ := json.Marshal(d) // strings and finite numbers always encode
	return data
}

// Restore joins an instance and its [Problem.Details] again, so that plans are written as they were at first. Without
// details it returns a bare problem. If they are damaged or do not fit, the error is an [*InputError].
func Restore(in *vrp.Instance, data []byte) (*Problem, error) {
	if len(data) == 0 {
		return &Problem{Instance: in}, nil
	}
	var d details
	err := json.Unmarshal(data, &d)
	if d.Version > detailsVersion {
		err = fmt.Errorf("they have version %d, and this Caravan reads up to version %d", d.Version, detailsVersion)
	} else if err == nil {
		err = d.fit(in)
	}
	if err != nil {
		return nil, inputErrorf("", "the problem's details cannot be read: %v", err)
	}
	p := &problem.Problem{
		Name: d.Name, Instance: in, Notes: d.Notes, Columns: d.Columns, DistanceUnit: d.DistanceUnit,
		Origin: problem.Origin{
			Extras: d.Extra, InMinutes: d.InMinutes, Semicolons: d.Semicolons, DecimalComma: d.DecimalComma,
			Clock: problem.Clock{Used: d.Clock, TwelveHour: d.TwelveHour, Seconds: d.Seconds},
			Roads: problem.ByRoad{Servers: d.Roads}, Numbered: d.Numbered,
		},
	}
	if d.VROOM != nil {
		d.VROOM.Attach(p)
	}
	return newProblem(p), nil
}

func (d *details) fit(in *vrp.Instance) error {
	if d.Version < 1 {
		return errors.New("they have no version")
	}
	if len(d.Extra) > 0 && len(d.Extra) != len(in.Stops) || d.VROOM != nil && len(d.VROOM.Places) != len(in.Stops) {
		return errors.New("they are for another number of stops")
	}
	if d.VROOM != nil {
		return d.VROOM.Validate()
	}
	return nil
}
