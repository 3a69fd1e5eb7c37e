package table

import (
	"bytes"
	"maps"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// inWorkbook keeps the other sheets, the formulas and the looks.
func (e Edits) inWorkbook(file []byte) ([]byte, error) {
	book, err := excelize.OpenReader(bytes.NewReader(file),
		excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	for _, line := range slices.Sorted(maps.Keys(e.Rows)) {
		for _, edit := range e.Rows[line] {
			if err := edit.set(book, e.Sheet, line); err != nil {
				return nil, err
			}
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

func (e Edit) set(book *excelize.File, sheet string, line int) error {
	name, err := excelize.CoordinatesToCellName(e.Column+1, line)
	if err != nil {
		return err
	}
	if x, err := strconv.ParseFloat(e.Text, 64); e.Number && err == nil {
		return book.SetCellFloat(sheet, name, x, -1, 64)
	} else if e.Text == "" {
		return book.SetCellValue(sheet, name, nil)
	}
	return book.SetCellStr(sheet, name, e.Text)
}
