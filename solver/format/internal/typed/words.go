package typed

import (
	"embed"
	"fmt"
	"path"
	"strings"
	"sync"
)

// Each file has lines of "key: choice | choice". A key may be repeated, a choice that is repeated is likelier, and the
// parts of a choice that belong together are joined by &.
//
//go:embed words
var files embed.FS

// words has the choices of one file, by key.
type words map[string][]string

var languages = []string{"en", "en", "en", "de", "fr", "es", "pt", "it", "nl"}

var vocabulary = sync.OnceValue(func() map[string]words {
	entries, err := files.ReadDir("words")
	if err != nil {
		panic(err)
	}
	all := map[string]words{}
	for _, entry := range entries {
		data, err := files.ReadFile(path.Join("words", entry.Name()))
		if err != nil {
			panic(err)
		}
		all[strings.TrimSuffix(entry.Name(), ".txt")] = parseWords(string(data))
	}
	return all
})

func parseWords(text string) words {
	w := words{}
	for line := range strings.Lines(text) {
		if key, choices, ok := strings.Cut(strings.TrimSpace(line), ": "); ok && key[0] != '#' {
			w[key] = append(w[key], strings.Split(choices, " | ")...)
		}
	}
	return w
}

// word draws one of the language's choices for a key.
func (g *typist) word(key string) string {
	choices := g.words[key]
	if len(choices) == 0 {
		panic(fmt.Sprintf("%s has no words for %q", g.Language, key))
	}
	return g.pick(choices...)
}

func (g *typist) pair(key string) (first, second string) {
	first, second, _ = strings.Cut(g.word(key), " & ")
	return first, second
}

func (g *typist) pick(choices ...string) string { return choices[g.rng.IntN(len(choices))] }

func (g *typist) oneIn(n int) bool { return g.rng.IntN(n) == 0 }

// fancy is oneIn for what a plain table never has.
func (g *typist) fancy(n int) bool { return !g.plain && g.oneIn(n) }
