package configs

import (
	"maps"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver"
)

// checkWhole finds the faults that no single value shows.
func (d *decoder) checkWhole(c *Config) {
	if c.Pool.MinSize > c.Pool.MaxSize {
		d.fault(max(d.lines[&c.Pool.MinSize], d.lines[&c.Pool.MaxSize]),
			"min_size is %d, more than max_size, which is %d", c.Pool.MinSize, c.Pool.MaxSize)
	}
	if c.Pool.Weights == (Weights{}) {
		d.fault(d.lines[&c.Pool.Weights], "every weight is 0, so that nothing ranks the pool")
	}
	if c.Guidance.Enabled && len(c.Guidance.Phases) == 0 {
		d.fault(d.lines[&c.Guidance.Phases], "the guidance has no phases; add one, or set \"enabled: false\"")
	}
	for i := range c.Guidance.Phases {
		if p := &c.Guidance.Phases[i]; slices.Contains([]string{p.Group, p.Pattern, p.Trend, p.Order, p.Length}, "") {
			d.fault(d.lines[p], "a phase needs a group, a pattern, a trend, an order and a length")
		}
	}
	if len(c.Searchers) == 0 {
		d.fault(d.lines[&c.Searchers], "there are no searchers; list at least one under \"searchers\"")
	}
	for i := range c.Searchers {
		d.checkSearcher(&c.Searchers[i])
	}
}

func (d *decoder) checkSearcher(s *Searcher) {
	switch {
	case s.Method == "":
		d.fault(d.lines[s], "a searcher needs a method")
	case s.Start != "" && s.Role != Search:
		d.fault(d.lines[&s.Start], "start is for the role search, and this searcher's role is %s", s.Role)
	case s.Role == Construct && (s.From != 0 || s.Until != 1 || s.Obey != nil):
		d.fault(d.lines[s], "a construction runs once, at the start and unguided: it takes no from, until or obey")
	case s.From >= s.Until:
		d.fault(d.lines[&s.From], "from is %g; it must be less than until, which is %g", s.From, s.Until)
	case s.MaxStops != 0 && s.MinStops > s.MaxStops:
		d.fault(d.lines[&s.MinStops], "min_stops is %d, more than max_stops, which is %d", s.MinStops, s.MaxStops)
	}
}

// checkMethod holds a searcher to the methods that this program has.
func (d *decoder) checkMethod(s *Searcher) {
	method, known := solver.Lookup(s.Method)
	if !known {
		d.fault(d.lines[&s.Method], "unknown method %q; the methods are %s", s.Method, strings.Join(solver.Names(), ", "))
		return
	}
	if method.NeedsMate && (s.Role == Construct || s.Start == "part") {
		d.fault(d.lines[&s.Method], "%s needs two whole solutions, so it can neither construct nor take parts", s.Method)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		if err := method.CheckParam(name, s.Params[name]); err != nil {
			d.fault(d.lines[param{&s.Params, name}], "%v", err)
		}
	}
}
