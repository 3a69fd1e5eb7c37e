package words

import (
	"io/fs"
	"slices"
	"strings"
	"testing"
)

func TestHeadingsAreSplitIntoTheirWords(t *testing.T) {
	for text, want := range map[string]string{
		"order_qty": "order qty", "ServiceTime": "service time", "Lieferzeitfenster": "liefer zeitfenster",
		"Pick-up": "pickup", "Heure d'arrivée": "heure arrivee", "SCHLIEßT": "schliesst", "on site (s)": "onsite s",
		"No de colis": "no de colis",
	} {
		var got []string
		for _, word := range Split(text) {
			got = append(got, word.Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

func TestAHeadingHasItsNumberAndUnit(t *testing.T) {
	for text, want := range map[string]string{
		"service (in hours)": "h", "Dauer [Sek.]": "s", "Hours (min)": "min", "minute(s)": "min", "service": "",
	} {
		if got := Parse(text).Unit(Span).Name; got != want {
			t.Errorf("%q is in %q, want %q", text, got, want)
		}
	}
	for text, want := range map[string]int{"open 2": 2, "Zweites Zeitfenster": 2, "volume m3": 0, "service second": 0} {
		if got := Parse(text).Number; got != want {
			t.Errorf("%q has the number %d, want %d", text, got, want)
		}
	}
}

// A sense that English lacks is a slip of the pen, and its words would never be understood.
func TestEveryLanguageKeepsToTheSensesOfEnglish(t *testing.T) {
	senses := func(name string) (all []string) {
		data, err := files.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(data)) {
			if head, _, _ := strings.Cut(line, ":"); !strings.HasPrefix(line, "#") {
				all = append(all, strings.Fields(head)...)
			}
		}
		return all
	}
	names, err := fs.Glob(files, "languages/*.txt")
	if err != nil || len(names) < 7 {
		t.Fatal(names, err)
	}
	english := senses("languages/en.txt")
	for _, name := range names {
		for _, sense := range senses(name) {
			if !slices.Contains(english, sense) {
				t.Errorf("%s has the sense %q", name, sense)
			}
		}
	}
}

func TestASieveRulesOutOnlyTextsWithoutTheSense(t *testing.T) {
	sieve := NewSieve("depot")
	for text, want := range map[string]bool{
		"DEPÔT": true, "Distribution Centre": true, "Südlager": true, "Warehouses": true, "Baker Smith": false,
	} {
		if got := sieve.Passes(text); got != want {
			t.Errorf("%q passes: %v", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("Gesamtgewicht2 [kg] d'€")
	f.Add("Centro de distribución, Hauptlager")
	sieve := NewSieve("depot", "origin")
	f.Fuzz(func(t *testing.T, text string) {
		h := Parse(text)
		if h.Has("depot", "origin") && !sieve.Passes(text) {
			t.Errorf("%q has a word that the sieve lost", text)
		}
		h.EndsWith("number")
		if h.Number < 0 || h.Number > 99 || len(h.Words) > mostWords*longestPhrase {
			t.Errorf("%q is %+v", text, h)
		}
	})
}
