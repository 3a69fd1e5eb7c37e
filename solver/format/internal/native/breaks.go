package native

import (
	"math"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

func (r *Reader) readBreak(d source.Document, v *problem.Vehicle) {
	var b problem.Break
	var hours problem.Spell
	line := d.Object("a break", func(key string) {
		switch name := phrase.Quote(key); key {
		case "id":
			b.ID = d.Text(name)
		case "duration":
			b.Duration = d.Number(name)
		case "open":
			hours.Opens = r.time(d, name)
		case "close":
			hours.Closes = r.time(d, name)
		case "windows":
			d.Array(name, func() { r.readWindow(d, &b.Spells) })
		case "max_load":
			b.MaxLoads = r.amounts(d, name, math.Inf(1))
		default:
			r.stray(d, name, "a break")
		}
	})
	b.Spells = r.spells(line, "a break", hours, b.Spells)
	v.Pauses = append(v.Pauses, b)
	r.Src.AtMost(vrp.MaxBreaks, "breaks")(d.Line(), len(v.Pauses))
}
