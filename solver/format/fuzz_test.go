package format_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// accepted reports whether there is no error. Any error must blame the input, and be safe to print.
func accepted(t *testing.T, err error) bool {
	t.Helper()
	if _, ok := errors.AsType[*format.InputError](err); err != nil && (!ok || strings.Contains(err.Error(), "\x1b")) {
		t.Fatalf("%q is no clean InputError", err)
	}
	return err == nil
}

// fuzzRead holds that whatever is read is valid, and that its stops come back from a plan under their ids.
func fuzzRead(f *testing.F, wrap func(testing.TB, string) string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		p, err := format.Read(t.Context(), "in", strings.NewReader(wrap(t, content)), format.Options{})
		if !accepted(t, err) {
			return
		}
		must(t, p.Instance.Validate())
		s := routes([]int{1})
		if _, broken := vrp.Check(p.Instance, s); len(broken) > 0 {
			s = routes()
		}
		for _, kind := range []format.Kind{format.Sol, format.JSON, format.CSV, format.GeoJSON, format.VROOM} {
			if p.CanWrite(kind) == nil {
				start, _ := readPlan(t, written(t, kind, p, s), p).Start()
				equal(t, string(kind), start.Routes, s.Routes)
			}
		}
	})
}

func asIs(_ testing.TB, content string) string { return content }

func FuzzSolomon(f *testing.F) { fuzzRead(f, asIs, solomon) }
func FuzzVRPLIB(f *testing.F)  { fuzzRead(f, asIs, vrplib, explicit("UPPER_ROW", "1 2 3 4 5 6")) }
func FuzzJSON(f *testing.F) {
	fuzzRead(f, asIs, sample(f, "day-v1.json"), sample(f, "day-v2.json"), sample(f, "rules-v2.json"), byPlace)
}
func FuzzVROOM(f *testing.F) { fuzzRead(f, asIs, sample(f, "vroom.json")) }

func FuzzTable(f *testing.F) {
	fuzzRead(f, asIs, stops, richStops, "x;y;window\n0,5;1.000;\"6 PM-2 AM\"\n1;1;1h-2h", "\xff\xfex\x00,\x00y\x00\n\x00",
		"Kunde;GPS;Gewicht;Art;von;bis\n;;t;;;\nLager;52°N 5°O;0;;700;1800\nA;52.1, 5.1;2 kg;Abholung;8.30;12\nSumme;;2;;;")
}

func FuzzWorkbook(f *testing.F) { fuzzRead(f, asIs, workbook(f, [][]any{{"x", "y"}, {1, 2}}, nil)) }

func FuzzWorksheet(f *testing.F) {
	fuzzRead(f, rawWorkbook, `<row r="2"><c r="B2" t="str"><v>x</v></c><c t="inlineStr"><is><t>y</t></is></c></row>`+
		`<row><c r="B3" s="0"><v>1</v></c><c><f>1+1</f><v>2</v></c></row><mergeCell ref="A3:A4"/>`)
}

func FuzzTravelTable(f *testing.F) {
	f.Add(",D,007,B\nD,0,1,2\n007,3,0,-\nB,5,0:06,0")
	f.Add("from;to;time (s)\nD;7;1,5\nB;D;2")
	f.Fuzz(func(t *testing.T, table string) {
		p, err := format.Read(t.Context(), "in", strings.NewReader(placeless), format.Options{Durations: tempFile(t, table)})
		if accepted(t, err) {
			must(t, p.Instance.Validate())
		}
	})
}

func FuzzFleetTable(f *testing.F) {
	f.Add(richFleet)
	f.Add("vehicle;max weight;shift;cost per km;speed;profile\nA;1.000,5;8:00-12:00;0,4 €;30;bike")
	f.Fuzz(func(t *testing.T, table string) {
		p, err := format.Read(t.Context(), "in", strings.NewReader(richStops), format.Options{Fleet: tempFile(t, table)})
		if accepted(t, err) {
			must(t, p.Instance.Validate())
		}
	})
}

func FuzzFleetPlan(f *testing.F) {
	p := read(f, sample(f, "day-v2.json"))
	for _, kind := range allKinds {
		f.Add(written(f, kind, p, richPlan))
	}
	f.Fuzz(func(t *testing.T, content string) {
		plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
		if !accepted(t, err) {
			return
		}
		start, _ := plan.Start()
		if _, broken := vrp.Check(p.Instance, start); len(broken) > 0 && broken[0].Rule == vrp.UnknownType {
			t.Error(broken[0])
		}
		if again, s, err := plan.AsItIs(); err == nil {
			written(t, format.CSV, again, s)
			written(t, format.JSON, again, s)
		}
	})
}

func FuzzPlan(f *testing.F) {
	for _, kind := range allKinds {
		f.Add(sample(f, "plan-v1."+string(kind)))
	}
	f.Add(sample(f, "plan.vroom.json"))
	p := read(f, sample(f, "day-v1.json"))
	f.Fuzz(func(t *testing.T, content string) {
		plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
		if !accepted(t, err) {
			return
		}
		start, _ := plan.Start()
		score, _ := plan.Check()
		startScore, violations := vrp.Check(p.Instance, start)
		equal(t, "unserved", startScore.Unserved, score.Unserved)
		for _, v := range violations {
			if v.Rule == vrp.UnknownStop || v.Rule == vrp.RepeatedStop {
				t.Error(v)
			}
		}
	})
}

func FuzzRestore(f *testing.F) {
	p := read(f, sample(f, "vroom.json"))
	f.Add(p.Details())
	f.Fuzz(func(t *testing.T, details []byte) {
		restored, err := format.Restore(p.Instance, details)
		if !accepted(t, err) {
			return
		}
		for _, kind := range []format.Kind{format.JSON, format.CSV, format.VROOM} {
			if restored.CanWrite(kind) == nil {
				must(t, format.Write(io.Discard, kind, restored, routes([]int{1}, []int{2})))
			}
		}
	})
}
