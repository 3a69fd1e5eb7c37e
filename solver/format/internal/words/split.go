package words

import (
	"regexp"
	"strings"
	"unicode"
)

// No heading that names a field has longer words or phrases, or more words.
const longestWord, longestPhrase, mostWords = 48, 4, 16

// elision matches the "l'" of "l'envoi" and the "'s" of "driver's", which would pass for litres and seconds.
var elision = regexp.MustCompile(`(?i)\b[dl]['’]|['’]s\b`)

// Split returns the words of a text. It parts "ServiceTime2" and "Lieferzeitfenster", and joins "time window".
func Split(text string) (found []Word) {
	parts := tokens(text)
	for len(parts) > 0 {
		word, length := phraseAt(parts)
		if parts = parts[length:]; word.Known() {
			found = append(found, word)
		} else {
			found = append(found, compound(word.Text)...)
		}
	}
	return found
}

// tokens cuts a text at every sign, between letters and digits, and before a capital that follows a small letter or
// starts a word after capitals.
func tokens(text string) (parts []string) {
	if text = text[:min(len(text), longestWord*mostWords)]; strings.ContainsAny(text, "'’") {
		text = elision.ReplaceAllString(text, " ")
	}
	if strings.ToUpper(text) == text {
		text = strings.ReplaceAll(text, "ß", "SS") // or its small letters would start a word
	}
	runes, start := []rune(unaccented(text)+" "), 0
	for i, r := range runes {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		if i > start && (!inWord || startsWord(runes[i-1], r, runes[i+1:])) {
			parts, start = append(parts, strings.ToLower(string(runes[start:i]))), i
		}
		if !inWord {
			start = i + 1
		}
		if unicode.Is(unicode.Sc, r) {
			parts = append(parts, "currency")
		}
	}
	return parts[:min(len(parts), mostWords)]
}

func startsWord(before, r rune, after []rune) bool {
	return unicode.IsDigit(before) != unicode.IsDigit(r) ||
		unicode.IsUpper(r) && (unicode.IsLower(before) || unicode.IsLower(after[0]))
}

// phraseAt returns the longest phrase at the start of some parts, or else the first of them, and how many it has.
func phraseAt(parts []string) (Word, int) {
	for length := min(len(parts), longestPhrase); length > 1; length-- {
		joined := strings.Join(parts[:length], "")
		// The "s" of "on site (s)" makes no plural.
		if word := find(joined); word.phrase && (word.Text == joined || len(parts[length-1]) > 2) {
			return word, length
		}
	}
	return find(parts[0]), 1
}

// compound parts a word that is not listed into some that are, or else into one that is and a rest that is not.
func compound(text string) []Word {
	const telling, shortestRest = 4, 3
	if len(text) > longestWord || lexicon()[text+"$"].Known() {
		return []Word{{Text: text}}
	}
	if parts := wholly(text, longestPhrase); parts != nil {
		return parts
	}
	for length := len(text) - shortestRest; length >= telling; length-- {
		if end := part(text[len(text)-length:]); end.Known() {
			return []Word{{Text: text[:len(text)-length]}, end}
		}
		if start := part(text[:length]); start.Known() && length > telling {
			return []Word{start, {Text: text[length:]}}
		}
	}
	return []Word{{Text: text}}
}

// wholly returns at most so many known words that make up a text, or nil.
func wholly(text string, most int) []Word {
	if word := part(text); word.Known() {
		return []Word{word}
	}
	for length := len(text) - 1; length > 0 && most > 1; length-- {
		if first := part(text[:length]); first.Known() {
			if rest := wholly(text[length:], most-1); rest != nil {
				return append([]Word{first}, rest...)
			}
		}
	}
	return nil
}

// part returns a word that may stand in a compound. Short words turn up in too many others by chance.
func part(text string) Word {
	word := find(text)
	if len(text) < 3 && !word.Is("affix") || len(text) == 3 && word.Is("filler") {
		return Word{}
	}
	return word
}
