package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// Edits are new contents for some cells of a table.
type Edits struct {
	Separator byte // 0 in a workbook
	Sheet     string
	Rows      map[int][]Edit // by the line on which they start
}

// An Edit is for one cell of a row.
type Edit struct {
	Column int // from 0
	Text   string
	Number bool // in a workbook
}

// Apply returns a row as it is after the edits.
func (e Edits) Apply(row Row) Row {
	if e.Rows[row.Line] != nil {
		row.Cells = slices.Clone(row.Cells)
	}
	for _, edit := range e.Rows[row.Line] {
		if gap := edit.Column + 1 - len(row.Cells); gap > 0 {
			row.Cells = append(row.Cells, make([]string, gap)...)
		}
		if row.Cells[edit.Column] = edit.Text; e.Separator != 0 {
			row.Width = max(row.Width, len(row.Cells))
		}
	}
	row.tidy()
	return row
}

// Copy returns a file with the edits made, and all else as it was. It reads the copy back, to be sure of that.
func (e Edits) Copy(ctx context.Context, file []byte) ([]byte, error) {
	before, err := e.rowsOf(ctx, file)
	if err != nil {
		return nil, err
	}
	return e.copy(ctx, file, before, e.gives)
}

// copy takes the rows that the copy is to have, as they are before the edits.
func (e Edits) copy(ctx context.Context, file []byte, before []Row, gives func(Row, Row) bool) ([]byte, error) {
	edit := e.inText
	if e.Separator == 0 {
		edit = e.inWorkbook
	}
	edited, err := edit(file)
	if err != nil {
		return nil, err
	}
	after, err := e.rowsOf(ctx, edited)
	if err != nil {
		return nil, err
	} else if len(after) != len(before) {
		return nil, errors.New("the copy would have other rows")
	}
	for i, row := range before {
		if !gives(row, after[i]) {
			return nil, fmt.Errorf("the cells on line %d would not stay as they are; are some merged?", row.Line)
		}
	}
	return edited, nil
}

// gives reports whether the edits make one row of another. New text may differ, since an encoding may lack its letters.
func (e Edits) gives(before, after Row) bool {
	want := e.Apply(before)
	for _, edit := range e.Rows[before.Line] {
		if !edit.Number && edit.Column < min(len(want.Cells), len(after.Cells)) {
			want.Cells[edit.Column] = after.Cells[edit.Column]
		}
	}
	return want.Line == after.Line && slices.Equal(want.Cells, after.Cells)
}

// rowsOf returns all the rows of the text or the sheet, titles too.
func (e Edits) rowsOf(ctx context.Context, file []byte) (all []Row, err error) {
	r, err := text.NewReader(ctx, bytes.NewReader(file), math.MaxInt32)
	if err != nil {
		return nil, err
	}
	rows := splitter{r.Line, string(e.Separator)}.rows()
	if e.Separator == 0 {
		if rows, err = e.sheetRows(r); err != nil {
			return nil, err
		}
	}
	for row, err := range rows {
		if err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, nil
}

func (e Edits) sheetRows(r *text.Reader) (iter.Seq2[Row, error], error) {
	book, err := openWorkbook(r)
	if err != nil {
		return nil, err
	}
	for _, s := range book.sheets {
		if s.name == e.Sheet {
			return book.rows(s, &Table{}), nil
		}
	}
	return nil, fmt.Errorf("the workbook has no sheet %q", e.Sheet)
}
