package guide

// A Group is a stretch of the pool's ranks.
type Group string

// The groups. A tenth is rounded down, so in a pool of fewer than ten every solution is average.
const (
	All     Group = ""
	Elite   Group = "elite"   // the best tenth
	Average Group = "average" // all between
	Worst   Group = "worst"   // the last tenth
)

// A Trend is how the frequency of a pattern changes from the elite, through the average, to the worst.
type Trend string

// The trends. A pattern may have neither.
const (
	AnyTrend    Trend = ""
	Promising   Trend = "promising"   // it never rises
	Unpromising Trend = "unpromising" // it never falls, and ends higher than it began
)

// Frequency returns the share of a group's solutions that hold all of the attributes, or 0 if the group is empty. A
// source other than "" narrows the group to what that method sent.
func (p *Pool[A, S]) Frequency(group Group, source string, attributes ...A) float64 {
	holders := p.members(group, source)
	size := holders.size()
	for _, attribute := range attributes {
		id, known := p.index.ids[attribute]
		if !known || !holders.keep(p.index.holders(id)) {
			return 0
		}
	}
	return float64(holders.size()) / float64(max(size, 1))
}

// tenth is the size of the elite, and of the worst.
func (p *Pool[A, S]) tenth() int { return len(p.ranked) / 10 }

func (p *Pool[A, S]) members(group Group, source string) slotSet {
	ranked, tenth := p.ranked, p.tenth()
	switch group {
	case Elite:
		ranked = ranked[:tenth]
	case Average:
		ranked = ranked[tenth : len(ranked)-tenth]
	case Worst:
		ranked = ranked[len(ranked)-tenth:]
	case All:
	}
	set := make(slotSet, p.index.words)
	for _, m := range ranked {
		if source == "" || m.source == source {
			set.add(m.slot)
		}
	}
	return set
}

// A trendTest compares frequencies between the three groups, whoever sent their solutions.
type trendTest struct {
	want                  Trend
	elite, average, worst slotSet
	tenth, middle         int // the size of the elite or the worst, and of the average
}

func (p *Pool[A, S]) trendTest(want Trend) trendTest {
	return trendTest{
		want:  want,
		elite: p.members(Elite, ""), average: p.members(Average, ""), worst: p.members(Worst, ""),
		tenth: p.tenth(), middle: len(p.ranked) - 2*p.tenth(),
	}
}

// passes reports whether what these members hold has the trend wanted. In a thin pool nothing has a trend.
func (t *trendTest) passes(holders slotSet) bool {
	if t.want == AnyTrend || t.tenth == 0 {
		return t.want == AnyTrend
	}
	// The three shares, over a common denominator so that ties are exact.
	elite := holders.shared(t.elite) * t.middle
	average := holders.shared(t.average) * t.tenth
	worst := holders.shared(t.worst) * t.middle
	if t.want == Promising {
		return elite >= average && average >= worst
	}
	return elite <= average && average <= worst && elite < worst
}
