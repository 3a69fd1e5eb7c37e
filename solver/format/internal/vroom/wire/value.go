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

// largest bounds every amount, time and cost.
const largest = 1e15

// A value is what comes next in a document, under its key.
type value struct {
	source.Document
	decoder *Decoder
	key     string
}

func (v value) at(key string) value { return value{v.Document, v.decoder, key} }

func (v value) name() string { return phrase.Quote(v.key) }

func (v value) failf(format string, args ...any) {
	if v.Err() == nil { // what a broken document seems to hold means nothing
		v.Src.Failf(v.Line(), "%s "+format, append([]any{v.name()}, args...)...)
	}
}

// is reports whether the value is of that kind. One of another kind is skipped, and is a fault if it asks for anything.
func (v value) is(kind jsonwalk.Kind, what string) bool {
	if v.Next() == kind {
		return true
	}
	if _, zero := v.Skip(); !zero {
		v.failf("must be %s", what)
	}
	return false
}

// refuse skips the value, which may not ask for the rule.
func (v value) refuse(rule string) {
	line := v.Line()
	if empty, _ := v.Skip(); !empty {
		v.Src.Refuse(line, v.name(), rule)
	}
}

// amount reads a number that is not negative.
func (v value) amount() float64 {
	if !v.is(jsonwalk.Number, "a number, without quotes") {
		return 0
	}
	x := v.Walker.Number()
	if x < 0 || x > largest {
		v.failf("is %g; it must be from 0 to %g", x, largest)
		return 0
	}
	return x
}

func (v value) whole(most float64) int {
	x := v.amount()
	if x > most || x != math.Trunc(x) {
		v.failf("is %s; it must be a whole number from 0 to %.0f", phrase.Amount(x), most)
		return 0
	}
	return int(x)
}

// id reads an id as text, since it may have more digits than a float holds.
func (v value) id() string {
	content := v.Text(v.name())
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
	if v.Next() != jsonwalk.Number {
		v.Number(v.name())
		return
	}
	p.Index, p.Indexed = v.whole(math.MaxInt32), true
}
