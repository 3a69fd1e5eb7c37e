package sheet

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/words"
)

//go:embed rules.txt
var rulesFile string

// A saying is a phrase of rules.txt, and what it stands for.
type saying struct {
	field  field
	unsure bool
	words  []string
}

// A phrasebook has the sayings of a part of rules.txt, by their letters and by their words.
type phrasebook map[string][]saying

var (
	stopPhrases  = sync.OnceValue(func() phrasebook { return newPhrasebook("stops") })
	fleetPhrases = sync.OnceValue(func() phrasebook { return newPhrasebook("fleet") })
	cellPhrases  = sync.OnceValue(func() phrasebook { return newPhrasebook("cells") })

	spelledOut = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")
	currencies = phrase.SetOf("currency", "eur", "euro", "gbp", "usd", "chf", "brl")
)

func newPhrasebook(name string) phrasebook {
	book := phrasebook{}
	for line := range strings.Lines(partOf(strings.ReplaceAll(rulesFile, "\n  ", ", "), name)) {
		f, texts, _ := strings.Cut(strings.TrimSpace(line), ": ")
		for text := range strings.SplitSeq(texts, ", ") {
			text, unsure := strings.CutSuffix(text, "?")
			book.add(field(f), text, unsure)
			if other := spelledOut.Replace(text); other != text {
				book.add(field(f), other, unsure)
			}
		}
	}
	return book
}

// partOf returns the lines below a name in brackets.
func partOf(file, name string) string {
	_, part, _ := strings.Cut(file, "["+name+"]")
	part, _, _ = strings.Cut(part, "[")
	return strings.TrimSpace(part)
}

// add lists a phrase. One of which a single word tells, as of "one of", is known only letter for letter.
func (b phrasebook) add(f field, text string, unsure bool) {
	s, keys := saying{f, unsure, telling(words.Parse(text))}, []string{words.Squash(text)}
	if len(s.words) > 1 || !strings.Contains(text, " ") {
		keys = append(keys, wordsKey(s.words))
	}
	for _, key := range keys {
		if !slices.ContainsFunc(b[key], func(other saying) bool { return other.field == f }) {
			b[key] = append(b[key], s)
		}
	}
}

func wordsKey(telling []string) string { return " " + strings.Join(telling, " ") }

// telling returns a heading's words in the order of the alphabet, without its fillers and the units at its end.
func telling(h words.Heading) (texts []string) {
	all := h.Words
	for len(all) > 1 && (all[len(all)-1].Is("unit", "format") || currencies[all[len(all)-1].Text]) {
		all = all[:len(all)-1]
	}
	for i, word := range all {
		if !word.Is("filler") || i == len(all)-1 && word.Is("start", "end") {
			texts = append(texts, word.Text)
		}
	}
	slices.Sort(texts)
	return texts
}

// spells reports whether a label is a field's own name, as --column takes it, and not another saying for it.
func (l label) spells(f field) bool {
	return slices.Equal(telling(words.Parse(string(f))), telling(l.heading))
}

// find returns what a text may stand for.
func (b phrasebook) find(l label) []saying {
	if found := b[words.Squash(l.text)]; found != nil {
		return found
	}
	return b[wordsKey(telling(l.heading))]
}

// says returns the saying by which a text stands for a field, if there is one.
func (b phrasebook) says(l label, f field) (saying, bool) {
	found := b.find(l)
	if i := slices.IndexFunc(found, func(s saying) bool { return s.field == f }); i >= 0 {
		return found[i], true
	}
	return saying{}, false
}

// mentions reports whether a heading has, among others, all the words of a saying of several for a field.
func (b phrasebook) mentions(h words.Heading, f field) bool {
	own := telling(h)
	lacked := func(word string) bool { return !slices.Contains(own, word) }
	for _, sayings := range b {
		for _, s := range sayings {
			if s.field == f && len(s.words) > 1 && !slices.ContainsFunc(s.words, lacked) {
				return true
			}
		}
	}
	return false
}

// meaning returns which of some choices a cell names, as their String methods spell them.
func meaning[T interface{ String() string }](content string, choices ...T) (choice T, found bool) {
	sayings := cellPhrases()[words.Squash(content)]
	for _, choice := range choices {
		if slices.ContainsFunc(sayings, func(s saying) bool { return string(s.field) == choice.String() }) {
			return choice, true
		}
	}
	return choice, false
}

// mostlyMean reports whether more than half of a column's cells name one of some choices.
func mostlyMean[T interface{ String() string }](c *column, choices ...T) bool {
	named, others := 0, 0
	for _, content := range c.sample {
		if _, found := meaning(content, choices...); found {
			named++
		} else if !words.Lookup(content).Is("no") {
			others++
		}
	}
	return named > 0 && 2*others < len(c.sample)
}

// takeRule gives a field to the column whose heading says it most surely, of those that suit it, and returns that.
func (g *grid) takeRule(book phrasebook, f field, suits func(*column) bool) *column {
	var found []*column
	for _, c := range g.columns {
		if c.use != "" || c.chosen && !c.spells(f) || !c.chosen && !c.stated {
			continue
		}
		if s, says := book.says(c.label, f); says && suits(c) {
			c.claim, found = claim{field: f, unsure: s.unsure && !c.chosen}, append(found, c)
		}
	}
	if found == nil {
		return nil
	}
	standing := func(c *column) int { return before(c.chosen, false) + before(!c.unsure, false) }
	slices.SortStableFunc(found, func(a, b *column) int { return standing(a) - standing(b) })
	if len(found) > 1 && !found[1].unsure && standing(found[0]) == standing(found[1]) {
		g.failRivals(found[0], found[1])
	}
	return g.give(found[0], string(f))
}
