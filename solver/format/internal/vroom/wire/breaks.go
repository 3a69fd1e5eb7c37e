package wire

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

var breakKeys = keys[Break]{
	"id":           func(v value, b *Break) { b.ID = v.id() },
	"description":  func(v value, b *Break) { b.Description = v.Text(v.name()) },
	"service":      func(v value, b *Break) { b.Service = v.amount() },
	"time_windows": func(v value, b *Break) { b.Windows = v.windows() },
	"max_load":     func(v value, b *Break) { b.MaxLoad = v.loads() },
}

// breaks returns them in the order of their first windows.
func (v value) breaks() (breaks []Break) {
	v.list(vrp.MaxBreaks, "breaks", func() {
		var b Break
		switch b.Line = breakKeys.read(v, "a break", &b); {
		case v.Err() != nil:
		case b.ID == "":
			v.Src.Failf(b.Line, `the break has no "id"`)
		case slices.ContainsFunc(breaks, func(other Break) bool { return other.ID == b.ID }):
			v.Src.Failf(b.Line, "the vehicle has two breaks with the id %s; give each its own", b.ID)
		}
		breaks = append(breaks, b)
	})
	slices.SortStableFunc(breaks, func(a, b Break) int {
		return cmp.Or(cmp.Compare(a.first().Start, b.first().Start), cmp.Compare(a.first().End, b.first().End))
	})
	return breaks
}

func (b *Break) first() Window {
	if len(b.Windows) == 0 {
		return Always
	}
	return b.Windows[0]
}
