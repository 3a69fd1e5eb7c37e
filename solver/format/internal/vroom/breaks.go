package vroom

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A BreakLabel names one of a vehicle's breaks.
type BreakLabel struct {
	ID          string `json:"id"`
	Description string `json:"description,omitempty"`
}

func breakLabels(van *wire.Vehicle) (labels []BreakLabel) {
	for _, b := range van.Breaks {
		labels = append(labels, BreakLabel{b.ID, b.Description})
	}
	return labels
}

func breakName(van *wire.Vehicle, b *wire.Break) string {
	return fmt.Sprintf("break %s of vehicle %s", b.ID, van.ID)
}

// addBreaks gives a type its vehicle's breaks. VROOM's answer charges them as time at tasks, and since every vehicle
// that is used takes them all, that is a fixed cost.
func (r *Reader) addBreaks(v *vrp.VehicleType, van *wire.Vehicle) {
	for k := range van.Breaks {
		b := &van.Breaks[k]
		if loads := len(van.Capacity); b.MaxLoad != nil && len(b.MaxLoad) != loads {
			r.Src.Failf(b.Line, `%s has %s in "max_load", but the vehicles have %d in "capacity"`,
				breakName(van, b), phrase.Count(len(b.MaxLoad), "load"), loads)
		}
		v.Breaks = append(v.Breaks, vrp.Break{
			ID: b.ID, Duration: b.Service, Windows: r.windowsOf(b.Line, breakName(van, b), b.Windows),
			MaxLoads: r.kindsOf(b.MaxLoad),
		})
	}
	if r.opts.PlanMode { // the steps say which are taken, and those need not fit
		v.Breaks = nil
		return
	}
	v.Costs.Fixed += v.Costs.Handling * breakTime(v)
	r.fitBreaks(van)
}

func breakTime(v *vrp.VehicleType) (total float64) {
	for _, b := range v.Breaks {
		total += b.Duration
	}
	return total
}

// fitBreaks refuses breaks for which even a vehicle with no work has no time.
func (r *Reader) fitBreaks(van *wire.Vehicle) {
	shift := shiftOf(van)
	free := shift.Open
	for k := range van.Breaks {
		b := &van.Breaks[k]
		if len(b.Windows) > 0 {
			i := slices.IndexFunc(b.Windows, func(w wire.Window) bool { return free <= hours(w).Close })
			if i < 0 {
				r.Src.Failf(b.Line, `%s must start by %s, but its "time_window" and earlier breaks leave no time before %s`,
					breakName(van, b), phrase.Amount(b.Windows[len(b.Windows)-1].End), phrase.Amount(free))
				return
			}
			free = max(free, b.Windows[i].Start)
		}
		if free += b.Service; free > shift.Close {
			r.Src.Failf(b.Line, `%s cannot end before %s, but the vehicle's "time_window" closes at %s`,
				breakName(van, b), phrase.Amount(free), phrase.Amount(shift.Close))
			return
		}
	}
}

// withoutIDs returns breaks as far as they bear on a plan.
func withoutIDs(breaks []vrp.Break) []vrp.Break {
	breaks = slices.Clone(breaks)
	for k := range breaks {
		breaks[k].ID = ""
	}
	return breaks
}
