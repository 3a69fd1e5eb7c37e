package roads

import (
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/problem"
)

// goesByRowOrder reports whether a header is that of a square that numbers the stops as their file has them.
func goesByRowOrder(header []string) bool {
	key, _ := cell.Heading(header[0])
	return key == "roworder"
}

// numberStops makes the stops known by their places in their file, from 1. A table of another size is another day's,
// so nothing in it is passed over.
func (m *matrixTable) numberStops(line, columns int) {
	order, known := m.p.FileOrder()
	switch {
	case !known:
		m.src.Stopf(line, "the table goes by the order of the stops' rows, but they are not one to a row; give it their ids")
	case columns != len(order):
		m.src.Stopf(line, "the table is for %d places, but the stops and depots are %d", columns, len(order))
	}
	numbers := make(map[string]int, len(order))
	for i, stop := range order {
		numbers[strconv.Itoa(i+1)] = stop
	}
	m.ids = problem.NewIDIndex(numbers)
}
