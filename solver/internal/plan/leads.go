package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// mostLeads is how many of a customer's likeliest places may come from favoured arcs.
const mostLeads = 20

// Favour makes arcs between customers the first places at which either end is tried, in the order given. Without
// windows an arc counts both ways. It does nothing in a space with no table.
func (p *Plan) Favour(arcs []vrp.Arc) {
	if len(arcs) == 0 || !p.Tabled() {
		return
	}
	gates, cells := make([][]gate, len(p.Stops)), make([]gate, maxGates*len(p.Stops))
	for c := range gates {
		gates[c] = cells[c*maxGates:][:0:maxGates]
	}
	for _, a := range arcs {
		if a.From == a.To || !p.IsCustomer(int32(a.From)) || !p.IsCustomer(int32(a.To)) {
			continue
		}
		if lead(gates, a.From, a.To); !p.Timed {
			lead(gates, a.To, a.From)
		}
	}
	for c, leads := range gates {
		for _, g := range p.Space.gates[c] {
			if len(gates[c]) < maxGates && !slices.Contains(leads, g) {
				gates[c] = append(gates[c], g)
			}
		}
	}
	p.gates = gates
}

// lead gives each end of an arc a gate at the other.
func lead(gates [][]gate, from, to int) {
	gates[to], gates[from] = withLead(gates[to], gate(2*from)), withLead(gates[from], gate(2*to+1))
}

func withLead(leads []gate, g gate) []gate {
	if len(leads) == mostLeads || slices.Contains(leads, g) {
		return leads
	}
	return append(leads, g)
}

// LikelyArcs returns how many arcs [Plan.LikelyArc] knows of a customer: none in a space with no table.
func (p *Plan) LikelyArcs(c int32) int { return len(p.gates[c]) }

// LikelyArc returns the arc of some rank, among those into and out of a customer.
func (p *Plan) LikelyArc(c int32, rank int) (from, to int32) {
	g := p.gates[c][rank]
	if g.before() == 1 {
		return c, g.neighbour()
	}
	return g.neighbour(), c
}
