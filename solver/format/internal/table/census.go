package table

import (
	"bufio"
	"bytes"
	"iter"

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

func (b *workbook) count(s sheet, depth, most int) (size Size) {
	for row := range b.pieces(s.part, "row>") {
		switch cells := filledCells(row); {
		case cells == 0:
		case depth > 0:
			depth--
		default:
			size.Rows, size.Cells = size.Rows+1, size.Cells+cells
		}
		if size.Rows > most || size.Cells > MaxCells {
			break
		}
	}
	return size
}

// countStrings returns how many shared strings there are, up to one past the limit.
func (b *workbook) countStrings() (count int) {
	for range b.pieces(stringsPart, "</si>") {
		if count++; count > maxStrings {
			break
		}
	}
	return count
}

// pieces yields what comes before each mark in a part. What keeps it from going on is left for the parser to report.
func (b *workbook) pieces(name, mark string) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		if b.parts[name] == nil {
			return
		}
		part, err := b.parts[name].Open()
		if err != nil {
			return
		}
		defer part.Close()
		scanner, separator := bufio.NewScanner(part), []byte(mark)
		scanner.Buffer(make([]byte, 64<<10), text.MaxLine)
		scanner.Split(func(data []byte, _ bool) (int, []byte, error) {
			if piece, _, found := bytes.Cut(data, separator); found {
				return len(piece) + len(mark), piece, nil
			}
			return 0, nil, nil
		})
		for b.stopped() == nil && scanner.Scan() {
			if !yield(scanner.Bytes()) {
				return
			}
		}
	}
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
