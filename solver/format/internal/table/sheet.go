package table

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/text"
)

var errEnough = errors.New("no more is wanted")

// A sheetReader puts rows together from the elements of a sheet.
type sheetReader struct {
	book   *workbook
	table  *Table
	yield  func(Row, error) bool
	row    Row
	size   int // of the row's text
	column int // of the cell being read, from 1
	cell   rawCell
	hidden bool
}

type rawCell struct {
	kind, formula string
	style         int
	value         []byte
	hasValue      bool
}

func (b *workbook) rows(s sheet, t *Table) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		r := sheetReader{book: b, table: t, yield: yield}
		if err := b.walk(s.part, visitor{r.open, r.shut}); err != nil && !errors.Is(err, errEnough) {
			yield(Row{}, err)
		}
	}
}

func (r *sheetReader) open(e *element) error {
	switch e.name {
	case "row":
		number, _ := strconv.Atoi(e.attribute("r"))
		r.row = Row{Line: max(number, r.row.Line+1), Cells: make([]string, 0, len(r.row.Cells))}
		r.column, r.size, r.hidden = 0, 0, isTrue(e.attribute("hidden"))
	case "c":
		r.cell = rawCell{kind: e.attribute("t"), value: r.cell.value[:0]}
		if style := e.attribute("s"); style != "" {
			r.cell.style, _ = strconv.Atoi(style)
		}
		column, _ := parseReference(e.attribute("r"))
		r.column = cmp.Or(column, r.column+1)
		return within(r.column, maxColumns, "columns")
	case "mergeCell":
		from, to, _ := strings.Cut(e.attribute("ref"), ":")
		_, top := parseReference(from)
		if _, bottom := parseReference(to); bottom > top && top > r.table.Header.Line {
			r.doubt(top, fmt.Sprintf("a cell is merged down to row %d; its value counts for this row alone", bottom))
		}
	}
	return nil
}

func (r *sheetReader) shut(name string, content []byte) error {
	switch name {
	case "v", "t":
		r.cell.value, r.cell.hasValue = append(r.cell.value, content...), true
		r.size += len(content)
		return within(r.size, text.MaxLine, "bytes in a row")
	case "f":
		r.cell.formula = "=" + string(content)
	case "c":
		return r.keepCell()
	case "row":
		if !r.row.tidy() {
			return nil
		}
		if r.hidden {
			r.doubt(r.row.Line, "the row is hidden, but is read like the others")
		}
		if !r.yield(r.row, nil) {
			return errEnough
		}
	}
	return nil
}

func (r *sheetReader) doubt(line int, cause string) {
	if len(r.table.Doubts) < maxTitleRows {
		r.table.Doubts = append(r.table.Doubts, text.FaultError{Line: line, Cause: cause})
	}
}

func (r *sheetReader) keepCell() error {
	content, err := r.book.text(r.cell)
	if err != nil || content == "" || r.column == 0 {
		return err
	}
	if gap := r.column - len(r.row.Cells); gap > 0 {
		r.row.Cells = append(r.row.Cells, make([]string, gap)...)
	}
	r.row.Cells[r.column-1] = content
	return nil
}

// text returns what a cell holds. A formula that was never worked out stays a formula, and so is no number.
func (b *workbook) text(c rawCell) (string, error) {
	switch value := string(c.value); {
	case value == "" && (c.kind != "str" || !c.hasValue):
		return c.formula, nil
	case c.kind == "s":
		index, err := strconv.Atoi(value)
		if err != nil {
			return "", damaged(err)
		}
		return b.sharedString(index)
	case c.kind == "b":
		return strings.ToUpper(strconv.FormatBool(isTrue(value))), nil
	case c.kind == "" || c.kind == "n":
		var look look
		if c.style >= 0 && c.style < len(b.looks) {
			look = b.looks[c.style]
		}
		return look.show(value, b.from1904), nil
	default:
		return unescape(value), nil
	}
}

// parseReference reads "B7" as column 2, row 7.
func parseReference(reference string) (column, row int) {
	for reference != "" && reference[0] >= 'A' && reference[0] <= 'Z' && column <= maxColumns {
		column, reference = 26*column+int(reference[0]-'A')+1, reference[1:]
	}
	if reference != "" {
		row, _ = strconv.Atoi(reference)
	}
	return column, row
}
