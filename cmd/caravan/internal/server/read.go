package server

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/report"
	"github.com/caravan/caravan/solver/format"
)

type readingView struct {
	Day        *report.Day  `json:"day,omitempty"`
	Stops      *tableView   `json:"stops,omitempty"`
	Fleet      *tableView   `json:"fleet,omitempty"`
	LacksDepot bool         `json:"lacks_depot"`
	Geocoder   bool         `json:"geocoder"`
	Faults     []remarkView `json:"faults"`
	Warnings   []remarkView `json:"warnings"`
	Notes      []string     `json:"notes"`
}

type tableView struct {
	File    string       `json:"file"`
	Sheet   string       `json:"sheet,omitempty"`
	Line    int          `json:"line"`
	Columns []columnView `json:"columns"`
	Fields  []string     `json:"fields"`
	Rows    []rowView    `json:"rows"`
}

type columnView struct {
	Table   string `json:"-"`
	Heading string `json:"heading"`
	Field   string `json:"field"`
	Unit    string `json:"unit,omitempty"`
	Doubt   string `json:"doubt,omitempty"`
}

type rowView struct {
	Line       int      `json:"line"`
	Cells      []string `json:"cells"`
	PassedOver bool     `json:"passed_over,omitempty"`
	Match      string   `json:"match,omitempty"`
}

type remarkView struct {
	Table   string `json:"table,omitempty"`
	Line    int    `json:"line"`
	Columns []int  `json:"columns,omitempty"`
	Cause   string `json:"cause"`
}

func viewEach[From, To any](all []From, view func(From) To) []To {
	views := make([]To, len(all))
	for i, one := range all {
		views[i] = view(one)
	}
	return views
}

func viewRemark(r format.Remark) remarkView { return remarkView(r) }

func viewTable(t *format.Table) *tableView {
	if t == nil {
		return nil
	}
	return &tableView{
		File: t.File, Sheet: t.Sheet, Line: t.Line, Fields: t.Fields,
		Columns: viewEach(t.Columns, func(c format.Column) columnView { return columnView(c) }),
		Rows:    viewEach(t.Rows, func(r format.Row) rowView { return rowView(r) }),
	}
}

// inspect reads a day for a person to look at. Its faults are then no error, but the problem is nil.
func (p *dayParameters) inspect(ctx context.Context, u *upload) (*format.Problem, *format.Inspection, error) {
	seen := &format.Inspection{}
	p.options.Inspection = seen
	problem, err := p.read(ctx, u, false)
	if err != nil && len(seen.Faults) > 0 && statusOf(err) == http.StatusBadRequest {
		return nil, seen, nil
	}
	return problem, seen, err
}

// showReading says how a day is read, and plans nothing.
func (s *Server) showReading(e *exchange) error {
	u, err := s.receive(e, stopsPart, stopsPart)
	if err != nil {
		return err
	}
	asked := dayParameters{options: s.Read}
	if err := setFlags(asked.dayFlags(), u.parameters); err != nil {
		return err
	}
	var problem *format.Problem
	var seen *format.Inspection
	if err := s.reading(e.context(), func(ctx context.Context) (err error) {
		problem, seen, err = asked.inspect(ctx, u)
		return err
	}); err != nil {
		return err
	}
	view := readingView{
		Stops: viewTable(seen.Stops), Fleet: viewTable(seen.Fleet), LacksDepot: seen.LacksDepot,
		Faults: viewEach(seen.Faults, viewRemark), Warnings: viewEach(seen.Warnings, viewRemark), Notes: []string{},
		Geocoder: s.Read.Geocoder != nil,
	}
	if problem != nil {
		view.Day, view.Notes = new(report.NewDay(problem)), list(problem.Notes)
	}
	return e.sendJSON(http.StatusOK, view)
}

// A mending is the parameters of a change to one of a day's tables.
type mending struct {
	dayParameters
	table string
	edits []format.Edit
}

func (m *mending) flags() *pflag.FlagSet {
	flags := m.dayFlags()
	flags.StringVar(&m.table, "table", stopsPart, "")
	flags.Func("edit", "", func(value string) error {
		var edit format.Edit
		decoder := json.NewDecoder(strings.NewReader(value))
		decoder.DisallowUnknownFields()
		err := decoder.Decode(&edit)
		m.edits = append(m.edits, edit)
		return err
	})
	return flags
}

// editTable answers with the file that has a table, in which some cells are changed.
func (s *Server) editTable(e *exchange) error {
	u, err := s.receive(e, stopsPart, stopsPart)
	if err != nil {
		return err
	}
	asked := mending{dayParameters: dayParameters{options: s.Read}}
	if err := setFlags(asked.flags(), u.parameters); err != nil {
		return err
	}
	var file []byte
	if err := s.reading(e.context(), func(ctx context.Context) (err error) {
		file, err = asked.apply(ctx, u)
		return err
	}); err != nil {
		return err
	}
	e.send(http.StatusOK, "application/octet-stream", file)
	return nil
}

func (m *mending) apply(ctx context.Context, u *upload) ([]byte, error) {
	_, seen, err := m.inspect(ctx, u)
	switch {
	case m.table == stopsPart && seen.Stops != nil:
		return seen.Stops.Edit(ctx, u.content(stopsPart), m.edits)
	case m.table == fleetPart && seen.Fleet != nil && u.has(fleetPart):
		return seen.Fleet.Edit(ctx, u.content(fleetPart), m.edits)
	case m.table == fleetPart && seen.Fleet != nil:
		return seen.Fleet.Edit(ctx, u.content(stopsPart), m.edits)
	case err != nil:
		return nil, err
	}
	return nil, day.Faultf("the day has no table %.60q; a spreadsheet has stops, and may have fleet", m.table)
}
