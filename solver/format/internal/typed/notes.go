package typed

import (
	"fmt"
	"slices"
	"strconv"
)

var distractions = []string{
	"money", "money", "ordered", "date", "phone", "postcode", "house", "serial", "docket", "account", "floor", "notes",
	"driver", "status", "address", "address", "city",
}

// addNotes adds the columns that mean nothing to a plan.
func (g *typist) addNotes() {
	keys := distractions
	if g.plain {
		keys = []string{"address", "phone", "notes"}
	}
	for range g.rng.IntN(7) {
		key := g.pick(keys...)
		if slices.ContainsFunc(g.Columns, func(c *Column) bool { return c.key == key }) {
			continue
		}
		c := g.add(Note, key, g.freshWord(key), g.noteCells(key))
		if key != "address" && key != "city" && key != "serial" && !g.oneIn(3) {
			c.cells[0] = ""
		}
		if key == "money" {
			c.total = g.localised("5873.40")
		}
		if g.mayMislead(key) {
			g.doubt("a note that looks like a field: " + key)
		}
	}
}

// mayMislead holds for what looks like times or rules, and for small numbers where the load or the service is missing.
// Beside those two, a usual heading for a price or a floor leaves no doubt.
func (g *typist) mayMislead(key string) bool {
	switch key {
	case "ordered", "driver":
		return true
	case "money", "house", "floor":
		return len(g.loads) == 0 || g.stops[1].service == 0
	}
	return false
}

func (g *typist) noteCells(key string) func(int, *stop) string {
	between := func(low, high int) int { return low + g.rng.IntN(high-low+1) }
	numbers := func(form string, low, high int) func(int, *stop) string {
		return func(int, *stop) string { return fmt.Sprintf(form, between(low, high)) }
	}
	oneOf := func(choices ...string) func(int, *stop) string {
		return func(int, *stop) string { return g.pick(choices...) }
	}
	switch key {
	case "money":
		form := g.word("currency")
		return func(int, *stop) string {
			return fill(form, "{}", g.localised(fmt.Sprintf("%d.%02d", between(12, 950), between(0, 99))))
		}
	case "ordered":
		h := schedule{clock: g.pick("{HH}:{MM}", "{HH}:{MM}", "{HH}:{MM}:17", "2031-05-16 {HH}:{MM}")}
		return func(int, *stop) string { return h.time(between(6*60, 22*60)) }
	case "date":
		return oneOf(fill(g.word("dates"), "{D}", "17", "{M}", "05"))
	case "phone":
		return numbers(g.pick("0%d", "+44 %d", "%d", "0171-%d"), 610000000, 699999999)
	case "postcode":
		return numbers(g.pick("%d", "6%d", "0%d", "%d AB"), 1000, 9999)
	case "house":
		return numbers("%d", 1, 140)
	case "floor":
		return numbers("%d", 0, 6)
	case "serial":
		return func(i int, _ *stop) string { return strconv.Itoa(i + 1) }
	case "docket", "account":
		first, step := between(1, 800)*100, between(1, 3)
		return func(i int, _ *stop) string { return strconv.Itoa(first + step*i) }
	case "notes":
		return oneOf(append([]string{"", "", ""}, g.words["remarks"]...)...)
	case "driver":
		return oneOf("Anna", "Marco", "Tom")
	case "status":
		return oneOf(g.words["states"]...)
	case "city":
		return oneOf("Ashby", "Neustadt", "San Pedro")
	}
	return numbers(g.pick("%d Mill Lane", "Marktweg %d", "Via Roma, %d"), 1, 140)
}
