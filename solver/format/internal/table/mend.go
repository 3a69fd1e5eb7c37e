package table

import (
	"bytes"
	"context"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// NewRow stands for the line of a row that goes below all others.
const NewRow = math.MaxInt32

// Mend is [Edits.Copy] for what a person has typed, which must come back letter for letter. A row that is left blank
// is gone, and the others keep their lines. Text in Windows-1252 becomes UTF-8, which has every letter.
func (e Edits) Mend(ctx context.Context, file []byte) ([]byte, error) {
	file, err := withoutLegacy(ctx, file)
	if err != nil {
		return nil, err
	}
	before, err := e.rowsOf(ctx, file)
	if err != nil {
		return nil, err
	}
	if added := e.Rows[NewRow]; added != nil {
		line := 1
		if e.Separator != 0 {
			file, line, err = withFreshLine(file)
		} else if len(before) > 0 {
			line += before[len(before)-1].Line
		}
		if err != nil {
			return nil, err
		}
		e.Rows, before = maps.Clone(e.Rows), append(before, Row{Line: line})
		e.Rows[line] = added
		delete(e.Rows, NewRow)
	}
	before = slices.DeleteFunc(before, func(row Row) bool { return len(e.Apply(row).Cells) == 0 })
	return e.copy(ctx, file, before, func(before, after Row) bool {
		return before.Line == after.Line && slices.Equal(e.Apply(before).Cells, after.Cells)
	})
}

func withoutLegacy(ctx context.Context, file []byte) ([]byte, error) {
	r, err := text.NewReader(ctx, bytes.NewReader(file), math.MaxInt32)
	if err != nil || r.Zipped() {
		return file, err
	}
	clean, err := io.ReadAll(r)
	if r.Legacy() {
		return clean, err
	}
	return file, err
}

// withFreshLine ends a text with an empty line, and returns its number.
func withFreshLine(file []byte) (longer []byte, line int, err error) {
	longer, err = text.Rewrite(file, func(old string, _ func(string) string) string {
		if !strings.HasSuffix(old, "\n") {
			old += "\n"
		}
		line = countLineEnds(old) + 1
		return old + "\n"
	})
	return longer, line, err
}
