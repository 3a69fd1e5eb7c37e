// Package phrase words numbers, names and lists as messages and plans show them.
package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	texttable "github.com/caravan/caravan/internal/table"
)

// Locate puts a file and a line, where they are known, before a message.
func Locate(file string, line int, message string) string {
	switch {
	case file == "":
		return message
	case line == 0:
		return file + ": " + message
	}
	return fmt.Sprintf("%s:%d: %s", file, line, message)
}

// Quote sets off the user's text in a message: short, and with nothing in it that a terminal would obey.
func Quote(s string) string {
	const longest = 60
	if short := fmt.Sprintf("%.*s", longest, s); short != s {
		return fmt.Sprintf("%q…", short)
	}
	return fmt.Sprintf("%q", s)
}

// QuoteAll lists the first few of some names.
func QuoteAll(names []string) string { return quoteSome(names, 8) }

// QuoteHeadings lists a table's headings, unless it has more than anyone would read.
func QuoteHeadings(names []string) string { return quoteSome(names, 40) }

func quoteSome(names []string, most int) string {
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = Quote(names[i])
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// Remark says something of some stops, or nothing if there are none.
func Remark(ids []string, what string) []string {
	if len(ids) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s %s: %s", Count(len(ids), "stop"), what, QuoteAll(ids))}
}

// Round rounds to a number of decimals, and never returns minus zero.
func Round(x float64, decimals int) float64 {
	if math.Abs(x) >= 1e15 {
		return x
	}
	scale := math.Pow10(decimals)
	return math.Round(x*scale)/scale + 0
}

// Decimal writes a number with up to so many decimals.
func Decimal(x float64, decimals int) string {
	return strconv.FormatFloat(Round(x, decimals), 'f', -1, 64)
}

// Amount writes a load or a limit in full, less the noise of a sum.
func Amount(x float64) string { return Decimal(x, 6) }

// Count writes "1 stop" or "2 stops".
func Count(n int, noun string) string { return texttable.Count(n, noun) }

// SetOf returns a set of words.
func SetOf(words ...string) map[string]bool {
	set := make(map[string]bool, len(words))
	for _, word := range words {
		set[word] = true
	}
	return set
}
