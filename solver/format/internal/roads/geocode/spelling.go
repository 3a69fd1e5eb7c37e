package geocode

import (
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
)

// particles are the words of a name that people leave out.
var particles = phrase.SetOf(tokensOf(`the of der den dem die das am an im de du des la le les del el los las
	do da dos das di della delle dei degli van het`)...)

// shortened are the words that people abbreviate, on their own or at the end of a compound.
var shortened = tokensOf(`street road avenue lane drive close court crescent place square terrace gardens grove way
	boulevard highway parkway circle trail park mount saint north south east west northeast northwest southeast southwest
	straße platz gasse weg allee ring chaussee sankt doktor professor
	rue route chemin impasse faubourg quai sainte général docteur
	calle avenida plaza paseo carretera camino carrer santa santo rua praça travessa estrada alameda largo doutor
	via viale piazza piazzale corso vicolo strada straat laan plein gracht singel kade sint burgemeester`)

// spells returns how many of the typed tokens spell a name, or 0.
func spells(typed, name []string) int {
	used := 0
	for len(name) > 0 {
		rest := append(slices.Clone(typed[used:min(used+2, len(typed))]), "", "")
		switch {
		case rest[0] != "" && rest[1] != "" && !isNumber(rest[1]) && standsFor(rest[0]+rest[1], name[0]):
			used, name = used+2, name[1:]
		case standsFor(rest[0], name[0]):
			used, name = used+1, name[1:]
		case len(name) > 1 && !isNumber(name[1]) && standsFor(rest[0], name[0]+name[1]):
			used, name = used+1, name[2:]
		case particles[name[0]]:
			name = name[1:]
		case particles[rest[0]] && used > 0:
			used++
		default:
			return 0
		}
	}
	return used
}

// standsFor reports whether two words are the same, or one is short for the other. The typed may be an initial.
func standsFor(typed, word string) bool {
	if typed == word || typed == "" || isNumber(typed) {
		return typed == word
	}
	return len(typed) == 1 && typed[0] == word[0] || abbreviates(typed, word) || abbreviates(word, typed)
}

func abbreviates(short, long string) bool {
	return slices.ContainsFunc(shortened, func(ending string) bool {
		stem, ends := strings.CutSuffix(long, ending)
		letters, starts := strings.CutPrefix(short, stem)
		return ends && starts && letters != "" && letters[0] == ending[0] && isAmong(letters, ending)
	})
}

// isAmong reports whether a word has some letters, in their order.
func isAmong(letters, word string) bool {
	for _, letter := range letters {
		var found bool
		if _, word, found = strings.Cut(word, string(letter)); !found {
			return false
		}
	}
	return true
}
