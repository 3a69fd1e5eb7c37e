package format_test

import (
	"math"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func TestJSONGivesWhatTheSameTableGives(t *testing.T) {
	p := read(t, sample(t, "day-v1.json"))
	same := readWith(t, `id,lat,lon,demand,service,open,close,phone
Yard,52.227,-0.927,,,07:00,16:00,
Café 7,52.241,-0.901,4,10,08:00,09:30,
007,52.262,-0.858,5,5,,,+44 1632 960001
=1+1,52.213,-0.885,6,5,13:00,15:00,
Piano,52.25,-0.95,12,,,,`, format.Options{Capacity: 10, Vehicles: 2, Speed: 30})
	equal(t, "instance", p.Instance, same.Instance)
	equal(t, "extra", p.Extra(2), same.Extra(2))
	equal(t, "name", p.Name, "Tuesday")
}

func TestJSONMatricesNeedNoPositions(t *testing.T) {
	in := read(t, `{"durations": [[0, 2], [null, 0]], "stops": [{"id": 5}], "depot": {}}`).Instance
	equal(t, "stops", in.Stops, []vrp.Stop{{ID: "depot"}, {ID: "5"}})
	equal(t, "durations", in.Durations, vrp.Matrix{{0, 2}, {math.Inf(1), 0}})
}

func TestTheSchemaAndTheReaderAgree(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("problem.schema.json")
	must(t, err)
	with := func(keys string) string { return `{"depot": {"x": 0, "y": 0}, ` + keys + "}" }
	for valid, files := range map[bool][]string{
		true: {
			sample(t, "day-v1.json"), sample(t, "day-v2.json"), sample(t, "rules-v2.json"), byPlace,
			with(`"$schema": "s", "objective": "distance", "rounding": "dimacs", "capacity": null`),
			with(`"stops": [{"id": 1, "x": 1, "y": 2, "open": 5, "extra": {"floor": 3}}]`),
			`{"depot": {}, "stops": [{}], "distances": [[0, 1], [null, 0]], "durations": [[0, 1], [1, 0]]}`,
		},
		false: {
			`{"stops": []}`, `{"depot": {"lat": 91, "lon": 0}}`, `{"depot": {"lat": 1, "lon": 0, "x": 1, "y": 0}}`,
			with(`"version": 3`), with(`"capacity": 0`), with(`"vehicles": 1.5`), with(`"speed": "30"`),
			with(`"objective": "time"`), with(`"max_duration": 5`), with(`"stops": [{"x": 1}]`),
			with(`"distances": [[0, -1], [1, 0]], "stops": [{"x": 1, "y": 1}]`),
			with(`"stops": [{"x": 1, "y": 1, "deadline": 1}]`), with(`"stops": [{"x": 1, "y": 1, "windows": [1, 2]}]`),
			with(`"stops": [{"x": 1, "y": 1, "priority": 0.5}]`), with(`"loads": ["kg", "kg"]`),
			with(`"fleet": []`), with(`"fleet": [{}]`), with(`"fleet": [{"id": 1, "trailer": []}]`),
			with(`"fleet": [{"id": 1, "max_hours": 0}]`), with(`"fleet": [{"id": 1, "hour_cost": -1}]`),
			with(`"fleet": [{"id": 1, "capacity": -1}]`), with(`"fleet": [{"id": 1, "speed_factor": 2000}]`),
			with(`"stops": [{"x": 1, "y": 1, "demand": -1}]`),
			with(`"stops": [{"x": 1, "y": 1, "extra": [1]}]`),
			with(`"stops": [{"x": 1, "y": 1, "position": "middle"}]`), with(`"stops": [{"x": 1, "y": 1, "late_cost": 0}]`),
			with(`"fleet": [{"id": 1, "breaks": [{}]}]`), with(`"fleet": [{"id": 1, "max_trips": 0}]`),
			with(`"rules": {"shipments": [{"from": 1}]}`), with(`"rules": {"locks": [{"vehicle": 1}]}`),
			with(`"rules": {"apart": [["a", "a"]]}`), with(`"rules": {"fair": {"use_all": 1}}`),
			with(`"rules": {"fair": {"duty": -1}}`), with(`"rules": {"backhauls": "last"}`), with(`"rules": {"zones": []}`),
		},
	} {
		for _, file := range files {
			value, err := jsonschema.UnmarshalJSON(strings.NewReader(file))
			must(t, err)
			equal(t, "the schema takes "+file, schema.Validate(value) == nil, valid)
			_, err = format.Read(t.Context(), "in", strings.NewReader(file), format.Options{})
			equal(t, "the reader takes "+file, err == nil, valid)
		}
	}
}

func TestFaultsOfJSONNameTheirLine(t *testing.T) {
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 3`, "in:2: the file has version 3, and this Caravan reads up to version 2"},
		{"{", "// Tuesday\n{", "in:1: the JSON is malformed"},
		{`"speed": 30,`, `"speed": 30,,`, "in:6: the JSON is malformed"},
		{`"speed"`, `"capacity"`, `in:6: the key "capacity" is there twice`},
		{`"demand": 5`, `"deadline": 5`, `in:10: "deadline" is not a key that Caravan supports`},
		{`"demand": 5`, `"demand": "5"`, `in:10: "demand" must be a number`},
		{`"demand": 5`, `"demand": 1e999`, `in:10: "demand" is too large`},
		{`"lat": 52.25, "lon"`, `"y": 52.25, "x"`, "in:12: this stop gives its position in another way"},
		{`"13:00"`, `"noonish"`, `in:11: "noonish" under "open" is not a time`},
		{`"speed": 30`, `"durations": [[0, 1], [1, 0]]`, `in:6: "durations" has 2 rows, but there are 5 stops`},
		{`"speed": 30`, `"durations": [[0, 1], [1]]`, `in:6: "durations" is not square`},
		{"]\n}", "]\n} {}", "in:14: more follows"},
		{"]\n}", "", "unexpected EOF"},
	} {
		refused(t, strings.Replace(sample(t, "day-v1.json"), c[0], c[1], 1), c[2])
	}
}
