package schedule

import (
	"cmp"
	"slices"
)

const (
	// Beyond manyLabels at one call, all but the cheapest of them are kept only if they may be needed to reach the end.
	manyLabels, cheapestLabels = 64, 24
	// mostLabels bounds the time for a call.
	mostLabels = 1024
)

func (w *sweep) newLabel() (l *label) {
	if len(w.spare) == 0 {
		return &label{}
	}
	l, w.spare = w.spare[len(w.spare)-1], w.spare[:len(w.spare)-1]
	return l
}

func (w *sweep) clone(l *label) *label {
	twin := w.newLabel()
	memory := twin.cells[:0]
	*twin = *l
	twin.cells = resize(memory, len(l.cells))
	copy(twin.cells, l.cells)
	return twin
}

// unite adds a label to a list in which none is as good as another.
func (w *sweep) unite(front []*label, l *label) []*label {
	if len(front) == mostLabels || slices.ContainsFunc(front, func(old *label) bool { return w.beats(old, l) }) {
		w.spare = append(w.spare, l)
		return front
	}
	kept := front[:0]
	for _, old := range front {
		if w.beats(l, old) {
			w.spare = append(w.spare, old)
		} else {
			kept = append(kept, old)
		}
	}
	return append(kept, l)
}

// reaches reports whether a label can go on in every way that another can.
func (w *sweep) reaches(a, b *label) bool {
	return (a.pauses >= b.pauses || len(w.Breaks) == 0) && a.driven <= b.driven+w.Grain &&
		a.covers(b, span{zero, fixedRows}, w.forced, w.Grain)
}

// beats reports whether it also ends no worse, whichever way that is.
func (w *sweep) beats(a, b *label) bool {
	if !w.reaches(a, b) {
		return false
	}
	worst := a.lateness
	for i, c := range w.priced {
		worst += float64(c.Rate * a.lag(b, fixedRows+i, w.forced))
	}
	if cheaper(worst, b.lateness) {
		return true
	}
	rows := span{zero, fixedRows + len(w.priced)}
	if w.forced == 1 {
		rows.first = fixedRows
	}
	return !cheaper(b.lateness, a.lateness) && (a.pauses <= b.pauses || len(w.Breaks) > 0) && a.covers(b, rows, 1, w.Grain)
}

// price returns the least price of a label's lateness.
func (w *sweep) price(l *label) float64 {
	price := l.lateness
	for i, c := range w.priced {
		price += float64(c.Rate * (l.row(fixedRows + i)[zero] - c.Due))
	}
	return price
}

// latest returns how late a column can be at no further price.
func (w *sweep) latest(l *label, column int) float64 {
	latest := -l.cells[column]
	for i := range w.priced {
		row := l.row(fixedRows + i)
		latest = min(latest, row[zero]-row[column])
	}
	return latest
}

// thin gives up the certainty of the best timetable on a route that has too many, but not that of finding one.
func (w *sweep) thin(front []*label) []*label {
	if len(front) <= manyLabels {
		return front
	}
	slices.SortStableFunc(front, func(a, b *label) int { return cmp.Compare(w.price(a), w.price(b)) })
	kept := front[:cheapestLabels]
	for _, l := range front[cheapestLabels:] {
		if slices.ContainsFunc(kept, func(other *label) bool { return w.reaches(other, l) }) {
			w.spare = append(w.spare, l)
		} else {
			kept = append(kept, l)
		}
	}
	return kept
}
