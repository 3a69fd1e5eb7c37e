package day

import "github.com/caravan/caravan/solver/vrp"

// A Share is something that can be evened out between the drivers.
type Share struct {
	Name  string
	Price func(*vrp.Fairness) *float64
	Of    func(*vrp.Instance, []vrp.Tie, *vrp.Timetable) float64
}

// Shares lists them all.
var Shares = []Share{
	{"duty", func(f *vrp.Fairness) *float64 { return &f.Duty },
		func(_ *vrp.Instance, _ []vrp.Tie, t *vrp.Timetable) float64 { return t.Duty }},
	{"stops", func(f *vrp.Fairness) *float64 { return &f.Stops },
		func(_ *vrp.Instance, _ []vrp.Tie, t *vrp.Timetable) float64 { return float64(t.Customers()) }},
	{"load", func(f *vrp.Fairness) *float64 { return &f.Load }, loadMoved},
}

// loadMoved is the load that [vrp.Fairness] counts.
func loadMoved(in *vrp.Instance, ties []vrp.Tie, t *vrp.Timetable) (load float64) {
	for _, visit := range t.Served() {
		load += in.Stops[visit.Stop].Delivery(0) + in.Stops[visit.Stop].Pickup(0)
		if ties != nil && ties[visit.Stop].Shipment != nil && ties[visit.Stop].Shipment.Pickup == visit.Stop {
			load += ties[visit.Stop].Shipment.Amount(0)
		}
	}
	return load
}
