package sheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// unservedRoute stands in the route column for a stop that is on none.
const unservedRoute = "unserved"

// A sheetRow is a row of the route sheets. Each cell is a string, a float64, a moment, or nil.
type sheetRow []any

// A moment is a time of day, as against a number or a length of time.
type moment float64

// timetableColumns come first in a route sheet. Load is what is aboard on leaving, and distance is since the depot.
var timetableColumns = []string{"route", "order", "id", "arrival", "wait", "start", "departure", "load", "distance"}

// sheetHeader names the timetable, then what was asked of each stop, then the user's own columns.
func sheetHeader(p *problem.Problem, withReasons bool) sheetRow {
	names := slices.Concat(timetableColumns, []string{"demand", "open", "close", "service"},
		map[vrp.Geometry][]string{vrp.Plane: {"x", "y"}, vrp.Sphere: {"lat", "lon"}}[p.Instance.Geometry])
	for _, name := range p.Columns {
		key, _ := cell.Heading(name)
		if slices.Contains(timetableColumns, key) || new(problem.Facts).Named(key) != nil || key == "reason" {
			name = "input " + name
		}
		names = append(names, name)
	}
	if withReasons {
		names = append(names, "reason")
	}
	header := make(sheetRow, len(names))
	for i, name := range names {
		header[i] = name
	}
	return header
}

// routeRows returns a route's rows: the departure, each stop, and the return.
func routeRows(p *problem.Problem, t problem.Route) []sheetRow {
	name := float64(t.Number)
	rows := []sheetRow{withStop(p, 0, name, 0.0, p.ID(0), nil, nil, nil, moment(t.Start().Departure),
		t.Load(0, 0), 0.0)}
	for i, v := range t.Served() {
		rows = append(rows, withStop(p, v.Stop, name, float64(i+1), p.ID(v.Stop), moment(v.Arrival), wait(p, v),
			moment(v.Start), moment(v.Departure), t.Load(0, i+1), phrase.Round(v.Distance, 2)))
	}
	return append(rows, withStop(p, 0, name, float64(len(t.Visits)-1), p.ID(0), moment(t.End().Arrival), nil, nil, nil,
		0.0, phrase.Round(t.Distance, 2)))
}

// wait returns the wait at a stop, so rounded that it leads from the arrival to the start as the sheet shows them.
func wait(p *problem.Problem, v vrp.Visit) float64 {
	if p.Clock.Used && !p.Clock.Seconds {
		return math.Round(v.Start) - math.Round(v.Arrival)
	}
	return phrase.Round(v.Wait(), 2)
}

func unservedRow(p *problem.Problem, u problem.Unserved) sheetRow {
	return append(withStop(p, u.Stop, unservedRoute, nil, u.ID, nil, nil, nil, nil, nil, nil), u.Reason)
}

// withStop adds a stop's own columns to a line of the timetable.
func withStop(p *problem.Problem, index int, timetable ...any) sheetRow {
	stop := p.Instance.Stops[index]
	var opens, closes any
	if stop.Window != nil {
		opens = moment(stop.Window.Open)
	}
	if !math.IsInf(stop.Hours().Close, 1) {
		closes = moment(stop.Window.Close)
	}
	row := append(sheetRow(timetable), stop.Demand, opens, closes, phrase.Round(stop.Service, 6))
	switch p.Instance.Geometry {
	case vrp.Plane:
		row = append(row, stop.X, stop.Y)
	case vrp.Sphere:
		row = append(row, stop.Y, stop.X)
	case vrp.NoCoordinates:
	}
	for _, value := range p.Extra(index) {
		row = append(row, value)
	}
	return row
}

// WriteCSV writes the route sheets as the user's own spreadsheet wrote the stops.
func WriteCSV(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	if p.Semicolons {
		return writeDelimited(w, p, s, ';', p.DecimalComma)
	}
	return writeDelimited(w, p, s, ',', false)
}

// WriteTSV writes the route sheets with tabs between cells.
func WriteTSV(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	return writeDelimited(w, p, s, '\t', p.DecimalComma)
}

func writeDelimited(w io.Writer, p *problem.Problem, s vrp.Solution, separator rune, decimalComma bool) error {
	var out bytes.Buffer
	writer, unserved := csv.NewWriter(&out), p.Unserved(s)
	writer.Comma = separator
	header := sheetHeader(p, len(unserved) > 0)
	write := func(row sheetRow) {
		record := make([]string, len(header))
		for i, value := range row {
			record[i] = cellText(p, value, decimalComma)
		}
		_ = writer.Write(record) // a buffer takes everything
	}
	write(header)
	for _, route := range p.Routes(s) {
		for _, row := range routeRows(p, route) {
			write(row)
		}
	}
	for _, u := range unserved {
		write(unservedRow(p, u))
	}
	writer.Flush()
	// Excel takes a file for UTF-8 only if it has this mark; plain ASCII is better without.
	if utf8.RuneCount(out.Bytes()) < out.Len() {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := out.WriteTo(w)
	return err
}

func cellText(p *problem.Problem, value any, decimalComma bool) (content string) {
	switch value := value.(type) {
	case string:
		return defuse(value)
	case float64:
		content = strconv.FormatFloat(value, 'f', -1, 64)
	case moment:
		content = p.FormatTime(float64(value))
	}
	if decimalComma {
		return strings.Replace(content, ".", ",", 1)
	}
	return content
}

// formulaStarts are the characters that make a spreadsheet run a cell of a text file, and the one that prevents it.
const formulaStarts = "=+-@\t\r'"

// defuse keeps text from being taken for a formula.
func defuse(s string) string {
	if s != "" && strings.Contains(formulaStarts, s[:1]) {
		return "'" + s
	}
	return s
}
