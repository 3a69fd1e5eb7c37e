package jsonwalk

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

// FuzzSurvey holds the counts of a survey to those of a parser, wherever the document is cut into pieces.
func FuzzSurvey(f *testing.F) {
	f.Add(`{"b": {"a": [1, 2]}, "a": [{"a": [1]}, "x\"],", [1, 2], null, {}], "c": [[]]}`, uint8(3))
	f.Add(`{"a": [`+strings.Repeat("10, -2.5e3,\n", 40)+`"x,y", `+strings.Repeat("1,", 40)+`[1, 2], true]}`, uint8(200))
	f.Add(`{"a": [`+strings.Repeat("10,", 400)+`1], "b": [1, 2]}`, uint8(255))
	f.Add(`{"a": [{"b": 1, {"b": 2}]}`, uint8(0))
	f.Fuzz(func(t *testing.T, document string, piece uint8) {
		got := 0
		err := Survey(slices.Chunk([]byte(document), int(piece)+1), Watches{"a": func(_, count int) bool {
			got = count
			return false
		}})
		walker := New(strings.NewReader(document))
		var parsed map[string]any
		if walker.Skip(); walker.End() != nil || json.Unmarshal([]byte(document), &parsed) != nil {
			return
		}
		want, isArray := parsed["a"].([]any)
		if err != nil || isArray && !strings.Contains(document, `\u`) && got != len(want) {
			t.Errorf("got %d elements and %v, want %d", got, err, len(want))
		}
	})
}

func TestASurveyLeavesAMissingBraceToTheWalk(t *testing.T) {
	document := `{"a": [{"b": 1` + strings.Repeat(`, {"b": 2}`, 2*maxKeys) + "]}"
	if err := Survey(slices.Values([][]byte{[]byte(document)})); err != nil {
		t.Errorf("got %v, want no word of a limit", err)
	}
}
