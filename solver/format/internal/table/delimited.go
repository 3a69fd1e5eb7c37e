package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/text"
)

var tooWide = fmt.Sprint("the row has more columns than the limit of ", maxColumns)

// A splitter cuts lines into cells as a spreadsheet does. encoding/csv cannot: strict, it refuses an inch mark or a
// space after a quote, and lazy, it lets an unclosed quote swallow the rows below in silence.
type splitter struct {
	next      func() (line string, number int, err error)
	separator string
}

func findInText(r *text.Reader, q Query) (*Table, error) {
	var missing NoHeaderError
	var best *Table
	var bestDepth int
	head, failure := string(r.Head()), error(&missing)
	var readings []iter.Seq2[Row, error]
	for _, separator := range []string{",", ";", "\t", "|"} {
		readings = append(readings, splitter{linesOf(head), separator}.rows())
		// A fault of quoting may only show that this is the wrong separator.
		header, depth, err := missing.findHeader(splitter{linesOf(head), separator}.rows(), q)
		if fault, ok := errors.AsType[*text.FaultError](err); ok && fault.Cause == tooWide {
			failure = err
		}
		if depth > 0 && (best == nil || len(header.Cells) > len(best.Header.Cells)) {
			rows := below(depth, splitter{r.Line, separator}.rows())
			best, bestDepth = &Table{Header: header, Rows: rows, Separator: separator[0]}, depth
		}
	}
	if best == nil {
		if q, found := q.orBest(readings...); found {
			return findInText(r, q)
		}
		if q, wanted := q.guessing(); wanted && strings.Contains(head, "\n") {
			missing.Guess, _ = findInText(r, q) // the first failure is the one to tell
		}
	}
	switch {
	case best == nil && !strings.Contains(head, "\n"):
		_, _, err := r.Line() // it may be past the limit
		return nil, cmp.Or(err, failure)
	case best == nil:
		return nil, failure
	case !r.Short() && best.Header.Line > strings.Count(head, "\n"):
		return withWholeHeader(r, best, bestDepth)
	}
	return best, nil
}

// withWholeHeader reads again a header that goes on past the head of its file.
func withWholeHeader(r *text.Reader, t *Table, depth int) (*Table, error) {
	t.Rows = splitter{r.Line, string(t.Separator)}.rows()
	for row, err := range below(depth-1, t.Rows) {
		if err != nil {
			return nil, err
		}
		t.Header = row
		break
	}
	return t, nil
}

func linesOf(rest string) func() (string, int, error) {
	number := 0
	return func() (line string, _ int, _ error) {
		if number++; rest == "" {
			return "", number, io.EOF
		}
		line, rest, _ = strings.Cut(rest, "\n")
		return line, number, nil
	}
}

func (s splitter) rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for {
			row, err := s.row()
			if errors.Is(err, io.EOF) || (err != nil || row.tidy()) && !yield(row, err) || err != nil {
				return
			}
		}
	}
}

func (s splitter) row() (Row, error) {
	line, number, err := s.next()
	if err != nil || line == "" {
		return Row{}, err
	}
	row := Row{Line: number, Cells: make([]string, 0, min(maxColumns, strings.Count(line, s.separator)+1))}
	for more, size := true, 0; more; row.Width++ {
		var quoted, bare string
		if inside, ok := strings.CutPrefix(strings.TrimLeft(line, " "), `"`); ok {
			if quoted, line, err = s.unquote(inside, number, text.MaxLine-size); err != nil {
				return Row{}, err
			}
		}
		bare, line, more = strings.Cut(line, s.separator)
		if strings.Contains(quoted, "\n") && strings.TrimSpace(bare) != "" {
			return Row{}, unclosed(number)
		}
		if row.Width == maxColumns {
			return Row{}, &text.FaultError{Line: number, Cause: tooWide}
		}
		row.Cells, size = append(row.Cells, quoted+bare), size+len(quoted)+len(bare)
	}
	return row, nil
}

// unquote reads to the closing quote, over further lines if need be, and returns the content and what follows it.
func (s splitter) unquote(line string, number, room int) (content, rest string, err error) {
	var cell strings.Builder
	for cell.Len() <= room {
		before, after, found := strings.Cut(line, `"`)
		if found && cell.Len() == 0 && !strings.HasPrefix(after, `"`) { // it needs no copy
			return before, after, nil
		}
		cell.WriteString(before)
		switch {
		case found && strings.HasPrefix(after, `"`):
			cell.WriteByte('"')
			line = after[1:]
		case found:
			return cell.String(), after, nil
		default:
			cell.WriteByte('\n')
			if line, _, err = s.next(); errors.Is(err, io.EOF) {
				return "", "", unclosed(number)
			} else if err != nil {
				return "", "", err
			}
		}
	}
	return "", "", text.Faultf(number, `a cell starts with a quote (") that is never closed within the limit of %d MB`,
		text.MaxLine>>20)
}

func unclosed(line int) error {
	return text.Faultf(line, `a cell starts with a quote (") that is never closed`)
}
