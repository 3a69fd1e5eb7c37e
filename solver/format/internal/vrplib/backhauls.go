package vrplib

import (
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

const backhaulSection = "BACKHAUL_SECTION"

// readBackhauls gives the clients their pickups. Only in a VRPB must those follow the deliveries.
func (f *file) readBackhauls(p *problem.Problem, stops []vrp.Stop) {
	rows, strict := f.nodeRows(backhaulSection, 1), f.family.name == "VRPB"
	for node, row := range rows {
		picks, stop := f.clientHas(node, row, "backhaul"), &stops[node]
		if picks {
			ownNeeds(stop).Pickups = row.values
		}
		switch {
		case !strict || f.isDepot(node):
		case picks && stop.Demand > 0:
			f.src.Failf(row.line, "node %d has both a demand and a backhaul; in a VRPB it has one or the other", node+1)
		case row.values[0] == 0 && stop.Demand == 0:
			f.src.Warnf(row.line, "node %d has neither a demand nor a backhaul, so it may be anywhere on its route", node+1)
		}
	}
	if strict {
		p.Instance.Backhauls = vrp.NeverAlone
	} else if rows != nil {
		p.Notef("TYPE is not VRPB, so backhauls may come before deliveries")
	}
}
