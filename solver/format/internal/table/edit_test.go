package table

import (
	"strings"
	"testing"
)

func TestACopyOfTextDiffersOnlyInItsEditedCells(t *testing.T) {
	edits := Edits{Separator: ';', Rows: map[int][]Edit{
		1: {{Column: 2, Text: "lat"}},
		2: {{Column: 2, Text: "52,1", Number: true}},
		5: {{Column: 1, Text: `Łé; "x"`}, {Column: 3, Text: "1"}},
	}}
	wide := func(s string) string { return "\xff\xfe" + strings.Join(strings.Split(s, ""), "\x00") + "\x00" }
	for before, want := range map[string]string{
		"\ufeff\"a;\";b\r\n \"x\r\n\"\"y\" ; 5\" pipe \r\n\r\nz;\"\"": "\ufeff\"a;\";b;lat\r\n" +
			" \"x\r\n\"\"y\" ; 5\" pipe ;52,1\r\n\r\n" + `z;"Łé; ""x""";;1`,
		"a;b\rCaf\xe9\r\r\rz\r": "a;b;lat\rCaf\xe9;;52,1\r\r\rz;\"?\xe9; \"\"x\"\"\";;1\r",
		wide("a;b\n007;=1\n"):   wide("a;b;lat\n007;=1;52,1\n"),
	} {
		if got, err := edits.Copy(t.Context(), []byte(before)); err != nil || string(got) != want {
			t.Errorf("%q:\n got %q, %v\nwant %q", before, got, err, want)
		}
	}
}

func FuzzCopyOfText(f *testing.F) {
	f.Add("a,b\r\n\"x\ny\",2\n3", uint8(2), uint8(2), `5" pipe, bent`)
	f.Fuzz(func(t *testing.T, file string, line, column uint8, content string) {
		none := Edits{Separator: ','}
		if same, err := none.Copy(t.Context(), []byte(file)); err == nil && string(same) != file && isASCII(file) {
			t.Errorf("no edits gave %q", same)
		}
		edits := Edits{Separator: ',', Rows: map[int][]Edit{int(line): {{Column: int(column), Text: content}}}}
		_, _ = edits.Copy(t.Context(), []byte(file)) // it checks itself, and may refuse
	})
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r == 0 || r > 127 })
}
