package format_test

import (
	"flag"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/format/internal/typed"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	firstSeed = flag.Uint64("typed.first", 1, "the first seed of the typed tables")
	seedCount = flag.Uint64("typed.count", 2000, "how many typed tables to read")
	shownSeed = flag.Uint64("typed.show", 0, "print this seed's typed table and how it is read, in place of the others")
	listSeeds = flag.Bool("typed.list", false, "list every typed table that is not simply right, and not one of each kind")
)

// The outcomes of reading a typed table.
const (
	right         = "right"
	needlessly    = "right, but clean and warned of"
	misreadAloud  = "misread, with a warning that names the column"
	misreadSilent = "misread, and no warning names the column"
	refusedByName = "refused, by an error that names a column"
	refusedBlind  = "refused, and the error names no column"
)

// A verdict says how a table was read. The kind groups those that have one cause.
type verdict struct{ outcome, kind, detail string }

func TestTypedTablesAreNeverMisreadInSilence(t *testing.T) {
	if *shownSeed != 0 {
		showTyped(t, typed.New(*shownSeed))
		return
	}
	counts, clean := map[string]int{}, 0
	groups := map[string][]string{}
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		table := typed.New(seed)
		v := judgeTyped(t, table)
		counts[v.outcome]++
		if table.Clean() {
			clean++
		}
		if v.outcome != right {
			key := v.outcome + ": " + v.kind
			groups[key] = append(groups[key], fmt.Sprintf("seed %d %q: %.240s", seed, table.Doubts, v.detail))
		}
	}
	logGroups(t, groups)
	t.Logf("of %d tables, %d of them clean:", *seedCount, clean)
	for _, outcome := range []string{right, needlessly, misreadAloud, misreadSilent, refusedByName, refusedBlind} {
		t.Logf("%5d %s", counts[outcome], outcome)
	}

	if n := counts[misreadSilent] + counts[refusedBlind]; n > 0 {
		t.Errorf("%d tables were misread or refused, and the column was not named", n)
	}
	if n := counts[right] + counts[needlessly]; n*10 < int(*seedCount)*9 {
		t.Errorf("%d of %d tables were read rightly, want nine in ten", n, *seedCount)
	}
	if n := counts[needlessly]; n > 0 {
		t.Errorf("%d clean tables got a warning", n)
	}
}

func TestPlainTypedTablesAreAllReadRightly(t *testing.T) {
	for seed := range uint64(200) {
		table := typed.Plain(seed)
		if v := judgeTyped(t, table); v.outcome != right || !table.Clean() {
			t.Fatalf("seed %d: %s: %s\n%s", seed, v.outcome, v.detail, table)
		}
	}
}

func TestTypedTablesTellEachKindOfMisreading(t *testing.T) {
	for kind, spoil := range map[string]func(s []vrp.Stop){
		"positions": func(s []vrp.Stop) { s[3].X += 0.001 },
		"depot":     func(s []vrp.Stop) { s[0], s[3] = s[3], s[0] },
		"windows":   func(s []vrp.Stop) { s[0].Window = nil },
		"service":   func(s []vrp.Stop) { s[3].Service++ },
		"rules":     func(s []vrp.Stop) { s[3].Priority = 1 },
		"loads":     func(s []vrp.Stop) { s[3].Demand += 0.5 },
		"pickups": func(s []vrp.Stop) {
			s[3].Needs = &vrp.Needs{Pickups: []float64{s[3].Demand}, Windows: s[3].Windows()}
			s[3].Demand = 0
		},
	} {
		table := typed.Plain(1)
		in := readWith(t, table.Text, format.Options{Capacity: table.Capacity}).Instance
		spoil(in.Stops)
		if got := table.Compare(in); len(got) != 1 || got[0].What != kind {
			t.Errorf("got %v, want a difference of %s", got, kind)
		}
	}
}

func TestTypedTablesFollowFromTheirSeedAndRepeatNoHeading(t *testing.T) {
	for seed := range uint64(300) {
		table := typed.New(seed)
		equal(t, "the table, made again", typed.New(seed).Text, table.Text)
		seen := map[string]bool{}
		for _, c := range table.Columns {
			if seen[c.Heading] {
				t.Errorf("seed %d has %q twice", seed, c.Heading)
			}
			seen[c.Heading] = true
		}
	}
}

func readTyped(t *testing.T, table *typed.Table) (*format.Problem, error) {
	return format.Read(t.Context(), "in", strings.NewReader(table.Text), format.Options{Capacity: table.Capacity})
}

func judgeTyped(t *testing.T, table *typed.Table) verdict {
	p, err := readTyped(t, table)
	if err != nil {
		isInputError(t, err)
		first, _, _ := strings.Cut(err.Error(), "\n")
		if refusesByName(err, table) {
			return verdict{refusedByName, gistOf(first), first}
		}
		return verdict{refusedBlind, gistOf(first), first}
	}
	differences := table.Compare(p.Instance)
	for _, d := range differences {
		if !warnsOf(p, table, d) {
			return verdict{misreadSilent, d.What, d.Detail}
		}
	}
	switch {
	case len(differences) > 0:
		return verdict{misreadAloud, differences[0].What, differences[0].Detail}
	case table.Clean() && len(p.Warnings) > 0:
		return verdict{needlessly, gistOf(p.Warnings[0]), p.Warnings[0]}
	}
	return verdict{outcome: right}
}

// refusesByName reports whether an error names a column. If a position has an odd heading, it must be that one.
func refusesByName(err error, table *typed.Table) bool {
	named := func(c *typed.Column) bool { return namesHeading(err.Error(), c.Heading) }
	for _, c := range table.Columns {
		if c.Odd && c.Field == typed.Position {
			return named(c)
		}
	}
	return slices.ContainsFunc(table.Columns, named)
}

// warnsOf reports whether a warning names a column behind a difference, or a note that was taken for something else.
// No column need be at fault for a wrong depot, so there the flag will do.
func warnsOf(p *format.Problem, table *typed.Table, d typed.Difference) bool {
	warnings := strings.Join(p.Warnings, "\n")
	if d.What == typed.Depot && strings.Contains(warnings, "--depot") {
		return true
	}
	return slices.ContainsFunc(table.Columns, func(c *typed.Column) bool {
		taken := c.Field == typed.Note && !slices.Contains(p.Columns, c.Heading)
		return (taken || slices.Contains(d.Columns, c)) && namesHeading(warnings, c.Heading)
	})
}

// namesHeading reports whether a message has a heading as it was typed. One that may be a word of the sentence, such as
// "to" or "load", counts only in quotes, after "column" or "under", or in a flag.
func namesHeading(message, heading string) bool {
	if !strings.Contains(message, heading) {
		return false
	}
	before := `(^|[^\pL\pN])`
	if proseWord.MatchString(heading) {
		before = `(["“'=]|columns? |under )`
	}
	return regexp.MustCompile(before + regexp.QuoteMeta(heading) + `($|[^\pL\pN])`).MatchString(message)
}

var (
	proseWord   = regexp.MustCompile(`^([a-z]+|.)$`)
	particulars = regexp.MustCompile(`"(\\.|[^"])*"|[-\d.:]*\d`)
)

// gistOf returns the start of a message, without its names and numbers.
func gistOf(message string) string {
	return fmt.Sprintf("%.48s", particulars.ReplaceAllString(message, "_"))
}

func logGroups(t *testing.T, groups map[string][]string) {
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		cases := groups[key]
		if !*listSeeds {
			cases = cases[:1]
		}
		t.Logf("%d × %s\n%s", len(groups[key]), key, strings.Join(cases, "\n"))
	}
}

func showTyped(t *testing.T, table *typed.Table) {
	fmt.Println(table)
	p, err := readTyped(t, table)
	if err != nil {
		fmt.Println("error:", err)
	} else {
		fmt.Printf("notes: %s\nwarnings: %s\ndifferences: %v\n", strings.Join(p.Notes, "\n  "),
			strings.Join(p.Warnings, "\n  "), table.Compare(p.Instance))
	}
	fmt.Println("verdict:", judgeTyped(t, table).outcome)
}
