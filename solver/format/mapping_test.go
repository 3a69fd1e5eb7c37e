package format_test

import (
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/format/internal/typed"
	"github.com/caravan/caravan/solver/vrp"
)

const cryptic = "A,B,C,D,E,F,weight\nYard,52.1,5.1,0,,,\nMill,52.2,5.2,4,9:00,300,70\nForge,52.3,5.1,6,11:00,600,80\n"

func mapping(t *testing.T, choices ...string) *format.Mapping {
	t.Helper()
	m := &format.Mapping{}
	for _, choice := range choices {
		must(t, m.Add(choice))
	}
	return m
}

func TestChosenColumnsOverruleEveryHeading(t *testing.T) {
	p := readWith(t, cryptic, format.Options{Capacity: 10, Mapping: mapping(t,
		"id=A", "lat=B", "lon = c", "demand=D", "close=E", "service (s)=F", "note=weight")})
	equal(t, "stop", p.Instance.Stops[2],
		vrp.Stop{ID: "Forge", X: 5.1, Y: 52.3, Demand: 6, Service: 10, Window: &vrp.Window{Close: 660}})
	equal(t, "notes carried", p.Columns, []string{"weight"})
	equal(t, "warnings", p.Warnings, nil)
	says(t, p.Notes, `service (s) from "F"`)
}

func TestAChoiceGoesToTheTableThatItSuits(t *testing.T) {
	p := readWith(t, "id,x,y,Q\nYard,0,0,0\nMill,1,1,4\n", format.Options{
		Fleet:   tempFile(t, "id,Q,W\nVan,9,30\n"),
		Mapping: mapping(t, "stops.weight=Q", "fleet.weight=Q", "fixed cost=W"),
	})
	equal(t, "load", p.Instance.Loads, []string{"weight"})
	equal(t, "limit", p.Instance.Types[0].Capacities, []float64{9})
	equal(t, "cost", p.Instance.Types[0].Costs.Fixed, 30)
}

func TestAChoiceThatCannotBeFollowedIsRefused(t *testing.T) {
	for choice, want := range map[string]string{
		"demand=Nowhere":  `names no column; there are "id"`,
		"flavour=note":    "names no field",
		"fleet.id=note":   "names a field that the table with this heading cannot have",
		"max hours=note":  "names a field that the table with this heading cannot have",
		"service=address": "is not a length of time",
	} {
		table := "id,x,y,note,address\nDepot,0,0,,\nMill,1,1,a,High Street\n"
		_, err := format.Read(t.Context(), "in", strings.NewReader(table), format.Options{Mapping: mapping(t, choice)})
		isInputError(t, err, want)
	}
	_, err := format.Read(t.Context(), "in", strings.NewReader(solomon), format.Options{Mapping: mapping(t, "id=a")})
	isInputError(t, err, "is for a table")
	for _, choice := range []string{"", "open", "=From", "open="} {
		if err := new(format.Mapping).Add(choice); err == nil {
			t.Errorf("%q was taken", choice)
		}
	}
}

func TestTheMappingSaysWhatBecameOfEachColumn(t *testing.T) {
	p := readWith(t, "Kunde;GPS;Gewicht [t];Zeug\nLager;52.101, 5.102;0;\nMühle;52.201, 5.202;2;9:00\n",
		format.Options{Capacity: 5})
	doubt := &p.Mapping.Columns[3].Doubt
	says(t, []string{*doubt}, `--column "open=Zeug"`)
	*doubt = ""
	equal(t, "mapping", p.Mapping.Columns, []format.Column{
		{Table: "stops", Heading: "Kunde", Field: "id"},
		{Table: "stops", Heading: "GPS", Field: "position"},
		{Table: "stops", Heading: "Gewicht [t]", Field: "weight", Unit: "t"},
		{Table: "stops", Heading: "Zeug", Field: "note"},
	})
}

func TestAMappingThatIsGivenBackGivesTheSameStops(t *testing.T) {
	again := func(table string, opts format.Options) {
		t.Helper()
		first, err := format.Read(t.Context(), "in", strings.NewReader(table), opts)
		if err != nil {
			return
		}
		opts.Mapping = &first.Mapping
		second := readWith(t, table, opts)
		equal(t, "stops of\n"+table, second.Instance.Stops, first.Instance.Stops)
		equal(t, "vehicles", second.Instance.Types, first.Instance.Types)
	}
	again(richStops, format.Options{Fleet: tempFile(t, richFleet)})
	for seed := uint64(0); seed < 300 && !t.Failed(); seed++ {
		table := typed.New(seed)
		again(table.Text, format.Options{Capacity: table.Capacity})
	}
}

func FuzzChoices(f *testing.F) {
	f.Add("lat lon=B", "stops.open 2 (h)=E", "52.0,5.0")
	f.Add("pickup weight=D", "note=weight", "Mill")
	f.Fuzz(func(t *testing.T, first, second, depot string) {
		m := mapping(t, "id=A", "lat=B", "lon=C")
		if m.Add(first) != nil || m.Add(second) != nil {
			return
		}
		p, err := format.Read(t.Context(), "in", strings.NewReader(cryptic), format.Options{Mapping: m, Depot: depot})
		if accepted(t, err) {
			must(t, p.Instance.Validate())
		}
	})
}
