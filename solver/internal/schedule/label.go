package schedule

import "math"

// A label stands for all the timetables of a route's beginning that take the same windows and pause on the same legs.
//
// What follows can only wish some of their moments early: the present, and the calls that have a price. It can only
// wish others late: the departure, the last rest, and the starts of the rides under way. The label is a table with a
// row for each of the first and a column for each of the second, which holds the least by which the row follows the
// column.
type label struct {
	cells    []float64
	width    int
	pauses   int     // that are taken
	trail    int     // the last of them, in [sweep.trails]
	driven   float64 // since the last rest, to the end of the present leg
	lateness float64 // of the calls that have no row, since nothing can make them later
}

// The zero of the clock is the first row and the first column. Rows of priced calls follow these.
const (
	zero  = iota
	now   // the end of the last work or pause
	there // the arrival, had the vehicle only driven and paused since its last work
	fixedRows
)

var unbound = math.Inf(-1)

func (l *label) row(i int) []float64 { return l.cells[i*l.width : (i+1)*l.width] }
func (l *label) earliest() float64   { return l.cells[now*l.width] }

// gap returns the least by which a row follows a column, whether by a chain of rules or by the clock.
func (l *label) gap(row, column int) float64 {
	cell, clock := l.cells[row*l.width+column], l.cells[row*l.width]+l.cells[column]
	if clock > cell {
		return clock
	}
	return cell
}

func (l *label) pass(row int, time float64) {
	cells := l.row(row)
	for i := range cells {
		cells[i] += time
	}
}

// forget frees a column.
func (l *label) forget(column int) {
	for i := column; i < len(l.cells); i += l.width {
		l.cells[i] = unbound
	}
}

// mark gives the present a free column. The limits on the present must follow it.
func (l *label) mark(column int) { l.cells[now*l.width+column] = 0 }

// move puts one column, so much later, in the place of another.
func (l *label) move(from, to int, later float64) {
	for i := 0; i < len(l.cells); i += l.width {
		l.cells[i+to], l.cells[i+from] = l.cells[i+from]-later, unbound
	}
}

// limit keeps the timetables in which the present follows a column by at most so much, and reports whether there are
// any.
func (l *label) limit(column int, most, slack float64) bool {
	if least := l.gap(now, column); least > most+slack {
		return false
	} else if least > most {
		most = least
	}
	if most > math.MaxFloat64 {
		return true
	}
	present := l.row(now)
	for i := 0; i < len(l.cells); i += l.width {
		lead := l.cells[i+column] - most
		if i == now*l.width || column == zero && i > 0 || lead == unbound {
			continue
		}
		for j, cell := range present {
			if lead+cell > l.cells[i+j] && i+j > 0 {
				l.cells[i+j] = lead + cell
			}
		}
	}
	return true
}

func (l *label) waitUntil(time float64) {
	if time > l.cells[now*l.width] {
		l.cells[now*l.width] = time
	}
}

// arrive ends a leg.
func (l *label) arrive() {
	present, arrival := l.row(now), l.row(there)
	for i, cell := range arrival {
		if cell > present[i] {
			present[i] = cell
		}
		arrival[i] = unbound
	}
}

// covers reports whether in some rows the label is as good as another, from some column on and by the clock.
func (l *label) covers(other *label, rows span, first int, grain float64) bool {
	for row := rows.first; row < rows.end; row++ {
		cells := l.row(row)
		if cells[zero] > other.cells[row*l.width]+grain {
			return false
		}
		for column := first; column < l.width; column++ {
			if cells[column] > other.gap(row, column)+grain {
				return false
			}
		}
	}
	return true
}

// A span is some rows in order.
type span struct {
	first, end int
}

// lag returns the most by which a row can end up later than that of another label which it covers, if only the columns
// from first on can be forced to be later.
func (l *label) lag(other *label, row, first int) float64 {
	cells := l.row(row)
	lag := cells[zero] - other.cells[row*l.width]
	for column := first; column < l.width; column++ {
		if cell := cells[column]; cell > cells[zero]+l.cells[column] {
			lag = max(lag, cell-other.gap(row, column))
		}
	}
	return lag
}
