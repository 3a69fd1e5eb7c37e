package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// A reading says how much of a table counts. The zero reading is all of it.
type reading struct {
	skipsCells bool // a bad cell under a heading that is not listed is passed over
	skipsTimes bool // columns of times whose headings are not listed are notes
	skipsRules bool // columns of the further rules are notes
	plain      bool // all columns whose headings are not listed are notes, and no row is a pickup
}

func (r reading) claimOf(c *column) claim {
	if r.plain && stopWords.listed[c.key].field == setupField {
		return claim{}
	} else if r.plain {
		return stopWords.listed[c.key]
	}
	found := stopWords.claimOf(c)
	if r.skipsTimes && !found.listed && slices.Contains([]field{openField, closeField, windowField}, found.field) {
		return claim{}
	}
	return found
}

// readLeniently reads as much as it can of a table that has faults, if its listed columns alone make a sound textbook
// day: that is not refused for a column or a sheet that may be no more than the user's notes. It returns the fork of
// the source that has what there is to say.
func readLeniently(
	src, failed *source.Source, g *grid, opts Options, others []string,
) (*problem.Problem, *source.Source) {
	attempt := func(r reading, without ...string) (*stopTable, *source.Source) {
		fork, fault := src.Fork(""), failed.Faults[0]
		if slices.ContainsFunc(others, isFleetSheet) {
			without = append(without, "the sheet of vehicles")
		}
		if without != nil {
			fork.Warnf(fault.Line, "%s. So the day is planned without %s", fault.Cause, strings.Join(without, " and "))
		}
		t := newStopTable(fork, g, opts, nil, r)
		t.read()
		return t, fork
	}
	if asksForMore(g) {
		return nil, failed
	}
	plain, plainSource := attempt(reading{plain: true}, "all but the plainest columns")
	if plainSource.Failed() || plain.Problem.Instance.ExtraDepots > 0 {
		return nil, failed
	}
	if t, fork := attempt(reading{skipsCells: true}); !fork.Failed() {
		return t.Problem, fork
	}
	if t, fork := attempt(reading{skipsCells: true, skipsRules: true}, "the further rules"); !fork.Failed() {
		return t.Problem, fork
	}
	if t, fork := attempt(reading{skipsCells: true, skipsTimes: true}, "such times"); !fork.Failed() {
		return t.Problem, fork
	}
	return plain.Problem, plainSource
}

// ruleHeadings are those that cannot be taken for notes.
var ruleHeadings = regexp.MustCompile(`^((required)?skills?|priority|prize|pickups?|backhaul|releasetime|` +
	`pickup(demand|amount|quantity|qty)|(open|close|window|timewindow|twstart|twend|tw|demand)[2-9])$`)

// asksForMore reports whether a table of stops surely asks for more than the textbook problem.
func asksForMore(g *grid) bool {
	loads := 0
	for _, c := range g.columns {
		listed := stopWords.listed[c.key]
		if listed.field == demandField && listed.rank == sure && c.filled() {
			loads++
		}
		pickups := listed.field == typeField && slices.ContainsFunc(c.sample, func(role string) bool {
			return slices.Contains([]string{"pickup", "collection"}, strings.ToLower(role))
		})
		if ruleHeadings.MatchString(c.key) && c.filled() || pickups {
			return true
		}
	}
	return loads > 1 && !slices.ContainsFunc(g.columns, func(c *column) bool { return c.key == string(demandField) })
}
