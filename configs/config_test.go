package configs_test

import (
	"errors"
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
)

func init() {
	none := func(map[string]float64) solver.Method { return nil }
	solver.Register(solver.Definition{Name: "plain", New: none})
	solver.Register(solver.Definition{Name: "mating", New: none, NeedsMate: true})
	solver.Register(solver.Definition{
		Name: "tunable", New: none, Params: []solver.Param{{Name: "depth", Default: 1, Min: 1, Max: 9, Whole: true}},
	})
}

func load(t testing.TB, name string) *configs.Config {
	c, err := configs.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestVersionOneStillOpens(t *testing.T) {
	want := &configs.Config{
		Version: 1,
		Pool: configs.Pool{
			PerStop: 0.2, MinSize: 10, MaxSize: 50, Training: 4, Bias: 3,
			Weights: configs.Weights{Time: 1, Distance: 2, Wait: 3, Slack: 4},
		},
		Guidance: configs.Guidance{Enabled: true, MaxLength: 0.1, Phases: []configs.Phase{
			{Group: "worst", Pattern: "infrequent", Trend: "unpromising", Order: "prohibit", Length: "falling", Step: 5},
			{Group: "elite", Pattern: "frequent", Trend: "promising", Order: "fix", Length: "rising", Step: 1},
		}},
		Parts: configs.Parts{Stops: 200, Routes: 5},
		Searchers: []configs.Searcher{
			{Method: "plain", Role: configs.Construct, Count: 1, Share: 1, Until: 1},
			{
				Method: "tunable", Role: configs.Search, Count: configs.PerThread, Start: "part", Share: 2,
				Turn: configs.Turn{Duration: 50 * time.Millisecond}, From: 0.1, Until: 0.9, MinStops: 5, MaxStops: 500,
				Obey: new(0.0), Params: map[string]float64{"depth": 3},
			},
			{
				Method: "plain", Role: configs.Polish, Count: 2, Share: 1, Until: 1,
				Turn: configs.Turn{Share: 0.025}, Obey: new(0.0),
			},
		},
	}
	if got := load(t, "testdata/v1.yaml"); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestEveryPresetSurvivesBeingWrittenAndRead(t *testing.T) {
	for _, name := range append(configs.Names(), "testdata/v1.yaml") {
		c, again := load(t, name), new(configs.Config)
		text, err := c.MarshalText()
		if err = errors.Join(err, again.UnmarshalText(text)); err != nil || !reflect.DeepEqual(c, again) {
			t.Errorf("%s came back as %+v, %v", name, again, err)
		}
	}
}

func TestAFaultIsRefusedWithItsLine(t *testing.T) {
	const head = "version: 1\nsearchers:\n  - method: plain\n"
	for text, want := range map[string]string{
		"":                                  "1: the configuration is empty",
		"- a":                               `1: a configuration must have the key "version: 1"`,
		"new: key\nversion: 2":              "2: version 2 is newer",
		"version: 1":                        "1: there are no searchers",
		"version: 1\npool:\n\tbias: 1":      "3: this is not YAML",
		head + "---\nversion: 1":            "4: a second document",
		head + "    shaer: 1":               `4: unknown key "shaer" in an item of searchers; the keys are method, role`,
		head + "    share: 0":               `4: share is "0"; it must be a number from 0.001 to 1000`,
		head + "    share: .nan":            `4: share is ".nan"`,
		head + "    share:":                 `4: share is ""`,
		head + "    method: plain":          `4: "method" is set twice, here and on line 3`,
		head + "    count: 0":               `4: count is "0"; it must be a whole number from 1 to 1000, or per-thread`,
		head + "    turn: 50":               `4: turn is "50"; it must be a duration`,
		head + "    turn: 200%":             `4: turn is "200%"`,
		head + "    role: boss":             `4: role is "boss"; it must be one of construct, search, polish`,
		head + "    min_stops: 1.5":         `4: min_stops is "1.5"; it must be a whole number`,
		head + "    from: 1":                "4: from is 1; it must be less than until",
		head + "  - role: polish":           "4: a searcher needs a method",
		head + "  - method: magic":          `4: unknown method "magic"; the methods are`,
		head + "pool: 3":                    "4: pool must be keys with values",
		head + "pool: {min_size: 5000}":     "4: min_size is 5000, more than max_size",
		head + "guidance: {enabled: 2}":     `4: enabled is "2"; it must be true or false`,
		head + "guidance: {phases: []}":     "4: the guidance has no phases",
		head + "guidance: {phases: [{}]}":   "4: a phase needs a group",
		head + "    params:\n      deep: 1": `5: plain takes no parameters`,

		head + "    role: polish\n    start: best":                   "5: start is for the role search",
		head + "  - {method: mating, start: part}":                   "4: mating needs two whole solutions",
		head + "  - method: tunable\n    params:\n      depth: 10\n": "6: depth is 10; it must be from 1 to 9",
	} {
		if _, err := configs.Parse("my.yaml", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), "my.yaml:"+want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestSeveralFaultsAreToldAtOnce(t *testing.T) {
	_, err := configs.Parse("f", []byte("version: 1\na: 1\nparts: {stops: 1}"))
	if err == nil || !strings.Contains(err.Error(), "f:2: ") || !strings.Contains(err.Error(), "\nf:3: ") {
		t.Errorf("got %v", err)
	}
}

func TestAnotherProgramsMethodsAreLetThrough(t *testing.T) {
	var c configs.Config
	if err := c.UnmarshalText([]byte("version: 1\nsearchers: [{method: theirs}]")); err != nil {
		t.Error(err)
	}
}

func TestAnUnknownNameListsThePresets(t *testing.T) {
	_, err := configs.Load("standard")
	if !errors.Is(err, configs.ErrNotFound) || !strings.Contains(err.Error(), "default") {
		t.Errorf("got %v", err)
	}
}

func TestTheManualsExampleIsValidAndEveryKeyIsExplained(t *testing.T) {
	manual, err := os.ReadFile("../docs/configuration.md")
	if err != nil {
		t.Fatal(err)
	}
	example := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindSubmatch(manual)[1]
	if _, err := configs.Parse("the example", example); err != nil {
		t.Error(err)
	}
	everything, _ := load(t, "testdata/v1.yaml").MarshalText()
	for _, key := range regexp.MustCompile(`(\w+):`).FindAllStringSubmatch(string(everything), -1) {
		if key[1] != "depth" && !strings.Contains(string(manual), "`"+key[1]+"`") {
			t.Errorf("the manual lacks %s", key[1])
		}
	}
}

func FuzzParse(f *testing.F) {
	sample, _ := os.ReadFile("testdata/v1.yaml")
	f.Add(sample)
	f.Add([]byte("version: 1\nsearchers: &a [*a, {method: plain}]"))
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := configs.Parse("f", data)
		if err != nil {
			return
		}
		text, err := c.MarshalText()
		if _, again := configs.Parse("f", text); err != nil || again != nil {
			t.Errorf("%s does not come back: %v, %v", text, err, again)
		}
	})
}
