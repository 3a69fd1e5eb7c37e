package problem

import (
	"errors"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// A mention is a line that speaks of a stop or a vehicle.
type mention struct {
	src  *source.Source
	line int
}

// mentions lead from a flaw of the instance back to the files.
type mentions struct {
	stops, fleet *source.Source
	// By id: the line of each stop and each vehicle, and those of the ties that name a stop.
	stopLines, fleetLines map[string]int
	tieLines              map[string][]int
}

// MentionFleet notes the line of each type of vehicle, by its id.
func (p *Problem) MentionFleet(src *source.Source, lines map[string]int) {
	p.mentions.fleet, p.mentions.fleetLines = src, lines
}

// Validate holds a problem to [vrp.Instance.Validate], and words a fault in the user's clock. It points to the lines
// of both sides of a contradiction, or else to the named file.
func (p *Problem) Validate(file string) error {
	err := p.Instance.Validate()
	flaw, ok := errors.AsType[*vrp.InvalidError](err)
	if err == nil {
		return nil
	} else if !ok {
		return source.Errorf(file, "%v", err)
	}
	text, all := flaw.Word(p.FormatTime), p.mentionsOf(flaw)
	if len(all) == 0 {
		return source.Errorf(file, "%s", text)
	}
	var others []string
	for _, m := range all[1:] {
		others = append(others, m.src.Place(m.line, all[0].src))
	}
	if others != nil {
		text += "; see also " + strings.Join(others, ", ")
	}
	return all[0].src.Errorf(all[0].line, "%s", text)
}

func (p *Problem) mentionsOf(flaw *vrp.InvalidError) (all []mention) {
	const most = 8
	note := func(src *source.Source, line int) {
		if m := (mention{src, line}); line > 0 && len(all) < most && !slices.Contains(all, m) {
			all = append(all, m)
		}
	}
	m := &p.mentions
	for _, stop := range flaw.Stops {
		note(m.stops, m.stopLines[p.ID(stop)])
	}
	for _, t := range flaw.Types {
		note(m.fleet, m.fleetLines[p.TypeID(t)])
	}
	for _, stop := range flaw.Stops {
		for _, line := range m.tieLines[p.ID(stop)] {
			note(m.stops, line)
		}
	}
	return all
}
