package guide_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/guide"
)

// chart builds a pool from a row for each attribute, with an x under each rank that holds it. Bars are for the eye.
// Each solution also gets an attribute of its own, #rank; even ranks are sent by "even", odd ones by "odd".
func chart(rows map[string]string) *pool {
	var solutions [][]string
	for attribute, row := range rows {
		for rank, mark := range strings.ReplaceAll(row, "|", "") {
			if rank == len(solutions) {
				solutions = append(solutions, []string{fmt.Sprint("#", rank)})
			}
			if mark == 'x' {
				solutions[rank] = append(solutions[rank], attribute)
			}
		}
	}
	p := newPool(len(solutions))
	for rank, attributes := range solutions {
		slices.Sort(attributes)
		p.Add(rank, attributes, []string{"even", "odd"}[rank%2])
	}
	return p
}

// graded has a different first choice for each phase of the paper.
func graded() *pool {
	return chart(map[string]string{
		"common": "xx|xxxxxxxxxxxxxxx.|..",
		"good":   "xx|xxxxxxxxxx......|..",
		"fair":   "x.|xxxxxx..........|..",
		"poor":   "..|..xxxxxxxxxxxxxx|xx",
		"bad":    "..|............xxxx|xx",
		"humped": "..|xxxxxxxxxxxxxxxx|..",
	})
}

func TestFrequencyIsTheShareOfAGroupThatHoldsTheWholePattern(t *testing.T) {
	for _, c := range []struct {
		group           guide.Group
		source, pattern string
		want            float64
	}{
		{guide.Elite, "", "fair", 0.5},
		{guide.Average, "", "good poor", 0.5},
		{guide.Worst, "", "poor bad", 1},
		{guide.All, "", "good", 0.6},
		{guide.All, "even", "fair", 0.4},
		{guide.All, "odd", "fair", 0.3},
		{guide.All, "nobody", "fair", 0},
		{guide.All, "", "unknown", 0},
	} {
		if got := graded().Frequency(c.group, c.source, strings.Fields(c.pattern)...); got != c.want {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}

func TestPatternsFollowFrequencyAndAreShortenedToInPatterns(t *testing.T) {
	for _, c := range []struct {
		query  guide.Query
		length int
		want   string
	}{
		{guide.Query{Group: guide.Average}, 2, "humped common"},
		{guide.Query{Group: guide.Average}, 9, "humped common poor good fair"}, // nobody has bad as well
		{guide.Query{Group: guide.Average, Trend: guide.Promising}, 9, "common good fair"},
		{guide.Query{Group: guide.Average, Trend: guide.Unpromising}, 9, "poor bad"},
		{guide.Query{Group: guide.Elite, Trend: guide.Unpromising}, 9, ""},
		{guide.Query{Group: guide.Average}, 0, ""},
	} {
		if got := graded().Pattern(c.query, c.length, seeded()); strings.Join(got, " ") != c.want {
			t.Errorf("%+v, length %d: %v, want %s", c.query, c.length, got, c.want)
		}
	}
}

func TestInfrequentPatternsStartFromTheRarestAttribute(t *testing.T) {
	got := graded().Pattern(guide.Query{Group: guide.Elite, Source: "odd"}, 9, seeded())
	if slices.Sort(got); strings.Join(got, " ") != "#1 common good" {
		t.Errorf("the elite that odd sent has %v", got)
	}
	got = graded().Pattern(guide.Query{Infrequent: true}, 9, seeded())
	if len(got) != 1 || got[0][0] != '#' {
		t.Errorf("the infrequent pattern is %v, want one solution's own attribute", got)
	}
}

func TestAPatternIsShortenedUntilTheWholeHasTheTrend(t *testing.T) {
	p := chart(map[string]string{ // each is unpromising, but no solution among the worst has both
		"a": "..|xxxxxxxx........|x.",
		"b": "..|xxxxxxx.........|.x",
	})
	got := p.Pattern(guide.Query{Group: guide.Average, Trend: guide.Unpromising}, 2, seeded())
	if !slices.Equal(got, []string{"a"}) {
		t.Errorf("got %v", got)
	}
}

func TestWhatAllSolutionsHoldIsPromisingAndNeverUnpromising(t *testing.T) {
	p := chart(map[string]string{"all": "x|xxxxxxxx|x"})
	for trend, want := range map[guide.Trend][]string{guide.Promising: {"all"}, guide.Unpromising: nil} {
		if got := p.Pattern(guide.Query{Group: guide.Average, Trend: trend}, 5, seeded()); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", trend, got, want)
		}
	}
}

func TestTiesAreBrokenByTheSeedAlone(t *testing.T) {
	patterns := func() (all []string) {
		p, rng := chart(map[string]string{"a": "xx", "b": "xx", "c": "xx"}), seeded()
		for range 30 {
			all = append(all, p.Pattern(guide.Query{}, 1, rng)...)
		}
		return all
	}
	first := patterns()
	if again := patterns(); !slices.Equal(first, again) {
		t.Errorf("%v, and then %v", first, again)
	}
	if slices.Sort(first); len(slices.Compact(first)) != 3 {
		t.Error("some of the tied attributes were never taken")
	}
}

func TestPatternsFollowAChangeOfThePool(t *testing.T) {
	p := newPool(1)
	for cost, attribute := range []string{"old", "new"} {
		p.Add(-cost, []string{attribute}, "")
		if got := p.Pattern(guide.Query{}, 5, seeded()); !slices.Equal(got, []string{attribute}) {
			t.Errorf("got %v, want %s", got, attribute)
		}
	}
}
