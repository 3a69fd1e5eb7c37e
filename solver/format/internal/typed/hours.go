package typed

import (
	"fmt"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// A schedule is how one table types its windows.
type schedule struct {
	clock string   // the form of a time
	dash  string   // between the two times of a window
	spans [][]span // by stop
}

func (g *typist) addHours() {
	if g.fancy(20) {
		return
	}
	second := g.oneIn(7)
	h := schedule{clock: g.chooseClock(), dash: g.pick("-", "-", " - "), spans: g.chooseSpans(second)}
	if g.fancy(5) {
		h.dash = g.pick("–", " – ", " "+g.word("until")+" ")
	}
	switch {
	case !second && g.fancy(16): // a template's columns, left empty or filled at the depot alone
		depot := g.oneIn(2)
		g.addWindows(h, 0, func(i int) bool { return i > 0 || !depot })
		g.addOpenClose(h, 0, func(i int) bool { return i == 0 && depot })
	case !second && g.fancy(15):
		g.addWindows(h, 0, func(i int) bool { return i%3 == 1 })
		g.addOpenClose(h, 0, func(i int) bool { return i%3 != 1 })
	case g.oneIn(3):
		g.addWindowColumns(h, second)
	default:
		g.addOpenCloseColumns(h, second)
	}
}

func (g *typist) chooseClock() string {
	if !g.plain && !g.oneIn(3) {
		return g.pick("{HH}:{MM}", "{HH}:{MM}", "{H}:{MM}", "{H}:{MM}", "{HH}:{MM}:00")
	}
	clock := g.word("clock")
	if strings.HasSuffix(clock, ".{MM}") {
		g.doubt("times that look like decimals")
	}
	return clock
}

func (g *typist) chooseSpans(second bool) [][]span {
	gaps := g.oneIn(3)
	spans := make([][]span, len(g.stops))
	for i := range g.stops {
		s := &g.stops[i]
		if gaps && (i == 4 || i == 11) {
			continue
		}
		spans[i] = []span{s.hours}
		if second && s.later != (span{}) {
			spans[i] = append(spans[i], s.later)
		}
		for _, w := range spans[i] {
			s.windows = append(s.windows, vrp.Window{Open: float64(w.open), Close: float64(w.close)})
		}
	}
	return spans
}

// rows chooses the stops whose cells are filled.
type rows func(stop int) bool

func everyRow(int) bool { return true }

func (g *typist) addWindowColumns(h schedule, second bool) {
	if g.fancy(15) {
		h.clock = "{H}{:M}" // as in 8-11:30
		g.doubt("hours without minutes")
	}
	first := g.addWindows(h, 0, everyRow)
	switch {
	case !second:
	case g.oneIn(2):
		g.numberPair(g.oneIn(2), first, g.addWindows(h, 1, everyRow))
	default:
		between := "; "
		if g.fancy(2) {
			between = g.pick(", ", " / ", " "+g.word("and")+" ")
		}
		for i, spans := range h.spans {
			if len(spans) > 1 {
				first.cells[i] += between + h.window(spans[1])
			}
		}
	}
}

func (g *typist) addOpenCloseColumns(h schedule, second bool) {
	switch {
	case g.fancy(25):
		h.clock = g.pick("2031-05-17 {HH}:{MM}", "2031-05-17T{HH}:{MM}:00")
	case g.fancy(120):
		h.clock = g.pick("{H}{MM}", "{HH}{MM}")
		g.doubt("times without a colon")
	}
	opens, closes := g.addOpenClose(h, 0, everyRow)
	if h.clock == "{H}:{MM}" && g.fancy(50) {
		closes.cells[0] = h.time(day[0].hours.close - 12*60)
		g.doubt("the depot's closing lacks its PM")
	}
	if second {
		opens2, closes2 := g.addOpenClose(h, 1, everyRow)
		both := g.oneIn(2)
		g.numberPair(both, opens, opens2)
		g.numberPair(both, closes, closes2)
	}
}

// numberPair names a second column after the first.
func (g *typist) numberPair(both bool, first, second *Column) {
	if g.plain {
		first.label = first.key
	}
	second.label = first.label + " 2"
	if both && !g.plain {
		first.label += " 1"
	}
}

func (g *typist) addWindows(h schedule, nth int, filled rows) *Column {
	return g.addTimes(h, nth, filled, "window", g.word("window"), h.window)
}

func (g *typist) addOpenClose(h schedule, nth int, filled rows) (opens, closes *Column) {
	from, to := g.pair("openclose")
	return g.addTimes(h, nth, filled, "open", from, func(w span) string { return h.time(w.open) }),
		g.addTimes(h, nth, filled, "close", to, func(w span) string { return h.time(w.close) })
}

func (g *typist) addTimes(h schedule, nth int, filled rows, key, label string, cell func(span) string) *Column {
	c := g.add(Hours, key, label, func(i int, _ *stop) string {
		if !filled(i) || nth >= len(h.spans[i]) {
			return ""
		}
		return cell(h.spans[i][nth])
	})
	c.unit = "hh:mm"
	return c
}

func (h schedule) window(w span) string { return h.time(w.open) + h.dash + h.time(w.close) }

// time fills in the form of a clock. {h} is the hour up to 12, and {M} and {:M} are left out on the hour.
func (h schedule) time(t int) string {
	hour, minutes := t/60, fmt.Sprintf("%02d", t%60)
	short, colon, half := minutes, ":"+minutes, "a"
	if t%60 == 0 {
		short, colon = "", ""
	}
	if hour >= 12 {
		half = "p"
	}
	return fill(h.clock, "{HH}", fmt.Sprintf("%02d", hour), "{H}", fmt.Sprint(hour), "{h}", fmt.Sprint((hour+11)%12+1),
		"{MM}", minutes, "{M}", short, "{:M}", colon,
		"{am}", half+"m", "{AM}", strings.ToUpper(half)+"M", "{a.m.}", half+".m.")
}
