package vrplib

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// readDepots finds the depots. The first node is the only one, unless the file names others.
func (f *file) readDepots() {
	f.depots = map[int]int{}
	for _, row := range cmp.Or(f.entries["DEPOT_SECTION"], &part{}).rows {
		for _, number := range row.values {
			if number == -1 {
				continue
			}
			switch node, ok := f.node(row.line, number); {
			case !ok:
			case f.isDepot(node):
				f.src.Failf(row.line, "node %d is in DEPOT_SECTION twice", node+1)
			case len(f.depots) == vrp.MaxDepots:
				f.src.Stopf(row.line, "there are more depots than the limit of %d", vrp.MaxDepots)
			default:
				f.depots[node] = len(f.depots)
			}
		}
	}
	if len(f.depots) == 0 {
		f.depots[0] = 0
	}
	if len(f.depots) > 1 && !f.states("VEHICLES_DEPOT") {
		f.src.Warnf(f.entries["DEPOT_SECTION"].line,
			"there are %d depots but no VEHICLES_DEPOT_SECTION, so every vehicle uses the first", len(f.depots))
	}
}

func (f *file) isDepot(node int) bool {
	_, found := f.depots[node]
	return found
}

// home returns the index in the instance of the depot with a node's number.
func (f *file) home(line int, number float64) int {
	node, ok := f.node(line, number)
	if ok && !f.isDepot(node) {
		f.src.Failf(line, "node %d is no depot, so no vehicle can start there; add it to DEPOT_SECTION", node+1)
	}
	return f.depotStop(f.depots[node])
}

// depotStop returns the index in the instance of the depot that has a rank in DEPOT_SECTION.
func (f *file) depotStop(rank int) int {
	if rank == 0 {
		return 0
	}
	return f.dimension - len(f.depots) + rank
}

// order returns the nodes as the instance has them: the first depot, the clients, and the other depots.
func (f *file) order() []int {
	order, next := make([]int, f.dimension), 1
	for node := range f.dimension {
		if rank, isDepot := f.depots[node]; isDepot {
			order[f.depotStop(rank)] = node
		} else {
			order[next], next = node, next+1
		}
	}
	return order
}

// addStops adds the nodes to the list, and puts any matrix in the same order.
func (f *file) addStops(list *problem.StopList, stops []vrp.Stop, lines []int) {
	in, order := list.Problem.Instance, f.order()
	for _, node := range order {
		stop := stops[node]
		if f.isDepot(node) {
			stop = f.asDepot(lines[node], stop)
		}
		list.Add(lines[node], stop)
	}
	in.ExtraDepots = len(f.depots) - 1
	problem.Renumber(in, order)
	if in.Distances != nil && !slices.IsSorted(order) {
		reorder(in.Distances, order)
	}
	if order[0] != 0 && in.ExtraDepots == 0 {
		list.Problem.Notef("the depot is node %d", order[0]+1)
	}
}

// asDepot returns a stop without what only a client can have.
func (f *file) asDepot(line int, stop vrp.Stop) vrp.Stop {
	if stop.Demand != 0 || stop.Service != 0 && f.entries["SERVICE_TIME_SECTION"] != nil {
		f.src.Warnf(line, "%q is the depot, so its demand and service time are not used", stop.ID)
	}
	if stop.Prize != 0 {
		f.src.Warnf(f.entries["PRIZE_SECTION"].line, "%q is the depot, so its prize is not used", stop.ID)
	}
	return vrp.Stop{ID: stop.ID, X: stop.X, Y: stop.Y, Window: stop.Window}
}

// reorder moves the rows and columns of a matrix, so that the i-th is the one that was order[i].
func reorder(m vrp.Matrix, order []int) {
	rows, before := slices.Clone(m), make([]float64, len(m))
	for i, from := range order {
		m[i] = rows[from]
		copy(before, m[i])
		for j, to := range order {
			m[i][j] = before[to]
		}
	}
}
