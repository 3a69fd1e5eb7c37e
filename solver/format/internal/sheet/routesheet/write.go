// Package routesheet writes a plan as route sheets: one table as CSV or TSV, or a workbook that prints well.
package routesheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// WriteCSV writes the route sheets as the user's own spreadsheet wrote the stops.
func WriteCSV(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	if p.Semicolons {
		return writeDelimited(w, p, s, ';', p.DecimalComma)
	}
	return writeDelimited(w, p, s, ',', false)
}

// WriteTSV writes the route sheets with tabs between cells.
func WriteTSV(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	return writeDelimited(w, p, s, '\t', p.DecimalComma)
}

func writeDelimited(w io.Writer, p *problem.Problem, s vrp.Solution, separator rune, decimalComma bool) error {
	var out bytes.Buffer
	writer, unserved := csv.NewWriter(&out), p.Unserved(s)
	writer.Comma = separator
	l := newLayout(p)
	header := l.header(len(unserved) > 0)
	write := func(row sheetRow) {
		record := make([]string, len(header))
		for i, value := range row {
			record[i] = cellText(p, value, decimalComma)
		}
		_ = writer.Write(record) // a buffer takes everything
	}
	write(header)
	for _, route := range p.Routes(s) {
		for _, row := range l.routeRows(&route) {
			write(row)
		}
	}
	for _, u := range unserved {
		write(l.unservedRow(u))
	}
	writer.Flush()
	// Excel takes a file for UTF-8 only if it has this mark; plain ASCII is better without.
	if utf8.RuneCount(out.Bytes()) < out.Len() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := out.WriteTo(w)
	return err
}

func cellText(p *problem.Problem, value any, decimalComma bool) (content string) {
	switch value := value.(type) {
	case string:
		return Defuse(value)
	case float64:
		content = strconv.FormatFloat(value, 'f', -1, 64)
	case moment:
		content = p.FormatTime(float64(value))
	}
	if decimalComma {
		return strings.Replace(content, ".", ",", 1)
	}
	return content
}

// formulaStarts are the characters that make a spreadsheet run a cell of a text file, and the one that prevents it.
const formulaStarts = "=+-@\t\r'"

// Defuse keeps text from being taken for a formula.
func Defuse(s string) string {
	if s != "" && strings.Contains(formulaStarts, s[:1]) {
		return "'" + s
	}
	return s
}
