package routesheet

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	lineHeight = 15 // points
	// mostLines is what a row holds at Excel's limit of 409 points. Such a row also fits on the paper.
	mostLines = 409 / lineHeight
	// longTextsName names the sheet that has, in pieces, each text that no row can hold.
	longTextsName = "Long texts"
)

// runeWidth is an estimate that errs on the wide side for ordinary text.
func runeWidth(r rune) float64 {
	const firstWide = 0x2E80 // the scripts of East Asia, and emoji
	switch r {
	case ' ', 'i', 'j', 'l', '.', ',', ':', 'I':
		return 0.55
	case 'f', 'r', 't', '-':
		return 0.75
	case 'm', 'w', 'M', 'W', '@', '%':
		return 1.75
	}
	switch {
	case r >= firstWide:
		return 2
	case unicode.IsUpper(r):
		return 1.3
	case r > unicode.MaxLatin1:
		return 1.2
	case unicode.IsLetter(r):
		return 1.05
	}
	return 1
}

func textWidth(text string) (width float64) {
	for _, r := range text {
		width += runeWidth(r)
	}
	return width
}

// firstLines returns as much of a text as so many lines hold, when it is wrapped between words.
func firstLines(text string, width float64, lines int) string {
	end := 0
	for ; lines > 0 && end < len(text); lines-- {
		end += lineLength(text[end:], width)
	}
	return text[:end]
}

// lineLength returns the bytes in a text's first line, which has at least one character.
func lineLength(text string, width float64) int {
	afterSpace := 0
	for i, r := range text {
		switch width -= runeWidth(r); {
		case r == '\n':
			return i + 1
		case width >= 0 || i == 0:
		case afterSpace > 0:
			return afterSpace
		default:
			return i
		}
		if r == ' ' {
			afterSpace = i + 1
		}
	}
	return len(text)
}

// countLines stops counting once a text has more lines than a row can hold.
func countLines(text string, width float64) (lines int) {
	for ; text != "" && lines <= mostLines; lines++ {
		text = text[lineLength(text, width):]
	}
	return lines
}

// height returns the height at which a row shows all its text, or 0 if that is the usual one. It cannot be left to the
// spreadsheet: LibreOffice prints the lines of such rows over each other. A text that no row can hold is kept for the
// sheet of long texts. The weight is how much wider than usual the row's letters are.
func (b *workbook) height(s *worksheet, row sheetRow, columns []column, weight float64) float64 {
	most := 1
	for i, value := range row {
		if text, isText := value.(string); isText && !columns[i].hidden {
			lines := countLines(text, (columns[i].width-padding)/weight)
			if most = max(most, lines); lines > mostLines {
				b.keepLongText(s.whence(row, i), text)
			}
		}
	}
	if most == 1 {
		return 0
	}
	return float64(lineHeight * min(most, mostLines))
}

func (b *workbook) keepLongText(from, text string) {
	const width, lines = paperWidth - widestTitle - padding, 12
	for text != "" {
		piece := firstLines(text, width, lines)
		b.longTexts, text = append(b.longTexts, sheetRow{from, piece}), text[len(piece):]
	}
}

// whence names a cell by its sheet, its row's titles and its heading.
func (s *worksheet) whence(row sheetRow, column int) string {
	const longest = 30
	parts := []string{s.name}
	for i, value := range row[:s.titles] {
		if value != nil {
			parts = append(parts, fmt.Sprint(s.header[i], " ", shortened(fmt.Sprint(value), longest)))
		}
	}
	return fmt.Sprint(strings.Join(parts, ", "), ": ", shortened(fmt.Sprint(s.header[column]), longest))
}

// shortened returns a text on one line, and cut to so many characters.
func shortened(text string, most int) string {
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsGraphic(r) }), " ")
	if utf8.RuneCountInString(text) > most {
		return string([]rune(text)[:most-1]) + "…"
	}
	return text
}
