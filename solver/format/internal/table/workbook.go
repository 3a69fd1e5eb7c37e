package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// Limits on a workbook. One of 100,000 rows and 30 columns unpacks to about half of maxUnpacked.
const (
	maxPacked      = 64 << 20
	maxUnpacked    = 256 << 20
	maxParts       = 10_000
	maxStrings     = 2_000_000
	maxStringBytes = 64 << 20
	maxStyles      = 100_000
)

const stringsPart = "xl/sharedstrings.xml"

// A workbook is an XLSX file, read straight from its XML. excelize, which writes our workbooks, streams a cell's exact
// value or its look but not both, and it takes both to tell a time from a number without rounding a latitude.
type workbook struct {
	parts    map[string]*zip.File
	sheets   []sheet
	strings  []string
	looks    []look // by style
	from1904 bool
	stopped  func() error
}

type sheet struct{ name, part string }

func findInWorkbook(r *text.Reader, q Query) (*Table, error) {
	book, err := openWorkbook(r)
	if err != nil {
		return nil, err
	}
	var first, rest []sheet
	for _, sheet := range book.sheets {
		if q.Prefer != nil && q.Prefer(sheet.name) {
			first = append(first, sheet)
		} else {
			rest = append(rest, sheet)
		}
	}
	return book.find(append(first, rest...), q)
}

func (b *workbook) findOn(name string, q Query) (*Table, error) {
	return b.find(slices.DeleteFunc(slices.Clone(b.sheets), func(s sheet) bool { return s.name != name }), q)
}

func (b *workbook) find(sheets []sheet, q Query) (*Table, error) {
	var missing NoHeaderError
	var readings []iter.Seq2[Row, error]
	for _, sheet := range sheets {
		readings = append(readings, b.rows(sheet, &Table{}))
		t := &Table{On: b.findOn, Name: sheet.name}
		header, depth, err := missing.findHeader(b.rows(sheet, &Table{}), q)
		if err != nil {
			return nil, err
		} else if depth == 0 {
			continue
		}
		if t.Census = b.census(sheet, depth); q.MaxRows > 0 && t.Census(q.MaxRows).Rows > q.MaxRows {
			return nil, q.TooLong
		}
		if t.Header, t.Rows = header, below(depth, b.rows(sheet, t)); len(b.sheets) > 1 {
			t.Sheet = sheet.name
		}
		for _, other := range b.sheets {
			if other != sheet {
				t.Others = append(t.Others, other.name)
			}
		}
		return t, nil
	}
	if q, found := q.orBest(readings...); found {
		return b.find(sheets, q)
	}
	if q, wanted := q.guessing(); wanted {
		missing.Guess, _ = b.find(sheets, q) // the first failure is the one to tell
	}
	return nil, &missing
}

func openWorkbook(r *text.Reader) (*workbook, error) {
	if err := r.Limit(maxPacked); err != nil {
		return nil, err
	}
	data, err := r.All()
	if err != nil {
		return nil, err
	}
	if bytes.Count(data, []byte("PK\x01\x02")) > maxParts {
		return nil, text.Limitf(0, "the workbook has more parts than the limit of %d", maxParts)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader) // twice as fast as the standard library's
	book, room := &workbook{parts: map[string]*zip.File{}, stopped: r.Stopped}, uint64(maxUnpacked)
	for _, part := range archive.File { // archive/zip holds each part to the size that it declares
		if part.UncompressedSize64 > room {
			return nil, text.Limitf(0, "the workbook unpacks to more than the limit of %d MB", maxUnpacked>>20)
		}
		room -= part.UncompressedSize64
		book.parts[partKey(part.Name)] = part
	}
	if book.parts["xl/workbook.xml"] == nil {
		return nil, text.Faultf(0, "this is a zip archive, but no .xlsx workbook; save it as .xlsx or .csv")
	}
	if part := book.parts[stringsPart]; part != nil && part.UncompressedSize64 > maxStringBytes {
		return nil, text.Limitf(0, "the workbook's text unpacks to more than the limit of %d MB", maxStringBytes>>20)
	}
	if err := book.readSheets(); err != nil {
		return nil, err
	}
	return book, book.readStyles()
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func damaged(err error) error {
	if _, ok := errors.AsType[*text.FaultError](err); ok {
		return err
	}
	return text.Faultf(0, "the workbook is damaged: %.100q", err.Error())
}

// readSheets lists the sheets that are not hidden.
func (b *workbook) readSheets() error {
	targets, listed := map[string]string{}, map[string]bool{}
	err := b.walk("xl/_rels/workbook.xml.rels", visitor{open: func(e *element) error {
		target := e.attribute("Target")
		if !path.IsAbs(target) {
			target = path.Join("xl", target)
		}
		targets[e.attribute("Id")] = partKey(target)
		return within(len(targets), maxParts, "parts")
	}})
	if err != nil {
		return err
	}
	return b.walk("xl/workbook.xml", visitor{open: func(e *element) error {
		switch state, part := e.attribute("state"), targets[e.attribute("id")]; {
		case e.name == "workbookPr" && isTrue(e.attribute("date1904")):
			b.from1904 = true
		case e.name == "sheet" && (state == "" || state == "visible") && b.parts[part] != nil && !listed[part]:
			b.sheets, listed[part] = append(b.sheets, sheet{e.attribute("name"), part}), true
		}
		return nil
	}})
}

func (b *workbook) readStyles() error {
	custom, inCellStyles := map[string]look{}, false
	return b.walk("xl/styles.xml", visitor{
		open: func(e *element) error {
			switch id := e.attribute("numFmtId"); {
			case e.name == "numFmt":
				custom[id] = lookOf(e.attribute("formatCode"))
			case e.name == "cellXfs":
				inCellStyles = true
			case e.name == "xf" && inCellStyles:
				look, isCustom := custom[id]
				if !isCustom {
					look = builtInLooks[id]
				}
				b.looks = append(b.looks, look)
			}
			return within(len(custom)+len(b.looks), maxStyles, "styles")
		},
		shut: func(name string, _ []byte) error {
			inCellStyles = inCellStyles && name != "cellXfs"
			return nil
		},
	})
}

// sharedString returns one of the strings that cells refer to. The first few are read apart from the rest: they hold
// the header, which is all that it takes to refuse a sheet that is too long.
func (b *workbook) sharedString(index int) (string, error) {
	const firstFew = 5000
	if index >= len(b.strings) {
		most := maxStrings + 1
		if index < firstFew {
			most = firstFew
		} else if err := within(b.countStrings(), maxStrings, "strings"); err != nil {
			return "", err
		}
		if err := b.readStrings(most); err != nil && !errors.Is(err, errEnough) {
			return "", err
		}
	}
	if index < 0 || index >= len(b.strings) {
		return "", damaged(errors.New("a cell names a string that is not there"))
	}
	return b.strings[index], within(len(b.strings), maxStrings, "strings")
}

func (b *workbook) readStrings(most int) error {
	var runs strings.Builder
	b.strings = nil
	return b.walk(stringsPart, visitor{shut: func(name string, content []byte) error {
		switch name {
		case "t":
			runs.Write(content)
		case "si":
			b.strings = append(b.strings, unescape(runs.String()))
			runs.Reset()
		}
		if len(b.strings) == most {
			return errEnough
		}
		return nil
	}})
}

func within(count, limit int, what string) error {
	if count > limit {
		return text.Limitf(0, "the workbook has more %s than the limit of %d", what, limit)
	}
	return nil
}
