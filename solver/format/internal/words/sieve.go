package words

import "strings"

// A Sieve rules out most texts that have no word with some senses, in a fraction of the time that [Parse] takes.
type Sieve struct {
	spellings [256][]string // by their first byte
}

// NewSieve returns a sieve for any of some senses.
func NewSieve(senses ...string) *Sieve {
	s := &Sieve{}
	for _, word := range lexicon() {
		if word.Is(senses...) {
			s.spellings[word.Text[0]] = append(s.spellings[word.Text[0]], word.Text)
		}
	}
	return s
}

// Passes reports whether a text may have such a word: alone, as a phrase, or in a compound.
func (s *Sieve) Passes(text string) bool {
	joined := strings.Join(tokens(text), "")
	for i := range len(joined) {
		for _, spelling := range s.spellings[joined[i]] {
			if strings.HasPrefix(joined[i:], spelling) {
				return true
			}
		}
	}
	return false
}
