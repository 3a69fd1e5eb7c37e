package warehouse

import (
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/guide"
	"github.com/caravan/caravan/solver/vrp"
)

// Whatever the configuration says, memory bounds the customers summed over all adults, and over all in training.
const (
	adultStops    = 1_000_000
	trainingStops = 400_000
)

// remembered is how many fingerprints of past solutions are kept, at least.
const remembered = 1 << 15

// A pool holds the adults, and the solutions that wait for post-optimisation.
type pool struct {
	in      *vrp.Instance
	rich    bool
	weights configs.Weights
	rng     *rand.Rand

	adults   *guide.Pool[arc, *solution]
	capacity int
	training []*solution // the best first
	seats    int         // for those in training

	seen, seenBefore map[uint64]bool
	arcs             []arc // scratch
}

func newPool(in *vrp.Instance, rich bool, config configs.Pool, rng *rand.Rand) pool {
	n := max(1, in.Customers())
	p := pool{
		in: in, rich: rich, weights: config.Weights, rng: rng, seen: map[uint64]bool{},
		capacity: min(max(int(config.PerStop*float64(n)), config.MinSize), config.MaxSize, adultStops/n),
		seats:    min(config.Training, trainingStops/n),
	}
	p.adults = guide.NewPool[arc](guide.Options[*solution]{
		Capacity: p.capacity, Bias: config.Bias, Rank: p.rank, Objective: p.compare,
	})
	return p
}

func (p *pool) compare(a, b *solution) int { return p.in.Objective.Compare(a.score, b.score) }

// rank is the objective's order, with the weighted cost in the place of the soft part of the score.
func (p *pool) rank(a, b *solution) int {
	x, y := a.score, b.score
	*soft(p.in.Objective, &x), *soft(p.in.Objective, &y) = a.cost, b.cost
	return p.in.Objective.Compare(x, y)
}

// isNew reports whether the solution has not come lately, and notes that it has now.
func (p *pool) isNew(s *solution) bool {
	fingerprint := s.fingerprint()
	if p.seen[fingerprint] || p.seenBefore[fingerprint] {
		return false
	}
	if len(p.seen) == remembered {
		p.seen, p.seenBefore = map[uint64]bool{}, p.seen
	}
	p.seen[fingerprint] = true
	return true
}

// train queues a solution for post-optimisation. When the queue is full the worst gives way.
func (p *pool) train(s *solution) {
	place, _ := slices.BinarySearchFunc(p.training, s, p.compare)
	p.training = slices.Insert(p.training, place, s)
	p.training = slices.Delete(p.training, min(len(p.training), p.seats), len(p.training))
}

// nextTrainee takes the best solution out of the queue. It returns nil if there is none.
func (p *pool) nextTrainee() *solution {
	if len(p.training) == 0 {
		return nil
	}
	s := p.training[0]
	p.training = slices.Delete(p.training, 0, 1)
	return s
}

// admit makes a solution an adult, and reports whether it found a place.
func (p *pool) admit(s *solution) bool {
	if s.cost = p.weigh(s); p.outranked(s) {
		return false
	}
	p.arcs = slices.AppendSeq(p.arcs[:0], s.arcs())
	if p.adults.Add(s, p.arcs, s.sender.Method) != guide.Admitted {
		return false
	}
	s.credit()
	return true
}

// outranked spares a hopeless solution the indexing of its arcs.
func (p *pool) outranked(s *solution) bool {
	if p.adults.Len() < p.capacity {
		return false
	}
	last, _ := p.adults.At(p.capacity - 1)
	best, _ := p.adults.Best()
	return p.rank(s, last) >= 0 && p.compare(s, best) >= 0
}

// draw returns an adult, other than the one to avoid if a few tries find one. It returns nil if there is none.
func (p *pool) draw(avoid *solution) *solution {
	const tries = 4
	s, _ := p.adults.Draw(p.rng)
	for try := 1; try < tries && s != nil && s == avoid; try++ {
		s, _ = p.adults.Draw(p.rng)
	}
	return s
}
