package wire

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// largest bounds every amount and time.
const largest = 1e15

// A value is what comes next in a document, under its key.
type value struct {
	source.Document
	decoder *Decoder
	key     string
	strict  bool // an unknown key is a fault
}

func (v value) at(key string) value { return value{v.Document, v.decoder, key, v.strict} }

// name is wanted for nearly every value, in case it is at fault, and so spares our own keys the cost of quoting.
func (v value) name() string {
	if len(v.key) < 20 && !strings.ContainsFunc(v.key, func(r rune) bool { return r != '_' && (r < 'a' || r > 'z') }) {
		return `"` + v.key + `"`
	}
	return phrase.Quote(v.key)
}

func (v value) failf(format string, args ...any) {
	if v.Err() == nil { // what a broken document seems to hold means nothing
		v.Src.Failf(v.Line(), "%s "+format, append([]any{v.name()}, args...)...)
	}
}

// optional are the keys that may hold an empty value of any kind. Those that are true may hold any kind of zero too.
var optional = map[string]bool{
	"pickup": true, "priority": true, "setup": true, "setup_per_type": true,
	"skills": false, "service_per_type": false, "costs": false, "breaks": false, "shipments": false,
}

// is reports whether the value is of that kind, and otherwise skips it.
func (v value) is(kind jsonwalk.Kind, what string) bool {
	if v.Next() == kind {
		return true
	}
	mayBeZero, mayBeEmpty := optional[v.key]
	if empty, zero := v.Skip(); (!empty || !mayBeEmpty) && (!zero || !mayBeZero) {
		v.failf("must be %s", what)
	}
	return false
}

// amount reads a number that is not negative.
func (v value) amount() float64 { return v.upTo(largest) }

// price reads a cost, within VROOM's own bound.
func (v value) price() float64 { return v.upTo(math.MaxUint32) }

func (v value) upTo(most float64) float64 {
	if !v.is(jsonwalk.Number, "a number, without quotes") {
		return 0
	}
	x := v.Walker.Number()
	if x < 0 || x > most {
		v.failf("is %g; it must be from 0 to %.0f", x, most)
		return 0
	}
	return x
}

func (v value) whole(most float64) int {
	x := v.upTo(most)
	if x != math.Trunc(x) {
		v.failf("is %g; it must be a whole number", x)
	}
	return int(x)
}

// id reads an id as text, since it may have more digits than a float holds.
func (v value) id() string {
	if kind := v.Next(); kind != jsonwalk.Number && kind != jsonwalk.String {
		v.Skip()
		v.failf("takes only whole numbers, 0 or more")
		return "?"
	}
	content := v.Walker.Text()
	id, err := strconv.ParseUint(strings.TrimSuffix(content, ".0"), 10, 64)
	if err != nil {
		v.failf("has %s; it must be a whole number, 0 or more", phrase.Quote(content))
		return content
	}
	return strconv.FormatUint(id, 10)
}

// list calls element for each value of an array, of which there may be so many.
func (v value) list(most int, nouns string, element func()) {
	if count := 0; v.is(jsonwalk.Array, "an array") {
		v.Array(v.name(), func() {
			if count++; count > most {
				v.Src.Stopf(v.Line(), "%s has more %s than the limit of %d", v.name(), nouns, most)
			}
			element()
		})
	}
}

func (v value) loads() []float64 {
	loads := []float64{}
	v.list(vrp.MaxLoads, "kinds of load", func() { loads = append(loads, v.amount()) })
	return loads
}

func (v value) skills() (skills []string) {
	v.list(vrp.MaxSkills, "skills", func() { skills = append(skills, v.id()) })
	slices.Sort(skills)
	return slices.Compact(skills)
}

// window reads [start, end], and reports whether the value has that form.
func (v value) window() (w Window, ok bool) {
	var ends []float64
	if ok = v.Next() == jsonwalk.Array; !ok {
		v.Skip()
		return w, false
	}
	v.Array(v.name(), func() {
		if ok = ok && v.Next() == jsonwalk.Number && len(ends) < 2; ok {
			ends = append(ends, v.Number(v.name()))
		} else {
			v.Skip()
		}
	})
	if !ok || len(ends) != 2 {
		return w, false
	}
	if w = (Window{ends[0], ends[1]}); w.End < w.Start {
		v.failf("closes at %s, before it opens at %s; swap the two", phrase.Amount(w.End), phrase.Amount(w.Start))
	} else if math.Abs(w.Start) > largest {
		v.failf("opens at %g, which is not within ±%g", w.Start, largest)
	}
	return w, true
}

func (v value) location(p *Place) {
	if values := v.Numbers(v.name()); len(values) == 2 {
		p.Lon, p.Lat, p.Located = values[0], values[1], true
	} else {
		v.failf("must be [lon, lat]")
	}
}

func (v value) index(p *Place) {
	p.Index, p.Indexed = v.whole(math.MaxInt32), true
}
