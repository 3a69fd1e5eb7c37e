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
			sample(t, "day-v1.json"),
			with(`"$schema": "s", "objective": "distance", "rounding": "dimacs", "capacity": null`),
			with(`"stops": [{"id": 1, "x": 1, "y": 2, "open": 5, "extra": {"floor": 3}}]`),
			`{"depot": {}, "stops": [{}], "distances": [[0, 1], [null, 0]], "durations": [[0, 1], [1, 0]]}`,
		},
		false: {
			`{"stops": []}`, `{"depot": {"lat": 91, "lon": 0}}`, `{"depot": {"lat": 1, "lon": 0, "x": 1, "y": 0}}`,
			with(`"version": 2`), with(`"capacity": 0`), with(`"vehicles": 1.5`), with(`"speed": "30"`),
			with(`"objective": "time"`), with(`"max_duration": 5`), with(`"stops": [{"x": 1}]`),
			with(`"distances": [[0, -1], [1, 0]], "stops": [{"x": 1, "y": 1}]`),
			with(`"stops": [{"x": 1, "y": 1, "skills": [1]}]`),
			with(`"stops": [{"x": 1, "y": 1, "demand": -1}]`),
			with(`"stops": [{"x": 1, "y": 1, "extra": [1]}]`),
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
		{`"version": 1`, `"version": 2`, "in:2: the file has version 2, and this Caravan reads up to version 1"},
		{"{", "// Tuesday\n{", "in:1: the JSON is malformed"},
		{`"speed": 30,`, `"speed": 30,,`, "in:6: the JSON is malformed"},
		{`"speed"`, `"capacity"`, `in:6: the key "capacity" is there twice`},
		{`"demand": 5`, `"pickup": 5`, `in:10: "pickup" is not a key that Caravan supports`},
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

func TestVROOMJobsArePickedFromTheMatrix(t *testing.T) {
	p := read(t, sample(t, "vroom.json"))
	equal(t, "durations", p.Instance.Durations,
		vrp.Matrix{{0, 600, 800, 600}, {700, 0, 400, 0}, {900, 410, 0, 410}, {700, 0, 400, 0}})
	equal(t, "fleet", []float64{float64(p.Instance.Vehicles), p.Instance.Capacity}, []float64{2, 4})
	equal(t, "first stops", p.Instance.Stops[:2], []vrp.Stop{
		{ID: "depot", Window: &vrp.Window{Open: 28800, Close: 43200}},
		{ID: "11", Demand: 1, Service: 300, Window: &vrp.Window{Open: 32400, Close: 36000}},
	})
}

func TestVROOMLocationsAreDrivenInSeconds(t *testing.T) {
	p := readWith(t, `{"vehicles": [{"id": 1, "start": [5, 50], "end": [5, 50], "skills": []}],
		"jobs": [{"id": 1, "location": [5, 51], "priority": 0}], "options": {"g": true}}`, format.Options{Speed: 60})
	equal(t, "seconds for a degree of latitude", math.Round(p.Instance.Duration(0, 1)), 6672)
	says(t, []string{written(t, format.VROOM, p, routes([]int{1}))}, `"distance": 222390`)
}

func TestVROOMIsAnsweredInItsOwnFormat(t *testing.T) {
	p, s := read(t, sample(t, "vroom.json")), routes([]int{1, 2})
	got := written(t, format.VROOM, p, s)
	equal(t, "output", got, sample(t, "plan.vroom.json"))
	start, changes := readPlan(t, got, p).Start()
	equal(t, "read back", start, s)
	equal(t, "changes", changes, []string{`1 stop unserved in the plan, so tried again: "13"`})
}

func TestVROOMRulesThatWeLackAreRefusedByName(t *testing.T) {
	const job, van = `"service": 120`, `"id": 9`
	for _, c := range [][3]string{
		{job, `"pickup": [1]`, `in:8: "pickup" asks for pickups`},
		{job, `"skills": [1]`, `"skills" asks`},
		{job, `"skills": [0]`, `"skills" asks`},
		{job, `"priority": 5`, `"priority" asks`},
		{job, `"setup": 5`, `"setup" asks`},
		{job, `"service_per_type": {"a": 0}`, `"service_per_type" asks`},
		{job, `"time_windows": [[0, 1], [2, 3]]`, "several windows"},
		{`[2]`, `[2, 1]`, `"delivery" asks for several capacities`},
		{`"location_index": 1`, `"location_index": 3`, "location index from 0 to 2"},
		{`"jobs"`, `"shipments": [{"pickup": {"id": 0}}], "jobs"`, `"shipments" asks`},
		{`"distances"`, `"costs"`, `"costs" asks`},
		{van, van + `, "breaks": [{"id": 0}]`, `in:4: "breaks" asks`},
		{van, van + `, "max_tasks": 0`, `"max_tasks" asks`},
		{van, van + `, "speed_factor": 1.2`, `"speed_factor" asks`},
		{van, van + `, "costs": {"fixed": 10}`, `"fixed" asks`},
		{van, van + `, "profile": "bike"`, "vehicles that differ"},
		{`[4]`, `[5]`, `in:4: the vehicle's "capacity" is not that of the first`},
		{`"end_index": 2,`, ``, "open routes"},
		{`"end_index": 2`, `"end_index": 1`, "several depots"},
	} {
		refused(t, strings.Replace(sample(t, "vroom.json"), c[0], c[1], 1), c[2])
	}
}
