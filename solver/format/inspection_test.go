package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/format/internal/typed"
)

// inspect returns no problem if there are faults. It holds the reading to one that nobody watches.
func inspect(t testing.TB, content string, opts format.Options) (*format.Problem, format.Inspection) {
	t.Helper()
	_, unwatched := format.Read(t.Context(), "in", strings.NewReader(content), opts)
	opts.Inspection = &format.Inspection{}
	p, err := format.Read(t.Context(), "in", strings.NewReader(content), opts)
	if fmt.Sprint(err) != fmt.Sprint(unwatched) || (err != nil) != (len(opts.Inspection.Faults) > 0) {
		t.Fatalf("got %v and the faults %v; without an inspection, %v", err, opts.Inspection.Faults, unwatched)
	}
	return p, *opts.Inspection
}

func edited(t *testing.T, table *format.Table, content string, edits ...format.Edit) string {
	t.Helper()
	file, err := table.Edit(t.Context(), []byte(content), edits)
	must(t, err)
	return string(file)
}

func fieldsOf(table *format.Table) string {
	var fields []string
	for _, c := range table.Columns {
		fields = append(fields, c.Field)
	}
	return strings.Join(fields, ",")
}

func placesOf(remarks []format.Remark) (places []string) {
	for _, r := range remarks {
		places = append(places, fmt.Sprint(r.Table, ":", r.Line, r.Columns))
	}
	return places
}

func TestFaultsAreAtTheirCells(t *testing.T) {
	_, seen := inspect(t, `Monday
Name,lat,lon,kg,from,to
Depot,52.1,5.1,0,7:00,18:00
Mill,,5.2,4,9:00,10:00

Forge,52.3,5.1,lots,11:00,9:00
Mill,52.3,5.2,-1,,
`, format.Options{Capacity: 9})
	equal(t, "faults", placesOf(seen.Faults),
		[]string{"stops:4 [1]", "stops:6 [3]", "stops:6 [4 5]", "stops:7 [3]", "stops:7 [0]"})
	equal(t, "fields", fieldsOf(seen.Stops), "id,lat,lon,weight,open,close")
	equal(t, "row", seen.Stops.Rows[3], format.Row{Line: 7, Cells: []string{"Mill", "52.3", "5.2", "-1"}})
}

func TestWarningsAreAtTheirCellsAndRowsThatArePassedOverSaySo(t *testing.T) {
	_, seen := inspect(t, "id,x,y,demand,Zeug\nA,0,0,2,9:00\nB,1,1,3,9:30\nTotal,,,5\n", format.Options{})
	equal(t, "warnings", placesOf(seen.Warnings),
		[]string{"stops:4 []", "stops:2 []", "stops:1 [4]", "stops:2 []", ":0 []"})
	equal(t, "lacks a depot", seen.LacksDepot, true)
	equal(t, "passed over", []bool{seen.Stops.Rows[1].PassedOver, seen.Stops.Rows[2].PassedOver}, []bool{false, true})
}

func TestATableIsSeenThoughNoHeadingIsKnown(t *testing.T) {
	for _, content := range []string{
		"Monday\nAa;Bb;Cc\nYard;52,1;5,1\nMill;52,2;5,2\n",
		workbook(t, [][]any{{"Monday"}, {"Aa", "Bb", "Cc"}, {"Yard", 52.1, 5.1}, {"Mill", 52.2, 5.2}}, nil),
	} {
		_, seen := inspect(t, content, format.Options{})
		equal(t, "headings", []any{seen.Stops.Line, seen.Stops.Columns[2].Heading, len(seen.Stops.Rows)}, []any{2, "Cc", 2})
		_, seen = inspect(t, content, format.Options{Mapping: mapping(t, "stops.lat=Bb")})
		equal(t, "fields", fieldsOf(seen.Stops)[:8], "note,lat")
	}
}

func TestAStopInPlaceOfTheHeadingsIsDoubted(t *testing.T) {
	_, seen := inspect(t, "Yard\t52.1021\t5.1021\nMill\t52.2021\t5.2021\n", format.Options{})
	says(t, []string{seen.Stops.Columns[1].Doubt}, "the first row must name the columns")
}

func TestBothTablesAreSeenThoughTheFleetFails(t *testing.T) {
	const stops = "id,x,y,demand\nDepot,0,0,0\nMill,1,1,4\n"
	for fleet, want := range map[string]string{
		"id,count\nVan,some\n": "fleet:2 [1]", "id,count\nVan,1.5\n": "fleet:2 [1]",
		"Aa,Bb\nVan,2\n": "fleet:1 []", "id,count\n": "fleet:1 []",
	} {
		_, seen := inspect(t, stops, format.Options{Fleet: tempFile(t, fleet)})
		equal(t, "faults", placesOf(seen.Faults), []string{want})
		equal(t, "tables", []any{fieldsOf(seen.Stops), len(seen.Fleet.Columns)}, []any{"id,x,y,demand", 2})
	}
}

func TestEveryFieldThatIsOfferedIsKnown(t *testing.T) {
	const stops, fleet = "id,x,y,Aa\nDepot,0,0,\nMill,1,1,1\n", "id,Aa\nVan,1\n"
	opts := format.Options{Fleet: tempFile(t, fleet)}
	_, seen := inspect(t, stops, opts)
	for name, table := range map[string]*format.Table{"stops": seen.Stops, "fleet": seen.Fleet} {
		for _, field := range table.Fields {
			opts.Mapping = mapping(t, name+"."+field+"=Aa")
			if _, got := inspect(t, stops, opts); strings.Contains(fmt.Sprint(got.Faults), "names no field") {
				t.Errorf("%s.%s: %v", name, field, got.Faults)
			}
		}
	}
}

// retypes types the first and the last row again, moves the last to a new row, and holds the day to what it was.
func retypes(t *testing.T, content string, opts format.Options) {
	t.Helper()
	first, seen := inspect(t, content, opts)
	if seen.Stops == nil || len(seen.Stops.Rows) == 0 {
		return
	}
	rows := slices.DeleteFunc(slices.Clone(seen.Stops.Rows), func(r format.Row) bool { return r.PassedOver })
	var same, moved []format.Edit
	for i, row := range []format.Row{rows[0], rows[len(rows)-1]} {
		for column, text := range row.Cells {
			text = strings.ReplaceAll(text, "\n", " ")
			if same = append(same, format.Edit{Line: row.Line, Column: column, Text: text}); i == 1 {
				moved = append(moved, format.Edit{Line: row.Line, Column: column}, format.Edit{Column: column, Text: text})
			}
		}
	}
	for _, edits := range [][]format.Edit{same, moved} {
		second, again := inspect(t, edited(t, seen.Stops, content, edits...), opts)
		if equal(t, "faults of\n"+content, len(again.Faults), len(seen.Faults)); first != nil && second != nil {
			equal(t, "day of\n"+content, second.Instance, first.Instance)
		}
	}
}

func TestAnEditedFileMeansWhatItDid(t *testing.T) {
	for seed := uint64(0); seed < 150 && !t.Failed(); seed++ {
		table := typed.New(seed)
		retypes(t, table.Text, format.Options{Capacity: table.Capacity})
	}
	const text = "id;x;y;demand;note\r\nDepot;0;0;0\r\nA;1,5;2;1.250;\"two\r\nlines\"\r\nB;3;4,25;2,5"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, content := range []string{text, string(wide), strings.ReplaceAll(text, "\r\n", "\r"), timedWorkbook(t)} {
		retypes(t, content, format.Options{})
	}
}

func TestEditedSharedFilesMeanWhatTheyDid(t *testing.T) {
	for _, folder := range []string{"inputs", "cases/sheets", "cases/fleets"} {
		paths, err := filepath.Glob(filepath.Join(shared(t, folder), "*.*"))
		must(t, err)
		for _, path := range paths {
			content, err := os.ReadFile(path)
			must(t, err)
			var opts format.Options
			if strings.Contains(path, "day-") {
				opts.Fleet = strings.Replace(path, "day-", "fleet-", 1)
			}
			t.Run(filepath.Base(path), func(t *testing.T) { retypes(t, string(content), opts) })
		}
	}
}

// timedWorkbook has cells of dates and times, a formula, a padded id, and a sheet of vehicles.
func timedWorkbook(t *testing.T) string {
	t.Helper()
	at := func(hour int) time.Time { return time.Date(2031, 5, 17, hour, 30, 0, 0, time.UTC) }
	return workbook(t, [][]any{
		{"id", "lat", "lon", "demand", "open", "close", "service"},
		{"Depot", 52.123456789, 5.1, 0, at(6), at(20)},
		{"Mill", 52.2, 5.2, 1.125, at(8), at(9), 0.25 / 24},
		{7, 52.3, 5.1, 2.5, at(10), at(14), 0.5 / 24},
	}, func(book *excelize.File) {
		styles := map[[2]string]*excelize.Style{{"G3", "G4"}: {NumFmt: 20}, {"A4", "A4"}: {CustomNumFmt: new("000")}}
		for cells, style := range styles {
			id, err := book.NewStyle(style)
			must(t, err)
			must(t, book.SetCellStyle("Sheet1", cells[0], cells[1], id))
		}
		must(t, book.SetCellFormula("Sheet1", "D3", "9/8"))
		_, err := book.NewSheet("Fleet")
		must(t, err)
		must(t, book.SetSheetRow("Fleet", "A1", &[]any{"id", "count", "capacity"}))
		must(t, book.SetSheetRow("Fleet", "A2", &[]any{"Van", 2, 3.75}))
	})
}

func TestASheetOfVehiclesIsEditedInItsWorkbook(t *testing.T) {
	content, opts := timedWorkbook(t), format.Options{Depot: "Depot"}
	first, seen := inspect(t, content, opts)
	equal(t, "id", first.Instance.Stops[2].ID, "007")
	content = edited(t, seen.Fleet, content, format.Edit{Line: 2, Column: 2, Text: "=1+1"})
	_, seen = inspect(t, content, opts)
	equal(t, "faults", placesOf(seen.Faults), []string{"fleet:2 [2]"})
	second, _ := inspect(t, edited(t, seen.Fleet, content, format.Edit{Line: 2, Column: 2, Text: "8,5"}), opts)
	equal(t, "capacity", second.Instance.Types[0].Capacities, []float64{8.5})
	equal(t, "stops", second.Instance.Stops, first.Instance.Stops)
}

func TestWhatIsTypedComesBackInAnyLetters(t *testing.T) {
	const content, typedIn = "id,x,y,note\nDepot,0,0,\"two\nlines\"\nM\xfchle,1,1\n", `Łódź, "dock"; <b>`
	_, seen := inspect(t, content, format.Options{})
	_, seen = inspect(t, edited(t, seen.Stops, content, format.Edit{Line: 2, Column: 3, Text: typedIn}), format.Options{})
	equal(t, "rows", seen.Stops.Rows, []format.Row{
		{Line: 2, Cells: []string{"Depot", "0", "0", typedIn}}, {Line: 4, Cells: []string{"Mühle", "1", "1"}},
	})
}

func TestAnEditThatCannotBeMadeIsRefused(t *testing.T) {
	content := workbook(t, [][]any{{"id", "x", "y", "note"}, {"Depot", 0, 0, "both"}, {"A", 1, 1}},
		func(book *excelize.File) { must(t, book.MergeCell("Sheet1", "D2", "D3")) })
	_, seen := inspect(t, content, format.Options{})
	for want, edit := range map[string]format.Edit{
		"no row on line 1": {Line: 1}, "no column 4": {Line: 2, Column: 4}, "line break": {Line: 2, Text: "a\nb"},
		"merged": {Line: 3, Column: 3, Text: "own"}, "only an address": {Line: 2, Position: "1,1"},
	} {
		_, err := seen.Stops.Edit(t.Context(), []byte(content), []format.Edit{edit})
		isInputError(t, err, want)
	}
}

func TestADoubtfulAddressIsAtItsRowAndCanBePlaced(t *testing.T) {
	const content = "id;address;demand\nDepot;1 Mill Lane;0\nA;9 Nowhere;1.250\nB;2 Mill Lane;2,5\n"
	opts, _ := geocoding(t)
	_, seen := inspect(t, content, opts)
	equal(t, "faults", placesOf(seen.Faults), []string{"stops:3 []"})
	equal(t, "fields", fieldsOf(seen.Stops), "id,street,demand")
	says(t, []string{seen.Stops.Rows[2].Match}, "2, Mill Lane, Aton")
	p, _ := inspect(t, edited(t, seen.Stops, content, format.Edit{Line: 3, Position: "52.005, -0.91"}), opts)
	equal(t, "latitudes", latitudes(p), []float64{52.001, 52.005, 52.002})
	equal(t, "demand", p.Instance.Stops[1].Demand, 1250)
}

func FuzzEdit(f *testing.F) {
	f.Add("id;x;y\r\nDepot;0;0\r\n\"A\nB\";1;1", 3, 0, `a "b"; c`)
	f.Add("Aa,Bb\n1,2\nTotal\n", 0, 1, "é")
	f.Add(workbook(f, [][]any{{"x", "y"}, {1, 2}}, nil), 2, 1, "_x0041_")
	f.Fuzz(func(t *testing.T, content string, line, column int, text string) {
		if _, seen := inspect(t, content, format.Options{}); seen.Stops != nil {
			file, err := seen.Stops.Edit(t.Context(), []byte(content), []format.Edit{{Line: line, Column: column, Text: text}})
			if accepted(t, err) {
				inspect(t, string(file), format.Options{})
			}
		}
	})
}
