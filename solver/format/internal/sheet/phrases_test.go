package sheet

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryRuleHasAHeadingInEachLanguageThatMeansNothingElse(t *testing.T) {
	const languages = 7
	toldByCells := []field{firstOrLastField, sequenceField}
	for name, book := range map[string]phrasebook{"stops": stopPhrases(), "fleet": fleetPhrases()} {
		for entry := range strings.Lines(strings.ReplaceAll(partOf(rulesFile, name), "\n  ", "|")) {
			f, lines, _ := strings.Cut(strings.TrimSpace(entry), ": ")
			if strings.Count(lines, "|")+1 < languages || !newLabel(f).spells(field(f)) {
				t.Errorf("%q lacks a language", f)
			}
			for text := range strings.SplitSeq(strings.NewReplacer("|", ", ", "?", "").Replace(lines), ", ") {
				found := book.find(newLabel(text))
				if _, says := book.says(newLabel(strings.ToUpper(text)), field(f)); !says {
					t.Errorf("%q in capitals is not %q", text, f)
				}
				if len(found) != 1 && !slices.Contains(toldByCells, field(f)) {
					t.Errorf("%q is %v", text, found)
				}
			}
		}
		for key, sayings := range book {
			if len(sayings) > 1 && !slices.Contains(toldByCells, sayings[0].field) {
				t.Errorf("the words %q are %v", key, sayings)
			}
		}
	}
}

func TestEverydayHeadingsAreNoRules(t *testing.T) {
	for _, text := range []string{"Van", "One", "Group", "Late", "Cost", "Extra cost", "Hours", "Time", "With", "To"} {
		if found := append(stopPhrases().find(newLabel(text)), fleetPhrases().find(newLabel(text))...); len(found) > 0 {
			t.Errorf("%q is %v", text, found)
		}
	}
}
