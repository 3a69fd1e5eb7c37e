package sheet

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// findTypes takes each column of types that marks a depot or a pickup, and warns of a type that may be either way.
func (t *stopTable) findTypes() {
	for _, c := range t.claimants(typeField) {
		pickups, depots := 0, false
		for _, row := range t.rows {
			role := t.role(c, row)
			switch {
			case t.plain:
			case collects(role):
				pickups++
			case role.Has("pickup", "unclear") && c.doubt == "":
				t.doubtAt(row.Line, fmt.Sprintf("%s under %s is planned as a delivery; for what is collected write \"pickup\", "+
					"or give the amounts in a column of that name", phrase.Quote(c.in(row)), c), c)
			}
			depots = depots || role.Has("depot", "origin")
		}
		if pickups > 0 {
			t.Problem.Notef("the column %s makes a pickup of %s", c, phrase.Count(pickups, "stop"))
		}
		if c.chosen && pickups == 0 && !depots && c.filled() && !c.constant() && !c.mostly(cell.Role) {
			t.doubtf(c, `has no word that is known for a pickup or a depot, so all are deliveries; write "pickup" or "depot"`)
		}
		if pickups > 0 || depots || c.chosen {
			c.unsure = false
			t.types = append(t.types, t.give(c, string(typeField)))
		}
		if t.plain {
			return
		}
	}
}

// role returns the words of a row's type. A tick stands for its heading.
func (t *stopTable) role(c *column, row table.Row) words.Heading {
	const mostRemembered = 1000
	content := c.in(row)
	role, known := t.roles[content]
	if !known {
		if role = words.Parse(content); len(t.roles) < mostRemembered {
			t.roles[content] = role
		}
	}
	if content == "1" || len(role.Words) == 1 && role.Has("yes") {
		if c.chosen {
			return c.typed
		}
		return c.heading
	}
	return role
}

func collects(role words.Heading) bool {
	return role.Has("pickup", "loading") && !role.Has("delivery", "unloading", "depot")
}

// marksPickups reports whether a column tells pickups from deliveries, and so is no id, whatever it is called.
func marksPickups(c *column) bool {
	repeats := len(phrase.SetOf(c.sample...)) < len(c.sample) || !listedForStops[c.key].listed
	return repeats && slices.ContainsFunc(c.sample, func(content string) bool { return collects(words.Parse(content)) })
}

func (t *stopTable) isPickup(row table.Row) bool {
	return !t.plain && slices.ContainsFunc(t.types, func(c *column) bool { return collects(t.role(c, row)) })
}
