package server

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/internal/spell"
	"github.com/caravan/caravan/solver/format"
)

// dayParameters say how a day is read. They are the commands' own flags, without those that name a file or a server.
type dayParameters struct {
	options format.Options
	wishes  day.Wishes
	name    string
}

func (p *dayParameters) dayFlags() *pflag.FlagSet {
	flags := newFlags()
	day.RegisterColumns(flags, &p.options)
	day.RegisterRules(flags, &p.options)
	day.RegisterSpeed(flags, &p.options)
	p.wishes.Register(flags)
	flags.StringVar(&p.name, "name", "", "")
	return flags
}

func newFlags() *pflag.FlagSet { return pflag.NewFlagSet("", pflag.ContinueOnError) }

func namesOf(flags *pflag.FlagSet) (names []string) {
	flags.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

// setFlags refuses a parameter that it does not know.
func setFlags(flags *pflag.FlagSet, parameters url.Values) error {
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		flag := flags.Lookup(name)
		if flag == nil {
			return unknownParameter(name, flags)
		}
		for _, value := range parameters[name] {
			if err := flag.Value.Set(cmp.Or(value, flag.NoOptDefVal)); err != nil {
				return day.Faultf("the parameter %s is %.60q: %.300v", name, value, err)
			}
			flag.Changed = true
		}
	}
	return nil
}

func unknownParameter(name string, flags *pflag.FlagSet) error {
	const longest = 60
	if slices.Contains(dayParts, name) || name == startPart || name == planPart {
		return day.Faultf("%s is no parameter: send the file as a part of a form, for the server opens none", name)
	}
	if near, found := spell.Nearest(name[:min(len(name), longest)], namesOf(flags)); found {
		return day.Faultf("there is no parameter %.60q; did you mean %s?", name, near)
	}
	return day.Faultf("there is no parameter %.60q; /openapi.json lists them", name)
}

// read reads the day of an upload. With priced, it is planned for cost.
func (p *dayParameters) read(ctx context.Context, u *upload, priced bool) (*format.Problem, error) {
	if !u.has(stopsPart) {
		return nil, day.Faultf("the form has no file %q", stopsPart)
	}
	o := p.options
	o.Files, o.Profiles = u.files, profileTables(u)
	o.Fleet, o.Durations, o.Distances = u.names[fleetPart], u.names[durationsPart], u.names[distancesPart]
	name := fmt.Sprintf("%.200s", cmp.Or(p.name, u.names[stopsPart]))
	problem, err := format.Read(ctx, name, bytes.NewReader(u.content(stopsPart)), o)
	if err != nil {
		return nil, err
	}
	return problem, p.wishes.Apply(problem, o.Objective, priced)
}

// profileTables returns nil if there are none.
func profileTables(u *upload) *format.ProfileTables {
	tables := format.ProfileTables{Durations: map[string]string{}, Distances: map[string]string{}}
	for part, name := range u.names {
		if profile, found := strings.CutPrefix(part, durationsPart+"."); found {
			tables.Durations[profile] = name
		} else if profile, found := strings.CutPrefix(part, distancesPart+"."); found {
			tables.Distances[profile] = name
		}
	}
	if len(tables.Durations)+len(tables.Distances) == 0 {
		return nil
	}
	return &tables
}
