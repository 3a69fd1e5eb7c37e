package format_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// An endless reader repeats a text, so a parser that does not stop by itself never does.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func repeat(head, body string) io.Reader {
	return io.MultiReader(strings.NewReader(head), &endless{text: strings.Repeat(body, 100)})
}

// rawWorkbook zips a workbook around a sheet's rows.
func rawWorkbook(t testing.TB, rows string) string {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheet name="A" r:id="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationship Id="1" Target="a.xml"/>`,
		"xl/a.xml":                   "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	} {
		part, err := archive.Create(name)
		must(t, err)
		_, err = io.WriteString(part, content)
		must(t, err)
	}
	must(t, archive.Close())
	return out.String()
}

// zipClaiming returns an archive whose one part declares an unpacked size.
func zipClaiming(t testing.TB, size uint64) string {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: size})
	must(t, errors.Join(err, archive.Close()))
	return out.String()
}

// generate makes a file of so many stops and a depot, in each format that lists stops.
var generate = map[string]func(t testing.TB, stops int) string{
	"csv": func(_ testing.TB, n int) string {
		return "id,lat,lon,demand,open,close,service,address\n" + rows(n+1, "S%d,52.%05d,5.1,3,8:00,17:30,5,1 Mill Lane\n")
	},
	"xlsx": func(t testing.TB, n int) string {
		var header strings.Builder
		for name := range strings.FieldsSeq("id lat lon demand open close service") {
			fmt.Fprintf(&header, `<c t="inlineStr"><is><t>%s</t></is></c>`, name)
		}
		return rawWorkbook(t, "<row>"+header.String()+"</row>"+rows(n+1, `<row><c t="str"><v>S%d</v></c>`+
			`<c><v>52.%05d</v></c><c><v>5.1</v></c><c><v>3</v></c><c><v>0</v></c><c><v>900</v></c><c><v>5</v></c></row>`))
	},
	"json": func(_ testing.TB, n int) string {
		const stop = `,{"id": "S%d", "lat": 52.%05d, "lon": 5.1, "demand": 3, "open": "8:00", "close": "17:30"}` + "\n"
		return `{"depot": {"lat": 52, "lon": 5}, "stops": [` + rows(n, stop)[1:] + "]}"
	},
	"vroom": func(_ testing.TB, n int) string {
		const job = `,{"id": %d, "location": [5.1, 52.%05d], "delivery": [3], "time_windows": [[0, 900]]}` + "\n"
		return `{"vehicles": [{"id": 1, "start": [5, 52], "end": [5, 52]}], "jobs": [` + rows(n, job)[1:] + "]}"
	},
	"solomon": func(_ testing.TB, n int) string {
		return "VEHICLE\nNUMBER CAPACITY\n25 200\n" + rows(n+1, "%d %d 50 10 0 1000 90\n")
	},
	"vrplib": func(_ testing.TB, n int) string {
		return fmt.Sprintf("DIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n%s", n+1, rows(n+1, "%d %d 50\n"))
	},
}

func rows(n int, layout string) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, layout, i+1, i%100_000)
	}
	return out.String()
}

// A refusal is a file that is too much in some way, and what must be said of it.
type refusal struct {
	open func() io.Reader
	want string
}

func pastLimits(t testing.TB) map[string]refusal {
	file := func(content string) func() io.Reader { return func() io.Reader { return strings.NewReader(content) } }
	stream := func(head, body string) func() io.Reader { return func() io.Reader { return repeat(head, body) } }
	cases := map[string]refusal{
		"endless rows":     {stream("x,y\n", "1,2\n"), "larger than the limit of 64 MB"},
		"endless string":   {stream(`{"name": "`, "a"), "longer than the limit"},
		"JSON nesting":     {stream(`{"a": `, "["), "nested deeper than the limit"},
		"JSON matrix":      {stream(`{"durations": [[`, "1,"), "limit of 10000"},
		"VRPLIB matrix":    {stream("DIMENSION: 9\nEDGE_WEIGHT_SECTION\n", "1 "), "more numbers than"},
		"zip bomb":         {file(zipClaiming(t, 1<<40)), "unpacks to more than the limit"},
		"workbook nesting": {file(rawWorkbook(t, strings.Repeat("<a>", 1<<18))), "nested deeper"},
		"workbook cell":    {file(rawWorkbook(t, "<v>"+strings.Repeat("1", 4<<20))), "longer than the limit"},
	}
	for name, day := range generate {
		cases[name+" stops"] = refusal{file(day(t, vrp.MaxStops+1)), "limit of 100000"}
	}
	return cases
}

func TestFilesPastALimitAreRefused(t *testing.T) {
	for name, c := range pastLimits(t) {
		t.Run(name, func(t *testing.T) {
			_, err := format.Read(t.Context(), "in", c.open(), format.Options{})
			isInputError(t, err, c.want)
		})
	}
}

func TestTheLargestDayIsRead(t *testing.T) {
	for _, name := range []string{"csv", "xlsx", "vroom"} {
		equal(t, name, read(t, generate[name](t, vrp.MaxStops)).Instance.Customers(), vrp.MaxStops)
	}
}

func TestALookAheadInAPipeLosesNothing(t *testing.T) {
	const n = 10_000
	for name, day := range generate {
		p, err := format.Read(t.Context(), "in", iotest.DataErrReader(strings.NewReader(day(t, n))), format.Options{})
		must(t, err)
		equal(t, name, p.Instance.Customers(), n)
	}
}

func TestAFailureDuringALookAheadIsReported(t *testing.T) {
	for _, name := range []string{"csv", "xlsx", "json"} {
		broken := io.MultiReader(strings.NewReader(generate[name](t, 20_000)), iotest.ErrReader(io.ErrClosedPipe))
		if _, err := format.Read(t.Context(), "in", broken, format.Options{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v, want the pipe's error", name, err)
		}
	}
}

func TestAHeaderMayBeAsLongAsAnyRow(t *testing.T) {
	long := strings.Repeat("a", 400<<10)
	p := read(t, "A title\nid,"+"x,y,"+long+",demand\nD,0,0,,0\nS,1,1,,7\n")
	equal(t, "the demand", p.Instance.Stops[1].Demand, 7)
}

func TestAHugeFileIsRefusedByItsSizeAlone(t *testing.T) {
	path := tempFile(t, vrplib)
	must(t, os.Truncate(path, 3<<30))
	_, err := format.ReadFile(t.Context(), path, format.Options{})
	isInputError(t, err, "larger than the limit of 2048 MB")
}

func TestReadingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := format.Read(ctx, "in", strings.NewReader(stops), format.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, name := range []string{"csv", "xlsx", "json", "vroom", "solomon", "vrplib"} {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				content := generate[name](b, n)
				b.ReportAllocs()
				for b.Loop() {
					read(b, content)
				}
			})
		}
	}
}

// BenchmarkReadWords reads tables in which the words of every row are looked at.
func BenchmarkReadWords(b *testing.B) {
	const n = 100_000
	for name, content := range map[string]string{
		"remarks": "id,lat,lon,demand,note\n" + rows(n, "S%d,52.%05d,5.1,3,Ring twice at gate 12 and wait\n"),
		"names":   "id,lat,lon\n" + rows(n, "Baker %d and Sons,52.%05d,5.1\n"),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				read(b, content)
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		p, s := read(b, generate["csv"](b, n)), vrp.Solution{Routes: make([][]int, n/20)}
		for i := range n {
			s.Routes[i/20] = append(s.Routes[i/20], i+1)
		}
		for _, kind := range allKinds {
			b.Run(fmt.Sprintf("%s/%d", kind, n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					must(b, format.Write(io.Discard, kind, p, s))
				}
			})
		}
	}
}
