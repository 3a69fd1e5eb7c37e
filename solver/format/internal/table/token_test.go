package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

// FuzzTokenizer holds the tokenizer to encoding/xml.
func FuzzTokenizer(f *testing.F) {
	f.Add(`<?xml version="1.0"?>` + "\r\n" + `<x:row r="1" x14ac:dy="2"><c t='s' /><c s="1"/><v>1.5</v ></x:row>`)
	f.Add("<a><t xml:space=\"preserve\">Café &amp; bar\r\n</t><!-- <b> --><t><![CDATA[<&]]></t><b c=\"&lt;\"/></a>")
	f.Add("<a><b c=\"1\" d>\xff</b>")
	f.Add("<a>" + strings.Repeat(`<c r="A1"><v>12</v></c>`, 3000) + "</a>")
	f.Fuzz(func(t *testing.T, document string) {
		got, gotErr := ourTokens(document)
		want, wantErr := theirTokens(document)
		if errors.Is(gotErr, io.EOF) != errors.Is(wantErr, io.EOF) || got != want {
			t.Errorf("got %q and %v, want %q and %v", got, gotErr, want, wantErr)
		}
	})
}

func ourTokens(document string) (string, error) {
	var out strings.Builder
	for tokens := newTokenizer(strings.NewReader(document)); ; {
		token, err := tokens.next()
		if err != nil {
			return out.String(), err
		}
		if out.Write(token.text); token.opens {
			fmt.Fprintf(&out, "(%s", token.name)
			for _, a := range token.attributes {
				fmt.Fprintf(&out, " %s=%q", a[0], a[1])
			}
		}
		if token.shuts {
			fmt.Fprintf(&out, "|%s)", token.name)
		}
	}
}

func theirTokens(document string) (string, error) {
	var out strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		switch token, err := decoder.RawToken(); token := token.(type) {
		case nil:
			return out.String(), err
		case xml.CharData:
			out.Write(token)
		case xml.StartElement:
			fmt.Fprintf(&out, "(%s", token.Name.Local)
			for _, a := range token.Attr {
				fmt.Fprintf(&out, " %s=%q", a.Name.Local, a.Value)
			}
		case xml.EndElement:
			fmt.Fprintf(&out, "|%s)", token.Name.Local)
		}
	}
}

func TestOnlyCellsWithAValueAreCounted(t *testing.T) {
	const row = `<c><v>1</v></c><c s="1"/><c><f>A1</f><v></v></c><x:c><x:is><x:t>a/b</x:t><x:t>c</x:t></x:is></x:c></`
	if got := filledCells([]byte(row)); got != 2 {
		t.Errorf("got %d cells, want 2", got)
	}
}
