package table

import "testing"

func TestTextAlignsNamesLeftAndFiguresRight(t *testing.T) {
	got := Table{{"Name", "Unused", "N"}, {"Café Zoë", "", "10"}, {"B", "", ""}}.WithoutEmptyColumns().Text()
	if want := "Name       N\nCafé Zoë  10\nB\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestMarkdownKeepsANameAsText(t *testing.T) {
	got := Table{{"Name", "N"}, {"a|<b>", "1"}}.Markdown()
	if want := "| Name | N |\n|---|--:|\n| a\\|\\<b> | 1 |\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
