package warehouse

import (
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/guide"
	"github.com/caravan/caravan/subjects"
)

// guidance puts constraints in replies, and counts them.
type guidance struct {
	guide     *guide.Guide[arc, *solution] // nil in an unguided run
	rng       *rand.Rand
	totals    []subjects.PhaseTotals
	customers int
}

func newGuidance(
	adults *guide.Pool[arc, *solution], config configs.Guidance, customers int, rng *rand.Rand,
) (guidance, error) {
	if !config.Enabled {
		return guidance{}, nil
	}
	phases := make([]guide.Phase, len(config.Phases))
	for i, p := range config.Phases {
		query := guide.Query{Group: guide.Group(p.Group), Trend: guide.Trend(p.Trend), Infrequent: p.Pattern == "infrequent"}
		phases[i] = guide.Phase{Query: query, Order: guide.Order(p.Order), Step: p.Step}
		if p.Length == "falling" {
			phases[i].Step = -p.Step
		}
	}
	g, err := guide.New(adults, phases, int(config.MaxLength*float64(customers)))
	return guidance{guide: g, rng: rng, customers: customers, totals: make([]subjects.PhaseTotals, len(phases))}, err
}

func (g *guidance) phase(progress float64) int {
	if g.guide == nil {
		return 0
	}
	return g.guide.Phase(progress) + 1
}

// constrain adds the phase's pattern to a reply; for a part, only the arcs inside it.
func (g *guidance) constrain(reply *subjects.Reply, part *lease) {
	if g.guide == nil {
		return
	}
	advice := g.guide.Advise(reply.Progress, g.rng)
	advice.Pattern = slices.DeleteFunc(advice.Pattern, func(a arc) bool { // an arc cannot name a further depot
		return max(a.unpack().From, a.unpack().To) > g.customers
	})
	if part != nil {
		advice.Pattern = slices.DeleteFunc(advice.Pattern, func(a arc) bool { return !part.holdsArc(a.unpack()) })
	}
	count(&g.totals[advice.Phase], len(advice.Pattern))
	arcs := &reply.Prohibited
	if advice.Order == guide.Fix {
		arcs = &reply.Fixed
	}
	for _, a := range advice.Pattern {
		*arcs = append(*arcs, a.unpack())
	}
}

func count(totals *subjects.PhaseTotals, length int) {
	if length == 0 {
		totals.Empty++
		return
	}
	if totals.Patterns == 0 || length < totals.Shortest {
		totals.Shortest = length
	}
	totals.Patterns++
	totals.Arcs += length
	totals.Longest = max(totals.Longest, length)
}
