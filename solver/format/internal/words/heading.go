package words

import (
	"slices"
	"strconv"
	"strings"
)

// A Heading is the words above a column.
type Heading struct {
	Words []Word
	// Number is the 2 of "open 2" and of "second window", or 0.
	Number int
}

// Parse reads a heading.
func Parse(text string) (h Heading) {
	all := Split(text)
	for i, word := range all {
		number, err := strconv.Atoi(word.Text)
		switch {
		case err == nil && len(word.Text) <= 2:
			h.Number = number
		case word.Is("first"):
			h.Number = 1
		case word.Is("second") && (i < len(all)-1 || !word.Is("unit")):
			h.Number = 2
		case word.Is("third"):
			h.Number = 3
		default:
			h.Words = append(h.Words, word)
		}
	}
	if last := h.last(); last >= 0 {
		h.Words[last] = h.Words[last].asLast()
	}
	return h
}

// last returns the place of the last word but for a unit, or -1.
func (h Heading) last() int {
	last := len(h.Words) - 1
	if last > 0 && h.Words[last].Is("unit", "format") && !lexicon()[h.Words[last].Text+"$"].Known() {
		last--
	}
	return last
}

// Has reports whether any word has any of the senses.
func (h Heading) Has(senses ...string) bool {
	return slices.ContainsFunc(h.Words, func(w Word) bool { return w.Is(senses...) })
}

// Index returns the place of the first word with a sense, or -1.
func (h Heading) Index(sense string) int {
	return slices.IndexFunc(h.Words, func(w Word) bool { return w.Is(sense) })
}

// EndsWith reports whether the last word, but for a unit, has a sense.
func (h Heading) EndsWith(sense string) bool {
	return len(h.Words) > 0 && (h.Words[h.last()].Is(sense) || h.Words[len(h.Words)-1].Is(sense))
}

// Unit returns the unit of one of the measures that the heading names, or none. Of "Hours (min)" it is the minute.
func (h Heading) Unit(measures ...Measure) (unit Unit) {
	for i, word := range h.Words {
		plural := word.Text == "s" && unit.Name != "" // of "minute(s)"
		initial := i == 0 && len(word.Text) == 1 && len(h.Words) > 1
		if own := word.Unit(measures...); own.Name != "" && !plural && !initial {
			unit = own
		}
	}
	return unit
}

// A Pattern describes headings by the senses of their words.
type Pattern struct {
	needs   [][]string
	allowed []string
}

// NewPattern takes the senses that a heading must have, as "open|start time", and those that it may have besides.
// Fillers and units are always allowed.
func NewPattern(needs, may string) Pattern {
	p := Pattern{allowed: append(strings.Fields(may), "filler", "unit", "format")}
	for need := range strings.FieldsSeq(needs) {
		senses := strings.Split(need, "|")
		p.needs, p.allowed = append(p.needs, senses), append(p.allowed, senses...)
	}
	return p
}

// Match reports whether a heading fits, going by its known words; and whether all its words are known.
func (p Pattern) Match(h Heading) (fits, whole bool) {
	if slices.ContainsFunc(p.needs, func(senses []string) bool { return !h.Has(senses...) }) {
		return false, false
	}
	whole = true
	for _, word := range h.Words {
		if word.Known() && !word.Is(p.allowed...) {
			return false, false
		}
		whole = whole && word.Known()
	}
	return true, whole
}
