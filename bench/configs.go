package bench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
)

type config struct {
	name, digest string
	*configs.Config
}

func (b *benchmark) addConfigs(names []string, load func(name string) (*configs.Config, error)) error {
	for _, name := range names {
		loaded, err := load(name)
		if err != nil {
			return err
		}
		text, err := loaded.MarshalText()
		if err != nil {
			return err
		}
		b.configs = append(b.configs, &config{name, digest(text), loaded})
	}
	return nil
}

// alone returns the configuration in which one method does all the search. It has no exact method, which would leave
// it nothing to do on a small day.
func alone(method string) (*configs.Config, error) {
	if _, known := solver.Lookup(method); !known {
		return nil, fmt.Errorf("no method %q is registered; there are %s", method, strings.Join(solver.Names(), ", "))
	}
	c, err := configs.Load("default")
	if err != nil {
		return nil, err
	}
	searches := func(s configs.Searcher) bool { return s.Role != configs.Construct || s.Method == "exact" }
	c.Searchers = append(slices.DeleteFunc(c.Searchers, searches), configs.Searcher{
		Method: method, Count: configs.PerThread, Start: "best", Turn: configs.Turn{Share: 1}, Obey: new(0.0),
	})
	return c, nil
}
