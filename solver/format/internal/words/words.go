// Package words knows what the words of headings and cells mean, in each language that has a file in languages/.
//
// A line of such a file gives senses, a colon, and the words that have them. Case and accents do not matter, and a
// hyphen joins the words of a phrase. A word that ends in $ has the senses only at the end of a heading, as "de" has
// in "livraison de". Plurals in -s, -es, -e, -n and -en, and compounds of listed words, need no entry.
package words

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

//go:embed languages/*.txt
var files embed.FS

// Languages is a set of languages.
type Languages uint32

// A Word is a word or a phrase, with its senses in every language.
type Word struct {
	Text   string // as [Squash] spells it
	phrase bool   // it is made of several tokens, as "node" is not of "no de"
	senses []string
	in     []Languages // where it has each sense
}

// Is reports whether the word has any of the senses.
func (w Word) Is(senses ...string) bool {
	return slices.ContainsFunc(senses, func(sense string) bool { return slices.Contains(w.senses, sense) })
}

// IsIn reports whether the word has a sense in any of some languages.
func (w Word) IsIn(languages Languages, sense string) bool {
	i := slices.Index(w.senses, sense)
	return i >= 0 && w.in[i]&languages != 0
}

// Known reports whether the word has any sense.
func (w Word) Known() bool { return len(w.senses) > 0 }

func (w *Word) add(sense string, in Languages) {
	if i := slices.Index(w.senses, sense); i >= 0 {
		w.in[i] |= in
	} else {
		w.senses, w.in = append(w.senses, sense), append(w.in, in)
	}
}

// with returns the word with the senses of another too.
func (w Word) with(other Word) Word {
	w.senses, w.in = slices.Concat(w.senses, other.senses), slices.Concat(w.in, other.in)
	return w
}

var lexicon = sync.OnceValue(func() map[string]Word {
	all := map[string]Word{}
	names, err := fs.Glob(files, "languages/*.txt")
	for i := 0; i < len(names) && err == nil; i++ {
		var data []byte
		data, err = files.ReadFile(names[i])
		learn(all, string(data), 1<<i)
	}
	if err != nil {
		panic(err) // the files are part of the program
	}
	return all
})

var (
	withoutUmlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue")
	signs          = strings.NewReplacer("ß", "ss", "º", " ", "°", " ", "ª", " ",
		"#", " no ", "№", " no ", "%", " percent ")
)

func learn(all map[string]Word, file string, language Languages) {
	for line := range strings.Lines(file) {
		senses, entries, _ := strings.Cut(line, ":")
		if strings.HasPrefix(line, "#") {
			continue
		}
		for entry := range strings.FieldsSeq(entries + " " + spelledOut(entries)) {
			bare, last := strings.CutSuffix(entry, "$")
			text := Squash(bare)
			key := text
			if last {
				key += "$"
			}
			word := all[key]
			for sense := range strings.FieldsSeq(senses) {
				word.add(sense, language)
			}
			word.Text, word.phrase = text, word.phrase || strings.ContainsAny(bare, "-0123456789")
			all[key] = word
		}
	}
}

// spelledOut returns a line's words as they are typed without umlauts, if it has any.
func spelledOut(entries string) string {
	if typed := withoutUmlauts.Replace(entries); typed != entries {
		return typed
	}
	return ""
}

// Lookup returns a whole text, such as a cell, as one word.
func Lookup(text string) Word {
	if len(text) > longestWord {
		return Word{}
	}
	return find(Squash(text))
}

// Last is [Lookup] for a word that stands last, or on its own.
func Last(text string) Word { return Lookup(text).asLast() }

func (w Word) asLast() Word {
	if last, has := lexicon()[w.Text+"$"]; has {
		return w.with(last)
	}
	return w
}

// find returns a word, or the one whose plural it is.
func find(text string) Word {
	const shortestStem = 4
	if word, known := lexicon()[text]; known {
		return word
	}
	for _, ending := range []string{"s", "e", "n", "es", "en"} {
		if stem, cut := strings.CutSuffix(text, ending); cut && len(stem) >= shortestStem {
			if word, known := lexicon()[stem]; known {
				return word
			}
		}
	}
	return Word{Text: text}
}

// Squash returns a text in small letters and digits alone, without accents.
func Squash(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, unaccented(text))
}

func unaccented(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || r == '#' || r == '%' }) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(signs.Replace(text)))
}

// LanguagesOf returns the languages that have the most of some headings' words.
func LanguagesOf(headings []Heading) (best Languages) {
	most := 0
	for language := Languages(1); language != 0; language <<= 1 {
		count := 0
		for _, h := range headings {
			for _, word := range h.Words {
				if slices.ContainsFunc(word.in, func(in Languages) bool { return in&language != 0 }) {
					count++
				}
			}
		}
		if count > most {
			best, most = 0, count
		}
		if count == most {
			best |= language
		}
	}
	return best
}
