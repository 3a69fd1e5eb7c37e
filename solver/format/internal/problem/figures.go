package problem

import (
	"math"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// Hour is the length of an hour in a table or in Caravan's JSON, which count in minutes.
const Hour = 60

// A Measure is what a [Figure] counts.
type Measure int

// The measures.
const (
	Whole      Measure = iota
	Positive           // any number above zero
	Span               // a length of time, in hours unless the file names another unit
	Price              // zero or more
	HourlyRate         // a price for a unit of time, likewise
)

// A Figure is a number that a file can give of a vehicle. A table has it under its Name, and Caravan's JSON under the
// same with underscores for spaces.
type Figure struct {
	Name        string
	Measure     Measure
	least, most float64
	set         func(*Vehicle, float64)
}

// Figures lists the figures.
var Figures = []Figure{
	{"count", Whole, 0, vrp.Unlimited, func(v *Vehicle, x float64) { v.Count = int(x) }},
	{"max stops", Whole, 1, math.MaxInt32, func(v *Vehicle, x float64) { v.MaxStops = int(x) }},
	{"max distance", Positive, 0, huge, func(v *Vehicle, x float64) { v.MaxDistance = x }},
	{"max hours", Span, 0, huge, func(v *Vehicle, x float64) { v.MaxDuty = x }},
	{"max driving", Span, 0, huge, func(v *Vehicle, x float64) { v.MaxDriving = x }},
	{"speed", Positive, 0, huge, func(v *Vehicle, x float64) { v.Speed = x }},
	{"speed factor", Positive, 1e-3, 1e3, func(v *Vehicle, x float64) { v.SpeedFactor = x }},
	{"fixed cost", Price, 0, huge, func(v *Vehicle, x float64) { v.costs().Fixed = x }},
	{"distance cost", Price, 0, huge, func(v *Vehicle, x float64) { v.costs().Distance = x }},
	{"hour cost", HourlyRate, 0, huge, func(v *Vehicle, x float64) { v.costs().Duty = x }},
	{"driving cost", HourlyRate, 0, huge, func(v *Vehicle, x float64) { v.costs().Driving = x }},
	{"service cost", HourlyRate, 0, huge, func(v *Vehicle, x float64) { v.costs().Handling = x }},
}

func (v *Vehicle) costs() *vrp.Costs {
	if v.Costs == nil {
		v.Costs = &vrp.Costs{}
	}
	return v.Costs
}

// Set checks a value, and gives it to a vehicle. The unit is the minutes in the unit of time that the value is in.
func (f Figure) Set(src *source.Source, line int, v *Vehicle, name string, value, unit float64) {
	switch {
	case value < 0:
		src.About(f.Name).Failf(line, "%s is %s; it cannot be negative", name, phrase.Amount(value))
	case value == 0 && (f.least > 0 || f.Measure == Positive || f.Measure == Span):
		src.About(f.Name).Failf(line, "%s is 0; it must be more than that, or be left out", name)
	case f.Measure == Whole && value != math.Trunc(value):
		src.About(f.Name).Failf(line, "%s is %g; it must be a whole number", name, value)
	case value < f.least || value > f.most:
		src.About(f.Name).Failf(line, "%s is %g; it must be from %g to %g", name, value, f.least, f.most)
	case f.Measure == Span:
		f.set(v, value*unit)
	case f.Measure == HourlyRate:
		f.set(v, value/unit)
	default:
		f.set(v, value)
	}
}
