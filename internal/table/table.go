// Package table lays out figures for people to read.
package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Table is a header, then rows of the same length. The first column holds names, and the others figures.
type Table [][]string

// WithoutEmptyColumns returns the table less the columns that hold nothing but their header.
func (t Table) WithoutEmptyColumns() Table {
	kept := make(Table, len(t))
	for column := range t[0] {
		if slices.ContainsFunc(t[1:], func(row []string) bool { return row[column] != "" }) {
			for i, row := range t {
				kept[i] = append(kept[i], row[column])
			}
		}
	}
	return kept
}

// Text returns the table with its columns aligned.
func (t Table) Text() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for column, cell := range row {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for _, row := range t {
		cells := []string{fmt.Sprintf("%-*s", widths[0], row[0])}
		for column := 1; column < len(row); column++ {
			cells = append(cells, fmt.Sprintf("%*s", widths[column], row[column]))
		}
		fmt.Fprintln(&text, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	return text.String()
}

var escaper = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "*", `\*`, "`", "\\`", "](", `]\(`, "\n", " ")

// Markdown returns the table in GitHub's dialect.
func (t Table) Markdown() string {
	var text strings.Builder
	for i, row := range t {
		for _, cell := range row {
			fmt.Fprintf(&text, "| %s ", escaper.Replace(cell))
		}
		text.WriteString("|\n")
		if i == 0 {
			fmt.Fprintf(&text, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	return text.String()
}

// Count returns a number and its noun, such as "1 stop" or "2 stops".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
