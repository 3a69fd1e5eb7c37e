package sheet

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

var noKeys = phrase.SetOf("", "-", "–", "0", "none", "no", "n/a", "false")

// keyOf returns a name that rows share, without its case and its spacing; or "" if the cell has none.
func keyOf(content string) string {
	if key := strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(content), " "))); !noKeys[key] {
		return key
	}
	return ""
}

// setsOf returns the rows that have each key of a column, in the order of the table.
func setsOf(c *column, rows []table.Row) (sets [][]int) {
	index := map[string]int{}
	for i := 0; c != nil && i < len(rows); i++ {
		key := keyOf(c.in(rows[i]))
		if set, seen := index[key]; seen {
			sets[set] = append(sets[set], i)
		} else if key != "" {
			index[key], sets = len(sets), append(sets, []int{i})
		}
	}
	return sets
}

// hasKeys reports whether a column names sets, as one of yes and no does not.
func hasKeys(_ *stopTable, c *column) bool {
	isWord := func(content string) bool { return len(content) > 1 }
	return !c.only(cell.Flag) || !slices.ContainsFunc(c.sample, isWord)
}

// readTies reads what the rows say of each other. There is an entry for each.
func (t *stopTable) readTies(rows []table.Row, entries []problem.Entry) problem.Ties {
	t.readBackhauls()
	t.readApart(rows, entries)
	return problem.Ties{
		Shipments: t.readShipments(rows, entries),
		Together:  parties(t.rules[sameVehicleField], rows, entries),
		OneOf:     parties(t.rules[oneOfField], rows, entries),
		Locks:     t.readLocks(rows, entries),
	}
}

// parties returns the stops that share each key of a column. A key that is a stop's id takes in that stop too, unless
// it has a key of its own, or the key is as short as the name of a set and several rows have it.
func parties(c *column, rows []table.Row, entries []problem.Entry) (all []problem.Party) {
	const shortKey = 2
	keyless := map[string]string{}
	for i := 0; c != nil && i < len(rows); i++ {
		if id := entries[i].ID; keyOf(c.in(rows[i])) == "" && !entries[i].Depot {
			keyless[keyOf(id)] = id
		}
	}
	for _, set := range setsOf(c, rows) {
		party := problem.Party{Line: rows[set[0]].Line}
		for _, i := range set {
			party.IDs = append(party.IDs, entries[i].ID)
		}
		if id, named := keyless[keyOf(c.in(rows[set[0]]))]; named && (len(set) == 1 || len(id) > shortKey) {
			party.IDs = append(party.IDs, id)
		}
		all = append(all, party)
	}
	return all
}

// hasGoods reports whether a column names the stops' goods.
func (t *stopTable) hasGoods(*column) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		_, says := stopPhrases().says(c.label, goodsField)
		return says && c.stated
	})
}

// listIn returns the names of a cell that may have several.
func listIn(content string) (names []string) {
	for name := range strings.FieldsFuncSeq(content, func(r rune) bool { return strings.ContainsRune(",;|\n", r) }) {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// readApart reads which goods may not ride together. What one row says holds for all goods of its kind.
func (t *stopTable) readApart(rows []table.Row, entries []problem.Entry) {
	c, in, seen := t.rules[notWithField], t.Problem.Instance, map[[2]string]bool{}
	kinds := map[string]bool{}
	for i := 0; c != nil && i < len(rows) && !t.src.Ended; i++ {
		own, id := entries[i].Goods, phrase.Quote(entries[i].ID)
		if len(listIn(own)) > 1 {
			t.src.Failf(rows[i].Line, "%s has several kinds of goods; give each a row, or the mixture a name of its own", id)
		}
		for _, name := range listIn(c.in(rows[i])) {
			other := keyOf(name)
			switch pair := [2]string{min(own, other), max(own, other)}; {
			case other == "" || seen[pair]:
			case own == "":
				t.src.Failf(rows[i].Line, "%s may not ride with %s, but has no goods of its own; name them", id, phrase.Quote(name))
			case own == other:
				t.src.Failf(rows[i].Line, "%s keeps %s apart from itself; it takes two kinds of goods", id, phrase.Quote(name))
			default:
				seen[pair], kinds[own], kinds[other], in.Apart = true, true, true, append(in.Apart, pair)
			}
		}
		if len(kinds) > vrp.MaxGoods {
			t.src.Stopf(rows[i].Line, "more kinds of goods are kept apart than the limit of %d", vrp.MaxGoods)
		}
	}
}
