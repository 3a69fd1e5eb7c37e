package table

import (
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// A splitter cuts lines into cells as a spreadsheet does. encoding/csv cannot: strict, it refuses an inch mark or a
// space after a quote, and lazy, it lets an unclosed quote swallow the rows below in silence.
type splitter struct {
	next      func() (line string, number int, err error)
	separator string
}

func findInText(r *text.Reader, q Query) (*Table, error) {
	var missing NoHeaderError
	var best *Table
	for _, separator := range []string{",", ";", "\t", "|"} {
		// A fault of quoting may only show that this is the wrong separator.
		header, depth, _ := missing.findHeader(splitter{linesOf(string(r.Head())), separator}.rows(), q)
		if depth > 0 && (best == nil || len(header.Cells) > len(best.Header.Cells)) {
			rows := below(depth, splitter{r.Line, separator}.rows())
			best = &Table{Header: header, Rows: rows, Separator: separator[0]}
		}
	}
	if best == nil {
		return nil, &missing
	}
	return best, nil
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
			return Row{}, text.Faultf(number, "the row has more columns than the limit of %d", maxColumns)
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
