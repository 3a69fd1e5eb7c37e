package jobs

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// An orderHead is the first line of a stored order. The attachment follows it, and then the packed instance.
type orderHead struct {
	Order
	First    plan `json:"start"`
	Attached int  `json:"attached"`
}

func (o Order) encode() []byte {
	head, _ := json.Marshal(orderHead{o, plan(o.Start), len(o.Attachment)}) // strings and integers always encode
	return slices.Concat(head, []byte{'\n'}, o.Attachment, subjects.PackInstance(o.Instance))
}

func decodeOrder(data []byte) (o Order, err error) {
	var head orderHead
	line, rest, _ := bytes.Cut(data, []byte{'\n'})
	if err := json.Unmarshal(line, &head); err != nil {
		return o, err
	} else if head.Attached < 0 || head.Attached > len(rest) {
		return o, errors.New("it is cut short")
	}
	o = head.Order
	o.Start, o.Attachment = vrp.Solution(head.First), bytes.Clone(rest[:head.Attached])
	o.Instance, err = subjects.UnpackInstance(rest[head.Attached:])
	return o, err
}

// check refuses what no search would take.
func (o Order) check() error {
	switch {
	case o.Instance == nil:
		return errors.New("there is no instance")
	case o.Time < 0 || o.Stall < 0 || o.Iterations < 0 || o.Threads < 0:
		return errors.New("the time, the stall, the iterations and the threads cannot be negative")
	}
	_, err := o.config()
	return cmp.Or(err, o.Instance.Validate())
}

// config never opens a file.
func (o Order) config() (*configs.Config, error) {
	name := cmp.Or(o.Preset, "default")
	if !slices.Contains(configs.Names(), name) {
		return nil, fmt.Errorf("there is no preset %.60q; there are %q", name, configs.Names())
	}
	return configs.Load(name)
}

// length returns how long the search will take on one thread, or a guess.
func (o Order) length() time.Duration {
	const stalls, longest = 10, 1000 * time.Hour
	switch {
	case o.Time > 0:
		return o.Time
	case o.Iterations > 0:
		return time.Duration(min(o.Iterations, int64(longest/searcher.Step))) * searcher.Step
	case o.Stall > 0:
		return stalls * min(o.Stall, longest)
	}
	return actors.DefaultTime
}

// rest returns the options for what is left of a search.
func (o Order) rest(done progress) (options actors.Options, err error) {
	options = actors.Options{Stall: o.Stall, Seed: o.Seed, Start: o.Start}
	if done.Best != nil {
		options.Start = vrp.Solution(*done.Best)
	}
	if o.Time > 0 || o.Iterations == 0 && o.Stall == 0 {
		options.Time = max(time.Millisecond, o.length()-done.Elapsed)
	}
	if o.Iterations > 0 {
		options.Iterations = max(1, o.Iterations-int64(float64(o.Iterations)*done.Share))
	}
	options.Config, err = o.config()
	return options, err
}
