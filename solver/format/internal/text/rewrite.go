package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Rewrite changes a file of text, and keeps its encoding. The change gets the text as UTF-8 or Windows-1252, with its
// own line ends and byte-order mark, and a function that spells new text likewise.
func Rewrite(file []byte, change func(old string, spell func(string) string) string) ([]byte, error) {
	coding, err := encodingOf(file[:min(len(file), magicSize)])
	if err != nil {
		return nil, err
	}
	old, err := coding.NewDecoder().Bytes(file)
	if err != nil {
		return nil, err
	}
	spell := strings.Clone
	if !utf8.Valid(old) {
		spell = asLegacy
	}
	return coding.NewEncoder().Bytes([]byte(change(string(old), spell)))
}

func asLegacy(text string) string {
	var legacy []byte
	for _, r := range text {
		b, has := charmap.Windows1252.EncodeRune(r)
		if !has {
			b = '?'
		}
		legacy = append(legacy, b)
	}
	return string(legacy)
}
