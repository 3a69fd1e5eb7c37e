package guide_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/guide"
)

func newGuide(t *testing.T, p *pool, phases []guide.Phase, longest int) *guide.Guide[string, int] {
	t.Helper()
	g, err := guide.New(p, phases, longest)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestEachPhaseSendsThePatternAndOrderOfThePaper(t *testing.T) {
	p := chart(map[string]string{
		"top":    "xx|xxxx............|..",
		"upper":  "x.|xxxxxxxx........|..",
		"lower":  "..|........xxxxxxxx|x.",
		"bottom": "..|............xxxx|xx",
		"humped": "..|xxxxxxxxxxxxxxxx|..",
	})
	g, rng := newGuide(t, p, guide.PaperPhases(), 2), seeded()
	for phase, want := range []string{
		"prohibit [lower bottom]; prohibit [lower]",
		"prohibit [bottom *]; prohibit [bottom]",
		"fix [upper]; fix [upper top]",
		"fix [top]; fix [top *]",
	} {
		var replies []string
		for _, progress := range []float64{float64(phase) / 4, float64(phase)/4 + 0.249} {
			advice := g.Advise(progress, rng)
			if advice.Phase != phase || advice.Thin {
				t.Errorf("at %g: %+v", progress, advice)
			}
			if phase%2 == 1 && len(advice.Pattern) == 2 {
				advice.Pattern[1] = "*" // in a group of two, second place is a tie
			}
			replies = append(replies, fmt.Sprint(advice.Order, " ", advice.Pattern))
		}
		if got := strings.Join(replies, "; "); got != want {
			t.Errorf("phase %d: %s, want %s", phase+1, got, want)
		}
	}
}

func TestLengthStepsOnceAReplyAndStartsAgain(t *testing.T) {
	for step, want := range map[int][]int{
		-1: {4, 3, 2, 1, 4}, 1: {1, 2, 3, 4, 1}, -3: {4, 1, 4}, 3: {3, 4, 3}, 0: {4, 4}, 9: {4, 4},
	} {
		g := newGuide(t, graded(), []guide.Phase{{Query: guide.Query{Group: guide.Average}, Order: guide.Fix, Step: step}}, 4)
		var got []int
		for range want {
			got = append(got, len(g.Advise(0, seeded()).Pattern))
		}
		if !slices.Equal(got, want) {
			t.Errorf("step %d: lengths %v, want %v", step, got, want)
		}
	}
}

func TestAThinPoolGivesRisingPatternsOfTheAverage(t *testing.T) {
	p := chart(map[string]string{"a": "xxxxxxxxx", "b": "xxxxxxx..", "c": "xxxx....."})
	g := newGuide(t, p, guide.PaperPhases(), 3)
	for _, want := range []string{"a", "a b", "a b c", "a"} {
		if got := g.Advise(0, seeded()); !got.Thin || got.Order != guide.Prohibit || strings.Join(got.Pattern, " ") != want {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
}

func TestWithoutPhasesThereIsNoPattern(t *testing.T) {
	if got := newGuide(t, graded(), nil, 5).Advise(0.5, seeded()); got.Order != guide.Unguided || got.Pattern != nil {
		t.Errorf("got %+v", got)
	}
}

func TestPhasesLastByTheirShares(t *testing.T) {
	g := newGuide(t, graded(), []guide.Phase{{Share: 3}, {}}, 5)
	for progress, want := range map[float64]int{-1: 0, 0.74: 0, 0.75: 1, 1: 1, 2: 1} {
		if got := g.Phase(progress); got != want {
			t.Errorf("at %g: phase %d, want %d", progress, got, want)
		}
	}
}

func TestAnIllFormedPhaseIsRefused(t *testing.T) {
	for _, phase := range []guide.Phase{
		{Share: -1}, {Share: math.NaN()}, {Order: "ban"},
		{Query: guide.Query{Group: "top"}}, {Query: guide.Query{Trend: "up"}},
	} {
		_, err := guide.New(graded(), []guide.Phase{{}, phase}, 5)
		if err == nil || !strings.Contains(err.Error(), "phase 2") {
			t.Errorf("%+v: %v", phase, err)
		}
	}
}

type arc struct{ from, to int }

// benchmarkPools runs a benchmark on full pools. Each call of admit adds a new best, a fifth of whose arcs vary.
func benchmarkPools(b *testing.B, run func(b *testing.B, p *guide.Pool[arc, int], arcs int, admit func())) {
	b.Helper()
	for _, size := range []struct{ arcs, capacity int }{{1100, 100}, {110_000, 10}} {
		b.Run(fmt.Sprint(size.arcs, "-arcs"), func(b *testing.B) {
			rng, solutions := rand.New(rand.NewPCG(1, 2)), make([][]arc, 2*size.capacity)
			for i := range solutions {
				for from := range size.arcs {
					solutions[i] = append(solutions[i], arc{from, max(0, rng.IntN(100)-79)})
				}
			}
			p, cost := guide.NewPool[arc](guide.Options[int]{Capacity: size.capacity, Rank: cmp.Compare[int]}), 0
			admit := func() {
				if cost++; p.Add(-cost, solutions[cost%len(solutions)], "") != guide.Admitted {
					b.Fatal("not admitted")
				}
			}
			for range solutions {
				admit()
			}
			run(b, p, size.arcs, admit)
		})
	}
}

func BenchmarkAdmit(b *testing.B) {
	benchmarkPools(b, func(b *testing.B, _ *guide.Pool[arc, int], _ int, admit func()) {
		b.Helper()
		for b.Loop() {
			admit()
		}
	})
}

// An admission comes before each pattern, so that nothing is cached.
func BenchmarkAdmitAndPattern(b *testing.B) {
	benchmarkPools(b, func(b *testing.B, p *guide.Pool[arc, int], arcs int, admit func()) {
		b.Helper()
		for rng := seeded(); b.Loop(); {
			admit()
			p.Pattern(guide.Query{Group: guide.Average, Trend: guide.Promising}, arcs/4, rng)
		}
	})
}
