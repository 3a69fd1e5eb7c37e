package report

import (
	"math"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

type fleet struct {
	Size       int           `json:"size"`
	Named      bool          `json:"named"`
	RoundTrips bool          `json:"roundTrips"`
	Types      []vehicleType `json:"types"`
}

type vehicleType struct {
	Capacities []*float64 `json:"capacities"`
	Shift      window     `json:"shift"`
}

func newFleet(p *format.Problem) fleet {
	in := p.Instance
	f := fleet{Named: len(in.Types) > 0, RoundTrips: true}
	unlimited := false
	for _, v := range in.Fleet() {
		f.Size, unlimited = f.Size+v.Count, unlimited || v.Count == vrp.Unlimited
		f.RoundTrips = f.RoundTrips && v.Start == 0 && v.End == 0
		f.Types = append(f.Types, newVehicleType(p, &v))
	}
	if unlimited {
		f.Size = 0
	}
	return f
}

func newVehicleType(p *format.Problem, v *vrp.VehicleType) vehicleType {
	departure, end := p.Instance.Hours(v)
	drawn := vehicleType{Shift: newWindow(p, vrp.Window{Open: departure.Open, Close: end.Close}, 0)}
	for kind := range p.Instance.LoadKinds() {
		drawn.Capacities = append(drawn.Capacities, limit(v.Capacity(kind)))
	}
	return drawn
}

// firstDeparture returns the earliest time at which any vehicle may leave.
func firstDeparture(in *vrp.Instance) float64 {
	first := math.Inf(1)
	for _, v := range in.Fleet() {
		departure, _ := in.Hours(&v)
		first = min(first, departure.Open)
	}
	return first
}
