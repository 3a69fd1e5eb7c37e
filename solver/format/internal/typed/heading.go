package typed

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// freshWord draws a label that no other column has.
func (g *typist) freshWord(key string) string {
	for {
		label := g.word(key)
		if !slices.ContainsFunc(g.Columns, func(c *Column) bool { return strings.EqualFold(c.label, label) }) {
			return label
		}
	}
}

// makeOneOdd gives one column a heading that no vocabulary would hold.
func (g *typist) makeOneOdd() {
	c := g.Columns[g.rng.IntN(len(g.Columns))]
	c.label, c.Odd = g.pick(vocabulary()["odd"][c.key]...), true
	g.doubt("odd heading: " + c.key)
}

// styleHeadings writes all the headings in one manner.
func (g *typist) styleHeadings() {
	styles := []func(string) string{asItIs, asItIs, asItIs, asItIs, strings.ToLower, strings.ToUpper, titleCase,
		snakeCase, snakeCase, upperSnakeCase, camelCase, lowerCamelCase}
	style, spelling := styles[g.rng.IntN(len(styles))], asItIs
	switch {
	case g.Language == "de" && g.oneIn(4):
		spelling = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "Ö", "Oe", "ß", "ss").Replace
	case g.oneIn(3):
		spelling = withoutAccents
	}
	for _, c := range g.Columns {
		heading := c.label
		if c.form != "" {
			heading = fill(c.form, "{}", c.label)
		}
		c.Heading = style(spelling(heading))
	}
}

func asItIs(s string) string { return s }

func withoutAccents(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(s))
}

// parts returns the words of a heading as a programmer would spell them.
func parts(s string) []string {
	s = fill(strings.ToLower(s), "#", "no", "°", "o", "º", "o", "³", "3", ".", "")
	return strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func capitalised(words []string) []string {
	for i, word := range words {
		letters := []rune(word)
		words[i] = string(unicode.ToUpper(letters[0])) + string(letters[1:])
	}
	return words
}

func titleCase(s string) string      { return strings.Join(capitalised(strings.Fields(s)), " ") }
func snakeCase(s string) string      { return strings.Join(parts(s), "_") }
func upperSnakeCase(s string) string { return strings.ToUpper(snakeCase(s)) }
func camelCase(s string) string      { return strings.Join(capitalised(parts(s)), "") }

func lowerCamelCase(s string) string {
	words := parts(s)
	return words[0] + strings.Join(capitalised(words[1:]), "")
}
