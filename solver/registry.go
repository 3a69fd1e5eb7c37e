package solver

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/caravan/caravan/solver/vrp"
)

// A Definition describes a method, so that a configuration can name it.
type Definition struct {
	// Name is lower-case letters, digits and hyphens.
	Name string
	// Summary says in one line what the method does.
	Summary string
	// Params lists what a configuration may set.
	Params []Param
	// NeedsMate asks for a second solution in each [Task].
	NeedsMate bool
	// TakesLeads asks for [Task.Leads].
	TakesLeads bool
	// Rich says that the method keeps every rule of an instance that is not [vrp.Instance.Plain], and gives each route
	// its type. Without it, a run on such an instance is refused.
	Rich bool
	// Refuses lists the rules that a Rich method cannot keep all the same, as [vrp.Instance.Rules] names them.
	Refuses []string
	// New makes one searcher's method. It gets a value, within range, for every one of Params.
	New func(params map[string]float64) Method
}

// A Param is a number that tunes a method.
type Param struct {
	Name              string
	Summary           string
	Default, Min, Max float64
	Whole             bool // only whole numbers will do
}

var registry = struct {
	sync.RWMutex
	byName map[string]Definition
}{byName: builtins()}

// Register adds a method. It panics if the name is taken or ill-formed, or if New is nil.
func Register(d Definition) {
	registry.Lock()
	defer registry.Unlock()
	if d.Name == "" || strings.Trim(d.Name, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" || d.New == nil {
		panic(fmt.Sprintf("solver: method %q needs a New function, and a name of a-z, 0-9 and -", d.Name))
	}
	if _, taken := registry.byName[d.Name]; taken {
		panic(fmt.Sprintf("solver: method %q is registered twice", d.Name))
	}
	registry.byName[d.Name] = d
}

// Lookup returns the method of that name.
func Lookup(name string) (Definition, bool) {
	registry.RLock()
	defer registry.RUnlock()
	d, ok := registry.byName[name]
	return d, ok
}

// Names lists the methods in alphabetical order.
func Names() []string {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Sorted(maps.Keys(registry.byName))
}

// Make returns a new method with the given parameters, and defaults for the rest.
func (d Definition) Make(params map[string]float64) (Method, error) {
	values := make(map[string]float64, len(d.Params))
	for _, p := range d.Params {
		values[p.Name] = p.Default
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if err := d.CheckParam(name, params[name]); err != nil {
			return nil, err
		}
		values[name] = params[name]
	}
	return d.New(values), nil
}

// CheckInstance reports the rules of an instance that the method cannot keep, if there are any.
func (d Definition) CheckInstance(in *vrp.Instance) error {
	if !d.Rich && !in.Plain() {
		return fmt.Errorf("%s plans only plain days, and this one has %s", d.Name, strings.Join(in.Rules(), "; "))
	}
	if len(d.Refuses) == 0 {
		return nil
	}
	kept := func(rule string) bool { return !slices.Contains(d.Refuses, rule) }
	if refused := slices.DeleteFunc(in.Rules(), kept); len(refused) > 0 {
		return fmt.Errorf("%s cannot plan a day with %s", d.Name, strings.Join(refused, "; "))
	}
	return nil
}

// CheckParam reports why the method cannot take that value for that parameter, if it cannot.
func (d Definition) CheckParam(name string, value float64) error {
	var known []string
	for _, p := range d.Params {
		if p.Name == name {
			return p.check(value)
		}
		known = append(known, p.Name)
	}
	if known == nil {
		return fmt.Errorf("%s takes no parameters, and so not %q", d.Name, name)
	}
	return fmt.Errorf("%s has no parameter %q; it has %s", d.Name, name, strings.Join(known, ", "))
}

func (p Param) check(value float64) error {
	switch {
	case !(value >= p.Min && value <= p.Max):
		return fmt.Errorf("%s is %g; it must be from %g to %g", p.Name, value, p.Min, p.Max)
	case p.Whole && value != float64(int64(value)):
		return fmt.Errorf("%s is %g; it must be a whole number", p.Name, value)
	}
	return nil
}
