package geocode

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/caravan/caravan/solver/format/internal/words"
)

var (
	tokenPattern = regexp.MustCompile(`\d+|[\pL\pM'’]+`)
	alternatives = regexp.MustCompile(` - |/|;`) // of a name in two languages, or of a house with two numbers
	umlauts      = strings.NewReplacer("ae", "a", "oe", "o", "ue", "u")
)

// Key is the same for addresses that differ only in case, spaces, signs, or the zeros that a spreadsheet drops.
func Key(address string) string {
	tokens := tokenPattern.FindAllString(strings.ToLower(norm.NFC.String(address)), -1)
	for i, token := range tokens {
		tokens[i] = withoutZeros(token)
	}
	return strings.Join(tokens, " ")
}

func withoutZeros(token string) string { return cmp.Or(strings.TrimLeft(token, "0"), "0") }

func isNumber(token string) bool { return token != "" && token[0] >= '0' && token[0] <= '9' }

// tokensOf returns the numbers and the words of a text, without accents.
func tokensOf(text string) (tokens []string) {
	for _, token := range tokenPattern.FindAllString(text, -1) {
		if token = umlauts.Replace(words.Squash(token)); token != "" {
			tokens = append(tokens, withoutZeros(token))
		}
	}
	return tokens
}

// A wording is an address, from which the words that a place accounts for are taken. They leave a "".
type wording struct {
	parts [][]string // as commas divide it
	road  int        // the part that has the road, or -1
	house int        // and the house number
}

func newWording(address string) *wording {
	w := &wording{road: -1, house: -1}
	for part := range strings.SplitSeq(address, ",") {
		w.parts = append(w.parts, tokensOf(part))
	}
	return w
}

// takeWhere takes the first run of tokens to which a match gives a length, and returns its part, or -1.
func (w *wording) takeWhere(name string, match func(typed, name []string) int) int {
	for _, alternative := range append([]string{name}, alternatives.Split(name, -1)...) {
		wanted := tokensOf(alternative)
		for p, part := range w.parts {
			for i := 0; i < len(part) && wanted != nil; i++ {
				if n := match(part[i:], wanted); n > 0 {
					clear(part[i : i+n])
					return p
				}
			}
		}
	}
	return -1
}

func (w *wording) take(name string) bool { return w.takeWhere(name, spells) >= 0 }

func (w *wording) takeRoad(road string) bool {
	w.road = w.takeWhere(road, spells)
	return w.road >= 0
}

// takeHouse tells 12 from 12a, 12 bis and 12-14.
func (w *wording) takeHouse(house string) bool {
	w.house = w.takeWhere(house, func(typed, house []string) int {
		n := len(house)
		if len(typed) < n || !slices.Equal(typed[:n], house) || len(typed) > n && extendsHouse(typed[n]) {
			return 0
		}
		return n
	})
	return w.house >= 0
}

func extendsHouse(token string) bool {
	return len(token) == 1 || isNumber(token) && len(token) <= 3 || token == "bis" || token == "ter"
}

// takePostcode lets either be the first half of the other, as NN1 is of NN1 2AB, and 10001 of 10001-1234.
func (w *wording) takePostcode(postcode string) bool {
	inCode := func(token string) bool { return token != "" && (isNumber(token) || len(token) <= 2) }
	return w.takeWhere(postcode, func(typed, code []string) int {
		for n := 1; n <= len(typed) && n < len(code) && typed[0] != ""; n++ { // it may be typed without its space
			if strings.Join(typed[:n], "") == strings.Join(code, "") {
				return n
			}
		}
		n := 0
		for n < min(len(typed), len(code)) && typed[n] == code[n] {
			n++
		}
		if n < len(code) && (n < len(typed) && inCode(typed[n]) || !slices.ContainsFunc(code[:n], isNumber)) {
			return 0
		}
		for n < len(typed) && inCode(typed[n]) {
			n++
		}
		return n
	}) >= 0
}

func (w *wording) hasNumber() bool { return slices.ContainsFunc(slices.Concat(w.parts...), isNumber) }

// hasOtherNumber reports whether a number is left that the place does not have. Where the map has no postcode, one
// after the street is taken on trust.
func (w *wording) hasOtherNumber(p Place, coded bool) bool {
	label := tokensOf(strings.Replace(p.Label, p.Postcode, "", 1))
	for i, part := range w.parts {
		for _, token := range part {
			trusted := !coded && p.Postcode == "" && w.house >= 0 && (i > max(w.road, w.house) || len(token) > 3)
			if isNumber(token) && !trusted && !slices.Contains(label, token) {
				return true
			}
		}
	}
	return false
}

// isIn reports whether a place has the words that are left beside the road, and those of the town, which is the first
// further part that has any. A postcode stands for the town, since the post and the map often name it differently.
func (w *wording) isIn(p Place, coded bool) bool {
	label := tokensOf(p.Label)
	tells := func(token string) bool { return len(token) > 2 && !isNumber(token) && !particles[token] }
	foreign := func(token string) bool {
		return tells(token) && !slices.ContainsFunc(label, func(word string) bool { return standsFor(token, word) })
	}
	if w.road >= 0 && slices.ContainsFunc(w.parts[w.road], foreign) {
		return false
	}
	for _, part := range slices.Concat(w.parts[w.road+1:], w.parts[:max(w.road, 0)]) {
		if !coded && slices.ContainsFunc(part, tells) {
			return !slices.ContainsFunc(part, foreign)
		}
	}
	return true
}
