package sheet

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// suspectRemarks warns of the first cell of a note that says that a stop is off, or when it must be served.
func (t *stopTable) suspectRemarks(c *column) {
	isStatus, isText := c.heading.Has("status"), c.heading.Has("remark")
	for i := 0; i < len(t.rows) && (isStatus || isText) && c.doubt == ""; i++ {
		row := t.rows[i]
		if isStatus && words.Lookup(c.in(row)).Is("void") {
			t.doubtAt(row.Line, fmt.Sprintf("%s under %s is only a note, and every row is planned; delete those that "+
				"should not be, or give %s", phrase.Quote(c.in(row)), c, c.flag(noteField)), c)
		} else if limit := limitOfTime(c.in(row)); limit != "" {
			t.doubtAt(row.Line, fmt.Sprintf("%s under %s is only a note; to plan by such times, put them under open or "+
				"close, or else give %s", phrase.Quote(limit), c, c.flag(noteField)), c)
		}
	}
}

var clockAtStart = regexp.MustCompile(`(?i)^ \d\d?(?::\d\d|h\d\d|\.\d\d uhr| ?(?:[ap]m|h|uhr|uur)\b)`)

// limitOfTime returns the "before 10:00" of a remark, or "".
func limitOfTime(remark string) string {
	for i := 1; i < len(remark)-1; i++ {
		if remark[i] != ' ' || remark[i+1] < '0' || remark[i+1] > '9' {
			continue
		}
		word := remark[len(strings.TrimRightFunc(remark[:i], unicode.IsLetter)):i]
		clock := clockAtStart.FindString(remark[i:])
		if clock != "" && words.Last(word).Is("start", "end", "open", "close", "between") {
			return word + clock
		}
	}
	return ""
}
