package format

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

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
func (p *Problem) sheetHeader(withReasons bool) sheetRow {
	names := slices.Concat(timetableColumns, []string{"demand", "open", "close", "service"},
		map[vrp.Geometry][]string{vrp.Plane: {"x", "y"}, vrp.Sphere: {"lat", "lon"}}[p.Instance.Geometry])
	for _, name := range p.Columns {
		key, _ := heading(name)
		if slices.Contains(timetableColumns, key) || new(facts).named(key) != nil || key == "reason" {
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
func (p *Problem) routeRows(number int, route []int) []sheetRow {
	t, name := p.trip(route), float64(number)
	rows := []sheetRow{p.withStop(0, name, 0.0, p.id(0), nil, nil, nil, moment(t.leaves), t.aboard(vrp.Visit{}), 0.0)}
	for i, v := range t.visits {
		rows = append(rows, p.withStop(v.Stop, name, float64(i+1), p.id(v.Stop), moment(v.Arrival), p.wait(v),
			moment(v.Start), moment(v.Departure), t.aboard(v), round(v.Distance, 2)))
	}
	return append(rows, p.withStop(0, name, float64(len(route)+1), p.id(0), moment(t.back.Arrival), nil, nil, nil,
		0.0, round(t.back.Distance, 2)))
}

// wait returns the wait at a stop, so rounded that it leads from the arrival to the start as the sheet shows them.
func (p *Problem) wait(v vrp.Visit) float64 {
	if p.clock.used && !p.clock.seconds {
		return math.Round(v.Start) - math.Round(v.Arrival)
	}
	return round(v.Wait(), 2)
}

func (p *Problem) unservedRow(u Unserved) sheetRow {
	return append(p.withStop(u.Stop, unservedRoute, nil, u.ID, nil, nil, nil, nil, nil, nil), u.Reason)
}

// withStop adds a stop's own columns to a line of the timetable.
func (p *Problem) withStop(index int, timetable ...any) sheetRow {
	stop := p.Instance.Stops[index]
	var opens, closes any
	if stop.Window != nil {
		opens = moment(stop.Window.Open)
	}
	if !math.IsInf(stop.Hours().Close, 1) {
		closes = moment(stop.Window.Close)
	}
	row := append(sheetRow(timetable), stop.Demand, opens, closes, round(stop.Service, 6))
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

// writeCSV writes the route sheets as the user's own spreadsheet wrote the stops.
func writeCSV(w io.Writer, p *Problem, s vrp.Solution) error {
	if p.semicolons {
		return p.writeDelimited(w, s, ';', p.decimalComma)
	}
	return p.writeDelimited(w, s, ',', false)
}

func writeTSV(w io.Writer, p *Problem, s vrp.Solution) error {
	return p.writeDelimited(w, s, '\t', p.decimalComma)
}

func (p *Problem) writeDelimited(w io.Writer, s vrp.Solution, separator rune, decimalComma bool) error {
	var out bytes.Buffer
	writer, unserved := csv.NewWriter(&out), p.Unserved(s)
	writer.Comma = separator
	header := p.sheetHeader(len(unserved) > 0)
	write := func(row sheetRow) {
		record := make([]string, len(header))
		for i, value := range row {
			record[i] = p.cellText(value, decimalComma)
		}
		_ = writer.Write(record) // a buffer takes everything
	}
	write(header)
	for r, route := range s.Routes {
		for _, row := range p.routeRows(r+1, route) {
			write(row)
		}
	}
	for _, u := range unserved {
		write(p.unservedRow(u))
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

func (p *Problem) cellText(value any, decimalComma bool) (content string) {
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
