package table

import (
	"bufio"
	"bytes"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// MaxCells bounds the memory that a table takes while it is held whole.
const MaxCells = 4_000_000

// A Size is how many rows and cells hold a value.
type Size struct{ Rows, Cells int }

// census returns [Table.Census] for a sheet with so many rows down to its header.
func (b *workbook) census(s sheet, depth int) func(rows int) Size {
	var size Size
	var final bool
	return func(rows int) Size {
		if !final {
			size = b.count(s, depth, rows)
			final = size.Rows <= rows
		}
		return size
	}
}

// count leaves what keeps it from counting for the parser to report.
func (b *workbook) count(s sheet, depth, most int) (size Size) {
	part, err := b.parts[s.part].Open()
	if err != nil {
		return size
	}
	defer part.Close()
	rows := bufio.NewScanner(part)
	rows.Buffer(make([]byte, 64<<10), text.MaxLine)
	rows.Split(func(data []byte, _ bool) (int, []byte, error) {
		if row, _, found := bytes.Cut(data, []byte("row>")); found {
			return len(row) + len("row>"), row, nil
		}
		return 0, nil, nil
	})
	for size.Rows <= most && size.Cells <= MaxCells && b.stopped() == nil && rows.Scan() {
		switch cells := filledCells(rows.Bytes()); {
		case cells == 0:
		case depth > 0:
			depth--
		default:
			size.Rows, size.Cells = size.Rows+1, size.Cells+cells
		}
	}
	return size
}

// filledCells counts the elements c that have text in an element v or t.
func filledCells(row []byte) (cells int) {
	for filled := false; ; {
		at := bytes.IndexByte(row, '/')
		if at < 0 {
			return cells
		}
		before, after := row[:at], row[at+1:]
		if row = after; at == 0 || before[at-1] != '<' {
			continue
		}
		switch name, _ := cutName(after); string(name) {
		case "v", "t":
			filled = filled || at > 1 && before[at-2] != '>'
		case "c":
			if filled {
				cells, filled = cells+1, false
			}
		}
	}
}
