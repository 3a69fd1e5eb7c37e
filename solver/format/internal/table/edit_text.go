package table

import (
	"strings"

	"github.com/caravan/caravan/solver/format/internal/text"
)

// inText changes no byte outside the cells that are edited.
func (e Edits) inText(file []byte) ([]byte, error) {
	return text.Rewrite(file, func(rest string, spell func(string) string) string {
		var out strings.Builder
		for line := 1; rest != ""; {
			bare := strings.TrimLeft(rest, "\ufeff")
			out.WriteString(rest[:len(rest)-len(bare)])
			cells, end, after := rawRow(bare, e.Separator)
			for _, edit := range e.Rows[line] {
				for len(cells) <= edit.Column {
					cells = append(cells, "")
				}
				cells[edit.Column] = spell(quoted(edit.Text, e.Separator))
			}
			row, lines := strings.Join(cells, string(e.Separator))+end, countLineEnds(bare[:len(bare)-len(after)])
			out.WriteString(row + strings.Repeat(end, max(0, lines-countLineEnds(row)))) // those below keep their lines
			line, rest = line+lines, after
		}
		return out.String()
	})
}

// rawRow cuts off a row as a [splitter] does, but leaves the cells as they are written.
func rawRow(s string, separator byte) (cells []string, end, rest string) {
	for {
		length := quotedLength(s)
		i := strings.IndexAny(s[length:], string(separator)+"\r\n")
		if i < 0 {
			return append(cells, s), "", ""
		}
		cells, s = append(cells, s[:length+i]), s[length+i:]
		if strings.HasPrefix(s, "\r\n") {
			return cells, s[:2], s[2:]
		} else if s[0] != separator {
			return cells, s[:1], s[1:]
		}
		s = s[1:]
	}
}

// quotedLength returns how much of the start of a cell is in quotes.
func quotedLength(s string) int {
	rest := strings.TrimLeft(s, " ")
	if !strings.HasPrefix(rest, `"`) {
		return 0
	}
	for strings.HasPrefix(rest, `"`) { // a doubled quote closes, and opens again
		_, rest, _ = strings.Cut(rest[1:], `"`)
	}
	return len(s) - len(rest)
}

func countLineEnds(s string) int {
	return strings.Count(s, "\n") + strings.Count(s, "\r") - strings.Count(s, "\r\n")
}

// quoted also puts quotes around any other separator, which a spreadsheet may be set to cut at.
func quoted(content string, separator byte) string {
	if !strings.ContainsAny(content, string(separator)+"\"\r\n;\t") && !strings.Contains(content, ", ") {
		return content
	}
	return `"` + strings.ReplaceAll(content, `"`, `""`) + `"`
}
