package format_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const stops = `id,lat,lon,demand,open,close,service,note
Depot,52.227,-0.927,0,07:00,16:00,0,
Café Süd,52.241,-0.901,4.5,08:00,09:30,10,Ring twice
007,52.262,-0.858,5,,,5,
=1+1,52.213,-0.885,6,13:00,15:00,5,@home
`

func encoded(t *testing.T, e encoding.Encoding, content string) string {
	t.Helper()
	out, err := e.NewEncoder().String(content)
	must(t, err)
	return out
}

func TestATableGivesStopsInMinutesAndKilometres(t *testing.T) {
	p := readWith(t, stops, format.Options{Speed: 30, Capacity: 12})
	equal(t, "instance", p.Instance, &vrp.Instance{Capacity: 12, Geometry: vrp.Sphere, Speed: 0.5, Stops: []vrp.Stop{
		{ID: "Depot", X: -0.927, Y: 52.227, Window: &vrp.Window{Open: 420, Close: 960}},
		{ID: "Café Süd", X: -0.901, Y: 52.241, Demand: 4.5, Service: 10, Window: &vrp.Window{Open: 480, Close: 570}},
		{ID: "007", X: -0.858, Y: 52.262, Demand: 5, Service: 5},
		{ID: "=1+1", X: -0.885, Y: 52.213, Demand: 6, Service: 5, Window: &vrp.Window{Open: 780, Close: 900}},
	}})
	equal(t, "extra", append(p.Extra(1), p.Columns...), []string{"Ring twice", "note"})
	equal(t, "warnings", p.Warnings, nil)
	says(t, p.Notes, `the depot is "Depot" on line 2`, "30 km/h")
}

func TestEveryTextFormatSurvivesHowPeopleSaveIt(t *testing.T) {
	for _, clean := range []string{stops, solomon, vrplib, sample(t, "day-v1.json"), sample(t, "vroom.json")} {
		for name, saved := range map[string]string{
			"byte-order mark":   "\ufeff" + clean,
			"UTF-16":            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
			"UTF-16 big-endian": encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
			"UTF-16 unmarked":   encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
			"Windows-1252":      encoded(t, charmap.Windows1252, clean),
			"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n") + "\x1a",
			"CR":                strings.ReplaceAll(clean, "\n", "\r"),
			"blanks":            "\n" + strings.ReplaceAll(clean, "\n", " \n \n"),
		} {
			equal(t, name, read(t, saved).Instance, read(t, clean).Instance)
		}
	}
	for _, clean := range []string{solomon, vrplib} {
		saved := "Monday's round\n" + strings.Replace(clean, "4.5", "4,5", 1)
		equal(t, "title and decimal comma", read(t, saved).Instance, read(t, clean).Instance)
	}
}

func TestATableSurvivesHowPeopleLayItOut(t *testing.T) {
	german := strings.NewReplacer(",", ";", ".", ",").Replace(stops)
	quotes := strings.NewReplacer("007", ` "007" `, "Ring twice", "\"Ring\n\"\"twice\"\", 5\"", "@", `5" `)
	for name, saved := range map[string]string{
		"semicolons": german,
		"tabs":       strings.ReplaceAll(stops, ",", "\t"),
		"title":      "sep=;\nRoute 1: Nord, Montag;;\n;;;\n" + german + ";;;;\n",
		"spaces":     strings.ReplaceAll(stops, ",", " ,\u00a0"),
		"quotes":     quotes.Replace(stops),
		"accents":    strings.Replace(stops, "é", "e\u0301", 1),
		"12 hours":   strings.NewReplacer("13:00", "1 PM", "15:00", "3:00p.m.", "09:30", "9:30:00").Replace(stops),
		"aliases, order and units": `Service Time (s),Longitude,LATITUDE,Name,Qty,Time Window,Type
0:10,-0.901,52.241,Café Süd,4.5,8:00-9:30,shop
,-0.927,52.227,Depot,,7:00 – 16:00,DEPOT
5 min,-0.858,52.262,007,5,,shop
300,-0.885,52.213,=1+1,6,13h to 15h00,shop`,
	} {
		equal(t, name, read(t, saved).Instance.Stops, read(t, stops).Instance.Stops)
	}
}

func TestAWorkbookGivesExactValuesAndTrueTimes(t *testing.T) {
	const hour = 1.0 / 24
	formats := map[[2]string]string{{"B4", "C7"}: "0.0", {"E4", "F7"}: "[$-F400]h:mm", {"A6", "A6"}: "000"}
	book := workbook(t, [][]any{
		{"Monday"}, {},
		{"id", "lat", "lon", "demand", "open", "close", "service"},
		{"Depot", 52.227, -0.927, 0, 7 * hour, 16 * hour},
		{"Café Süd", 52.241, -0.901, "4,5", 8 * hour, 9.5 * hour, 10},
		{7, 52.262, -0.858, 5, nil, nil, 5},
		{"=1+1", 52.213, -0.885, 6, "13:00", 15 * hour, 5},
	}, func(f *excelize.File) {
		for cells, code := range formats {
			style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
			must(t, f.SetCellStyle("Sheet1", cells[0], cells[1], style))
		}
		must(t, f.SetRowVisible("Sheet1", 6, false))
		_, _ = f.NewSheet("Cover")
		must(t, f.SetCellValue("Cover", "A1", "Nothing here"))
		must(t, f.MoveSheet("Cover", "Sheet1"))
	})
	p := read(t, book)
	equal(t, "stops", p.Instance.Stops, read(t, stops).Instance.Stops)
	says(t, p.Notes, `the sheet "Sheet1"`)
	says(t, p.Warnings, "in:6: the row is hidden")
	refused(t, book[:len(book)/2], "damaged")
}

func TestAWorkbookOfManyNamesKeepsEachWithItsRow(t *testing.T) {
	table := [][]any{{"id", "x", "y"}}
	for i := range 6000 {
		table = append(table, []any{fmt.Sprint("S", i), i, 0})
	}
	for _, stop := range read(t, workbook(t, table, nil)).Instance.Stops {
		equal(t, "id", stop.ID, fmt.Sprint("S", stop.X))
	}
}

func TestAThousandsMarkIsReadOnlyWhereTheFileShowsWhatItIs(t *testing.T) {
	for file, want := range map[string]float64{
		"x;y;demand\n0,5;0;0\n1;1;1.234":    1234,
		"x;y;demand\n0,5;0;0\n1;1;1,234":    1.234,
		"x;y;demand\n0.5;0;0\n1;1;1,234":    1234,
		"x,y,demand\n0,0,0\n1,1,1.234":      1.234,
		"x;y;demand\n0;0;0\n1;1;1.234,5":    1234.5,
		"x,y,demand\n0,0,0\n1,1,1\u202f234": 1234,
	} {
		equal(t, file, read(t, file).Instance.Stops[1].Demand, want)
	}
	refused(t, "x;y;demand\n0;0;0\n1;1;1.234", `in:3: "1.234" under "demand" may have a decimal mark or a thousands mark`)
	refused(t, "x,y,demand\n0,0,0\n1,1,\"1,234\"", "thousands mark")
}

func TestClockTimesFallWithinTheShift(t *testing.T) {
	const h = 60
	for _, c := range []struct {
		depot, stop string
		want        vrp.Window
	}{
		{"18:00,06:00", "19:00,21:00", vrp.Window{Open: 19 * h, Close: 21 * h}},
		{"18:00,06:00", "23:00,01:00", vrp.Window{Open: 23 * h, Close: 25 * h}},
		{"18:00,06:00", "01:30,04:00", vrp.Window{Open: 25.5 * h, Close: 28 * h}},
		{"18:00,06:00", "00:00,00:30", vrp.Window{Open: 24 * h, Close: 24.5 * h}},
		{"18:00,06:00", "17:00,19:00", vrp.Window{Open: 17 * h, Close: 19 * h}},
		{"18:00,06:00", "05:00,08:00", vrp.Window{Open: 29 * h, Close: 32 * h}},
		{"18:00,06:00", "04:00,19:00", vrp.Window{Open: 28 * h, Close: 43 * h}},
		{"18:00,06:00", "00:00,23:59", vrp.Window{Open: 18 * h, Close: 30 * h}},
		{"18:00,06:00", ",02:00", vrp.Window{Close: 26 * h}},
		{"18:00,06:00", "02:00,", vrp.Window{Open: 26 * h, Close: math.Inf(1)}},
		{"18:00,30:00", "25:00,26:00", vrp.Window{Open: 25 * h, Close: 26 * h}},
		{"6 PM,6 AM", "12 AM,12:30 am", vrp.Window{Open: 24 * h, Close: 24.5 * h}},
		{"08:00,00:00", "22:00,00:00", vrp.Window{Open: 22 * h, Close: 24 * h}},
		{"08:00,17:00", "06:00,07:00", vrp.Window{Open: 6 * h, Close: 7 * h}},
		{"2031-05-17 08:00,2031-05-19 08:00", "2031-05-18 09:00,2031-05-18T10:00", vrp.Window{Open: 33 * h, Close: 34 * h}},
	} {
		p := read(t, "x,y,open,close\n0,0,"+c.depot+"\n1,1,"+c.stop)
		equal(t, c.depot+" with "+c.stop, p.Instance.Stops[1].Hours(), c.want)
	}
}

func TestFaultsOfATableNameTheirLine(t *testing.T) {
	for _, c := range [][3]string{
		{"08:00,09:30", "17:00,09:30", `in:3: "Café Süd" closes at 09:30, before it opens at 17:00; swap the two, or`},
		{"08:00", "8", `in:3: "Café Süd" has the time 8, but line 2 has a clock time`},
		{"08:00", "0800", `in:3: "0800" under "open" may be a number or a clock time`},
		{"08:00", "8:60", `in:3: "8:60" under "open" is not a time`},
		{"52.241,-0.901", "-122.4,37.7", `in:3: "Café Süd" has latitude -122.4, which is not within ±90; are lat and lon`},
		{"52.241", "", `in:3: the cell under "lat" is empty`},
		{"4.5", "4,5", "in:3: the row has 9 cells, but the header has 8"},
		{"Ring", `"Ring`, "in:3: a cell starts with a quote"},
		{"007", "Café Süd", `in:4: the id "Café Süd" is also on line 3`},
		{"note", "latitude", `in:1: the columns "lat" and "latitude" mean the same thing`},
		{"lat,lon", "up,across", `this row has "id", "up", "across", "demand", "open", "close", "service", "note"; if those`},
		{"Depot", "\x00", "NUL"},
		{stops, "Route #1: 1 2\nCost 9", "this is a plan"},
		{stops, " \n", "the file is empty"},
		{stops, "\xd0\xcf\x11\xe0", "old .xls"},
	} {
		refused(t, strings.Replace(stops, c[0], c[1], 1), c[2])
	}
}

func TestWhatMayBeMisreadIsWarnedOf(t *testing.T) {
	for file, want := range map[string]string{
		"lat,lon,open,close\n50,5,8,17":                   "read as hours of the day",
		"lat,lon\n50,5\n0,0":                              `in:3: "1" is at latitude 0, longitude 0`,
		"x,y,demand\n0,0,3":                               "is the depot, so its demand",
		"x,y,demand\n0,0,0\n1,1,3":                        "no capacity is given",
		"x,y,demand\n0,0,0\n1,1":                          "in:3: the row has 2 cells",
		"id,x,y\nB\xe4r,0,0":                              "Windows-1252",
		"x,y,open,close\n0,0,18:00,6:00\n1,1,04:00,19:00": "open twice during the shift",
		"id,x,y\ndepot,0,0\n,2,2":                         "in:3: the row has no id",
	} {
		says(t, read(t, file).Warnings, want)
	}
}

func TestFaultsAreReportedTogetherUpToALimit(t *testing.T) {
	for rows, want := range map[int]int{3: 3, 500: 21} {
		file := strings.NewReader("x,y\n" + strings.Repeat("1,\x1b[2J\n", rows))
		_, err := format.Read(t.Context(), "in", file, format.Options{})
		bad, _ := errors.AsType[*format.InputError](err)
		equal(t, "faults", len(bad.Faults), want)
		equal(t, "first", bad.Faults[0], format.Fault{Line: 2, Cause: `"\x1b[2J" under "y" is not a number`})
	}
}

func TestAMissingFileIsBadInput(t *testing.T) {
	_, err := format.ReadFile(t.Context(), "testdata/absent.csv", format.Options{})
	isInputError(t, err, "testdata/absent.csv: ")
	equal(t, "is ErrNotExist", errors.Is(err, fs.ErrNotExist), true)
}

func TestTheExampleDayReadsWithoutWarnings(t *testing.T) {
	p, err := format.ReadFile(t.Context(), "../../configs/example/stops.csv", format.Options{Capacity: 40})
	must(t, err)
	equal(t, "customers", p.Instance.Customers(), 80)
	equal(t, "warnings", p.Warnings, nil)
}
