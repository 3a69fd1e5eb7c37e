//go:build unix

package main

import (
	"archive/zip"
	"bufio"
	"io"
	"strings"

	"github.com/klauspost/compress/flate"

	"github.com/caravan/caravan/solver/vrp"
)

// The commands that read each kind of file.
const (
	asStops     = "solve FILE --iterations 1"
	asFleet     = "solve day.csv --fleet FILE --iterations 1"
	asDurations = "solve large.csv --durations FILE --iterations 1"
	asDistances = "solve large.csv --distances FILE --iterations 1"
	asPlan      = "check day.csv FILE"
	asStart     = "solve day.csv --start FILE --iterations 1"
)

const (
	megabyte    = 1 << 20
	planEntries = 3 * vrp.MaxStops
	mostCells   = 4_000_000
	mostColumns = 1 << 14
)

// A tableKind is a table that Caravan reads.
type tableKind struct {
	name, command string
	header, row   string // with commas
	rows          int    // the limit
	tooLong       string
}

var tableKinds = []tableKind{
	{"stops", asStops, "id,lat,lon,demand,open,close,service,address", "S#,52.#,5.#,3,8:00,17:30,5,# Mill Lane",
		vrp.MaxStops + 1, "limit of 100000"},
	{"fleet", asFleet, "id,capacity,fixed cost", "V#,#,20", vrp.MaxTypes, "limit of 2000"},
	{"plan", asPlan, "route,order,id,arrival,start,departure,demand,load,distance", "#,1,S#,8:00,8:00,8:05,3,#,1.#",
		planEntries, "300000 entries"},
}

// tooLarge is a file of too many bytes, which repeats a text. Far past the limit, most of it is a hole.
func tooLarge(name, command string, megabytes int, head, body string) excess {
	want := "limit of 64 MB"
	if megabytes > 64 {
		want = "limit of 2048 MB"
	}
	return excess{name + ": bytes", command, megabytes * megabyte, 0, want, func(f *oversized) {
		written := f.n
		if written > 128*megabyte || f.bulk < vrp.MaxMatrixStops {
			written, f.size = megabyte, int64(f.n)
		}
		f.put(head)
		block := strings.Repeat(body, 1+1000/len(body))
		f.each(written/len(block)+1, block)
	}}
}

func tableExcesses() (all []excess) {
	for _, k := range tableKinds {
		name := k.name + ", CSV"
		bulk := func(f *oversized) { f.put(k.header, "\n"); f.each(min(f.bulk, k.rows-1), k.row+"\n") }
		all = append(all,
			tooLarge(name, k.command, 64, k.header+"\n", ",,,,,,\r\n"),
			excess{name + ": rows", k.command, k.rows, 3 * k.rows, k.tooLong, func(f *oversized) {
				f.put(k.header, "\n")
				f.each(f.n, k.row+"\n")
			}},
			excess{name + ": columns", k.command, mostColumns, 0, "", func(f *oversized) { bulk(f); f.each(f.n, "1,") }},
			excess{name + ": line", k.command, megabyte, 0, "limit of 1 MB", func(f *oversized) { bulk(f); f.each(f.n, "a") }},
			excess{name + ": quoted cell", k.command, megabyte, 0, "limit of 1 MB", func(f *oversized) {
				bulk(f)
				f.put(`"`)
				f.each(f.n/2+2, "a\n")
			}},
			excess{name + ": cells", k.command, mostCells, 2 * mostCells, "", func(f *oversized) {
				notes := max(50, mostCells/k.rows)
				f.put(k.header, "\n")
				f.each(f.n/notes+1, k.row+strings.Repeat(",a note", notes)+"\n")
			}})
	}
	return append(append(all, stopTableExcesses()...), travelExcesses()...)
}

func stopTableExcesses() []excess {
	stops := tableKinds[0]
	return []excess{
		{"stops, TSV: rows", asStops, stops.rows, 0, stops.tooLong, func(f *oversized) {
			f.put("id\tx\ty\n")
			f.each(f.n, "S#\t#\t1\n")
		}},
		{"stops, UTF-16: rows", asStops, stops.rows, 0, stops.tooLong, func(f *oversized) {
			f.put("\xff\xfex\x00,\x00y\x00\n\x00")
			f.each(f.n, "1\x00,\x002\x00\n\x00")
		}},
		{"stops, CSV: rows of 38 cells", asStops, stops.rows, 2 * stops.rows, stops.tooLong, func(f *oversized) {
			notes := f.bulk * 30 / (vrp.MaxStops - 1)
			f.put(stops.header)
			f.each(notes, ",note #")
			f.each(f.n, "\n"+stops.row+strings.Repeat(`,"some words"`, notes))
		}},
		{"stops, CSV: first line", asStops, megabyte, 0, "limit of 1 MB", repeated("", "a")},
		{"stops, CSV: depots", asStops, vrp.MaxDepots, 0, "", func(f *oversized) {
			f.put("id,type,x,y\n")
			f.each(f.bulk-1, "S#,,#,1\n")
			f.each(f.n, "D#,depot,#,2\n")
		}},
		{"stops, CSV: rows with a matrix", asStops + " --durations day.csv", vrp.MaxMatrixStops, 0, "", func(f *oversized) {
			f.put("id,x,y\nD,0,0\n")
			f.each(f.n, "S#,#,1\n")
		}},
		{"stops, CSV: priority", asStops, vrp.MaxPriority, 0, "1000000", func(f *oversized) {
			f.put("id,x,y,priority\n")
			f.each(f.bulk, "S#,#,1,\n")
			f.put("last,1,2,", f.number(), "\n")
		}},
		{"stops, CSV: windows", asStops, vrp.MaxWindows, 0, "", func(f *oversized) {
			f.put("id,x,y")
			f.each(f.n, ",open #,close #")
			f.put("\nD,0,0\nS,1,1")
			f.each(f.n, ",#0,#5")
		}},
		{"stops, CSV: loads", asStops + " --fleet loads.csv", vrp.MaxLoads, 0, "", func(f *oversized) {
			f.put("id,x,y")
			f.each(f.n, ",goods #")
			f.put("\nD,0,0\nS,1,1")
			f.each(f.n, ",1")
		}},
		{"fleet, CSV: count", asFleet, vrp.Unlimited, 0, "100000", func(f *oversized) { f.put("id,count\nV,", f.number()) }},
		{"fleet, CSV: skills", asFleet, vrp.MaxSkills, 0, "", repeated("id,skills\nV,", "s# ")},
		{"start, CSV: rows", asStart, planEntries, 0, "300000 entries", func(f *oversized) {
			f.put("route,id\n")
			f.each(f.n, "1,S#\n")
		}},
	}
}

func travelExcesses() []excess {
	const pairs = "from,to,value\nD,S1,1\n"
	return []excess{
		tooLarge("durations, CSV", asDurations, 2048, pairs, "A,B,1\n"),
		{"durations, CSV: header", asDurations, megabyte, 0, "limit of 1 MB", repeated("id,D,S1,", "a")},
		{"durations, CSV: columns", asDurations, mostColumns, 0, "", func(f *oversized) {
			f.put("id,D")
			f.each(f.n, ",S#")
			f.put("\nD,0\n")
		}},
		{"distances, CSV: line", asDistances, megabyte, 0, "limit of 1 MB", func(f *oversized) {
			f.put(pairs)
			f.each(f.bulk, "A#,B#,1\n")
			f.each(f.n, "1")
		}},
		{"distances, XLSX: unpacked", asDistances, 256 * megabyte, 0, "limit of 256 MB", claim("xl/a.xml")},
	}
}

// workbook writes one of a sheet, and of any other parts.
func (f *oversized) workbook(sheet func(*oversized), parts map[string]func(*oversized)) {
	archive := zip.NewWriter(f.Writer)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 1) })
	add := func(name string, write func(*oversized)) {
		part, _ := archive.Create(name) // the file's Flush tells of a failure
		inner := &oversized{Writer: bufio.NewWriterSize(part, 64<<10), n: f.n, bulk: f.bulk}
		write(inner)
		_ = inner.Flush()
	}
	add("xl/workbook.xml", func(f *oversized) { f.put(`<workbook><sheet name="A" r:id="1"/></workbook>`) })
	add("xl/_rels/workbook.xml.rels", func(f *oversized) { f.put(`<Relationship Id="1" Target="a.xml"/>`) })
	add("xl/a.xml", func(f *oversized) { f.put("<worksheet><sheetData>"); sheet(f); f.put("</sheetData></worksheet>") })
	for name, write := range parts {
		add(name, write)
	}
	_ = archive.Close()
}

// xmlRow turns a line with commas into a row of a sheet.
func xmlRow(line string) string {
	var row strings.Builder
	for i, cell := range strings.Split(line, ",") {
		if i < 26 {
			row.WriteString(`<c r="` + string(rune('A'+i)) + `#"`)
		} else {
			row.WriteString("<c")
		}
		if strings.Trim(cell, "0123456789.#") == "" {
			row.WriteString(` s="1"><v>` + cell + "</v></c>")
		} else {
			row.WriteString(` t="inlineStr"><is><t>` + cell + "</t></is></c>")
		}
	}
	return "<row>" + row.String() + "</row>"
}

// claim writes a workbook with a part that declares n bytes.
func claim(part string) func(*oversized) {
	return func(f *oversized) {
		archive := zip.NewWriter(f.Writer)
		_, _ = archive.Create("xl/workbook.xml")
		_, _ = archive.CreateRaw(&zip.FileHeader{Name: part, Method: zip.Deflate, UncompressedSize64: uint64(f.n)})
		_ = archive.Close()
	}
}

func workbookExcesses() (all []excess) {
	for _, k := range tableKinds {
		name := k.name + ", XLSX"
		all = append(all,
			tooLarge(name, k.command, 64, "PK\x03\x04", "a"),
			excess{name + ": unpacked", k.command, 256 * megabyte, 0, "limit of 256 MB", claim("xl/a.xml")},
			excess{name + ": rows", k.command, k.rows, k.rows * 3 / 2, k.tooLong, func(f *oversized) {
				f.workbook(func(f *oversized) { f.each(1, xmlRow(k.header)); f.each(f.n, xmlRow(k.row)) }, nil)
			}},
			excess{name + ": cells", k.command, mostCells, mostCells * 3 / 2, "", func(f *oversized) {
				notes := max(50, mostCells/k.rows)
				f.workbook(func(f *oversized) {
					f.each(1, xmlRow(k.header))
					f.each(f.n/notes+1, xmlRow(k.row+strings.Repeat(",12", notes)))
				}, nil)
			}})
	}
	stops := tableKinds[0]
	atEnd := func(head, body, tail string) func(*oversized) {
		return func(f *oversized) {
			f.workbook(func(f *oversized) {
				f.each(1, xmlRow(stops.header))
				f.each(f.bulk, xmlRow(stops.row))
				f.put(head)
				f.each(f.n, body)
				f.put(tail)
			}, nil)
		}
	}
	inPart := func(name, head, body, tail string) func(*oversized) {
		return func(f *oversized) {
			f.workbook(func(f *oversized) { f.put(`<row><c t="s"><v>9999</v></c></row>`) }, map[string]func(*oversized){
				name: func(f *oversized) { f.put(head); f.each(f.n, body); f.put(tail) },
			})
		}
	}
	const shared = "xl/sharedStrings.xml"
	return append(all, []excess{
		{"stops, XLSX: rows of 20 cells", asStops, stops.rows, stops.rows * 3 / 2, stops.tooLong, func(f *oversized) {
			notes := strings.Repeat(",12", f.bulk*12/(vrp.MaxStops-1))
			f.workbook(func(f *oversized) { f.each(1, xmlRow(stops.header)); f.each(f.n, xmlRow(stops.row+notes)) }, nil)
		}},
		{"stops, XLSX: columns", asStops, mostColumns, 0, "", atEnd("<row>", "<c><v>1</v></c>", "</row>")},
		{"stops, XLSX: cell", asStops, megabyte, 0, "limit of 1 MB", atEnd("<row><c><v>", "a", "</v></c></row>")},
		{"stops, XLSX: nesting", asStops, 32, megabyte, "", atEnd("", "<a>", "")},
		{"stops, XLSX: shared text", asStops, 64 * megabyte, 0, "limit of 64 MB", claim(shared)},
		{"stops, XLSX: strings", asStops, 2_000_000, 2_500_000, "", inPart(shared, "<sst>", "<si><t>S#</t></si>", "</sst>")},
		{"stops, XLSX: styles", asStops, 100_000, 0, "", inPart("xl/styles.xml", "<cellXfs>", "<xf/>", "</cellXfs>")},
		{"stops, XLSX: parts", asStops, 10_000, 0, "", func(f *oversized) {
			archive := zip.NewWriter(f.Writer)
			for range f.n {
				_, _ = archive.CreateRaw(&zip.FileHeader{Name: "part"})
			}
			_ = archive.Close()
		}},
	}...)
}
