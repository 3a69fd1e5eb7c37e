package table

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"iter"
	"regexp"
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
	kind, style, formula string
	value                []byte
	hasValue             bool
}

func (b *workbook) rows(s sheet, t *Table) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		r := sheetReader{book: b, table: t, yield: yield}
		if err := b.walk(s.part, visitor{r.open, r.shut}); err != nil && !errors.Is(err, errEnough) {
			yield(Row{}, err)
		}
	}
}

func (r *sheetReader) open(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		number, _ := strconv.Atoi(attribute(e, "r"))
		r.row = Row{Line: max(number, r.row.Line+1), Cells: make([]string, 0, len(r.row.Cells))}
		r.column, r.size, r.hidden = 0, 0, isTrue(attribute(e, "hidden"))
	case "c":
		r.cell = rawCell{kind: attribute(e, "t"), style: attribute(e, "s"), value: r.cell.value[:0]}
		column, _ := parseReference(attribute(e, "r"))
		r.column = cmp.Or(column, r.column+1)
		return within(r.column, maxColumns, "columns")
	case "mergeCell":
		from, to, _ := strings.Cut(attribute(e, "ref"), ":")
		_, top := parseReference(from)
		if _, bottom := parseReference(to); bottom > top && top > r.table.Header.Line {
			r.doubt(top, fmt.Sprintf("a cell is merged down to row %d; its value counts for this row alone", bottom))
		}
	}
	return nil
}

func (r *sheetReader) shut(name, content string) error {
	switch name {
	case "v", "t":
		r.cell.value, r.cell.hasValue = append(r.cell.value, content...), true
		r.size += len(content)
		return within(r.size, text.MaxLine, "bytes in a row")
	case "f":
		r.cell.formula = "=" + content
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
		if style, _ := strconv.Atoi(c.style); style >= 0 && style < len(b.looks) {
			look = b.looks[style]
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
	row, _ = strconv.Atoi(reference)
	return column, row
}

var filledCell = regexp.MustCompile(`[<:][vt]( [^>]*[^/])?>[^<]`)

// hasMoreRows counts the rows that hold a value, many times faster than parsing them would. What keeps it from counting
// is left for the parser to report.
func (b *workbook) hasMoreRows(s sheet, limit int) bool {
	part, err := b.parts[s.part].Open()
	if err != nil {
		return false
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
	for limit >= 0 && rows.Scan() {
		if filledCell.Match(rows.Bytes()) {
			limit--
		}
	}
	return limit < 0
}
