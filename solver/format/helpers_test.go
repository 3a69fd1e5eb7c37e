package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

var allKinds = []format.Kind{format.Sol, format.JSON, format.CSV, format.TSV, format.XLSX, format.GeoJSON}

// shared returns a path in the public data beside the repository, and skips the test where that is absent.
func shared(t *testing.T, path string) string {
	t.Helper()
	path = filepath.Join("..", "..", "..", "shared", path)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent", path)
	}
	return path
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	must(t, err)
	return string(data)
}

func tempFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func read(t testing.TB, content string) *format.Problem {
	t.Helper()
	return readWith(t, content, format.Options{})
}

func readWith(t testing.TB, content string, opts format.Options) *format.Problem {
	t.Helper()
	p, err := format.Read(t.Context(), "in", strings.NewReader(content), opts)
	must(t, err)
	return p
}

// refused checks that a file is refused as bad input, with each of the phrases.
func refused(t *testing.T, content string, phrases ...string) {
	t.Helper()
	_, err := format.Read(t.Context(), "in", strings.NewReader(content), format.Options{})
	isInputError(t, err, phrases...)
}

func isInputError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	if _, ok := errors.AsType[*format.InputError](err); !ok {
		t.Errorf("got %v, want an InputError with %q", err, phrases)
		return
	}
	says(t, []string{err.Error()}, phrases...)
}

func says(t *testing.T, messages []string, phrases ...string) {
	t.Helper()
	all := strings.Join(messages, "\n")
	for _, phrase := range phrases {
		if !strings.Contains(all, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, all)
		}
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func routes(routes ...[]int) vrp.Solution { return vrp.Solution{Routes: routes} }

func written(t testing.TB, kind format.Kind, p *format.Problem, s vrp.Solution) string {
	t.Helper()
	var out bytes.Buffer
	must(t, format.Write(&out, kind, p, s))
	return out.String()
}

func readPlan(t *testing.T, content string, p *format.Problem) *format.Plan {
	t.Helper()
	plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
	must(t, err)
	return plan
}

// workbook makes an XLSX file of the rows, and lets edit change it before it is saved.
func workbook(t testing.TB, rows [][]any, edit func(*excelize.File)) string {
	t.Helper()
	file := excelize.NewFile()
	defer file.Close()
	for i, row := range rows {
		must(t, file.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	if edit != nil {
		edit(file)
	}
	out, err := file.WriteToBuffer()
	must(t, err)
	return out.String()
}
