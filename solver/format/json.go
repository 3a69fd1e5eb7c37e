package format

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/native"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vroom"
)

// readJSON reads Caravan's JSON or VROOM's. Which of them it is shows only in the keys, and those come in any order.
func readJSON(src *source.Source, opts Options) *problem.Problem {
	ours, theirs := native.NewReader(src), vroom.NewReader(src, opts.forVROOM())
	var own, unknown []source.Fault
	source.ReadDocument(src, func(d source.Document, key string) {
		switch found := (source.Fault{Line: d.Line(), Cause: phrase.Quote(key)}); {
		case key == "routes" || key == "features":
			src.Faults = nil
			src.Stopf(0, "this is a plan or a map, not a list of stops")
			d.Stop(source.ErrEnded)
		case key == "shipments" && slices.ContainsFunc(own, isStops):
			src.Failf(d.Line(), `in Caravan's JSON, "shipments" goes under "rules"`)
			d.Skip()
		case theirs.Member(d, key):
		case ours.Member(d, key):
			own = append(own, found)
		default:
			unknown = append(unknown, found)
			d.Skip()
		}
	}, ours.Watches(), theirs.Watches())
	switch {
	case src.Ended:
		return nil
	case theirs.Seen():
		return theirs.Finish(own, unknown)
	}
	for _, key := range unknown {
		ours.Unknown(key.Line, key.Cause)
	}
	return ours.Finish()
}

func isStops(key source.Fault) bool { return key.Cause == `"stops"` || key.Cause == `"depot"` }
