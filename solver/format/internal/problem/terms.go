package problem

import (
	"cmp"
	"math"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// Terms are the further rules that an [Entry] can ask for on its own.
type Terms struct {
	Release *cell.Time
	// LatePrice, for each minute, makes the close of the last window soft. MaxLate, if not zero, is how far.
	LatePrice, MaxLate float64
	Position           vrp.Position
	Goods              string
}

// SetTerms gives a stop that has its windows the further rules of its entry.
func (l *StopList) SetTerms(stop *vrp.Stop, e Entry) {
	if e.Terms == (Terms{}) {
		return
	}
	if e.Depot {
		l.Src.Warnf(e.Line, "%s is a depot, so its release time, price for lateness, position and goods are not used",
			phrase.Quote(e.ID))
		return
	}
	needs := cmp.Or(stop.Needs, &vrp.Needs{})
	stop.Needs, needs.Position, needs.Goods = needs, e.Position, e.Goods
	if e.Release != nil {
		needs.Release = l.moment(e, e.Release)
		l.checkAmount(e.Line, *stop, "release time", needs.Release)
	}
	l.checkAmount(e.Line, *stop, "price for lateness", e.LatePrice)
	l.checkAmount(e.Line, *stop, "limit on lateness", e.MaxLate)
	l.soften(stop, e)
}

// moment places a single time on the day's clock.
func (l *StopList) moment(e Entry, t *cell.Time) float64 {
	return l.Problem.calendar.window(l, e, Spell{Opens: t}).Open
}

func (l *StopList) soften(stop *vrp.Stop, e Entry) {
	last := stop.Window
	if windows := stop.Needs.Windows; len(windows) > 0 {
		last = &windows[len(windows)-1]
	}
	switch {
	case e.LatePrice <= 0 && e.MaxLate > 0:
		l.Src.Failf(e.Line, "%s has a limit on lateness, but no price for it; give one, or move its close",
			phrase.Quote(e.ID))
	case e.LatePrice <= 0, last != nil && last.Close < last.Open: // the second is reported with the stop
	case last == nil || math.IsInf(last.Close, 1):
		l.Src.Warnf(e.Line, "%s never closes, so its price for lateness is not used", phrase.Quote(e.ID))
	default:
		stop.Needs.Due, stop.Needs.LatePrice = last.Close, e.LatePrice
		last.Close += cmp.Or(max(0, e.MaxLate), math.Inf(1))
	}
}

// shareGoods lets either end of a shipment name its goods.
func (l *StopList) shareGoods(line, pickup, delivery int) {
	from, to := &l.Problem.Instance.Stops[pickup], &l.Problem.Instance.Stops[delivery]
	switch goods := Goods(to); {
	case goods == "" || goods == Goods(from) || to.Brings() || to.Takes():
	case Goods(from) != "" || from.Brings() || from.Takes():
		l.Src.Failf(line, "%s names the goods %s, and its pickup, %s, does not; name a shipment's goods at its pickup",
			phrase.Quote(to.ID), phrase.Quote(goods), phrase.Quote(from.ID))
	default:
		from.Needs = cmp.Or(from.Needs, &vrp.Needs{})
		from.Needs.Goods = goods
	}
}

// Goods returns what a stop calls its goods, if anything.
func Goods(stop *vrp.Stop) string {
	if stop.Needs == nil {
		return ""
	}
	return stop.Needs.Goods
}

// PriceFairness turns weights of fairness into prices, once the instance is valid and has its travel.
func (p *Problem) PriceFairness() {
	if !p.FairByWeight {
		return
	}
	weights := p.Instance.Fairness
	p.Instance.Fairness = p.Instance.FairPrices(weights)
	if weights.Load > 0 && !p.Carries(0) {
		p.Warn("no stop has a load, so there is none to share fairly")
	}
	p.FairByWeight = false
}
