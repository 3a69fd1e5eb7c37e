package roads

import (
	"context"
	"io"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// A matrixKind is what a table of travel holds, as the headings that a list of pairs may give it.
type matrixKind struct {
	isTime   bool
	headings []string
}

var (
	durationTable = matrixKind{true, strings.Fields("duration durations time traveltime minutes seconds value")}
	distanceTable = matrixKind{false, strings.Fields("distance distances length km value")}

	noRoadWords = phrase.SetOf("-", "x", "inf", "infinity", "∞", "none", "null", "no road")
)

// A matrixTable reads travel between stops from a square table with ids along its top and side, or from a list of
// pairs. Ids that are no stops are passed over, so that one table can serve many days.
type matrixTable struct {
	matrixKind
	source.Notation
	src    *source.Source
	p      *problem.Problem
	ids    problem.IDIndex
	values vrp.Matrix // NaN where the table has said nothing; a row is nil until it is needed
	unit   float64

	pair        [3]int // in a list, the columns of from, to and the value
	stopOf      []int  // in a square, the stop of each column, or -1
	left, ended []int  // the line on which each stop was first the start, and the end, of a leg
}

func readMatrixFile(
	ctx context.Context, p *problem.Problem, files fs.FS, path string, kind matrixKind,
) (vrp.Matrix, error) {
	return source.WithFile(files, path, func(r io.Reader) (vrp.Matrix, error) {
		return readMatrix(ctx, p, path, r, kind)
	})
}

func readMatrix(
	ctx context.Context, p *problem.Problem, name string, r io.Reader, kind matrixKind,
) (vrp.Matrix, error) {
	src, err := source.New(ctx, name, r)
	if err != nil {
		return nil, err
	}
	n := len(p.Instance.Stops)
	m := matrixTable{matrixKind: kind, src: src, p: p, ids: p.IDIndex(), left: make([]int, n), ended: make([]int, n)}
	t := src.FindTable(table.Query{IsHeader: m.isHeader},
		"a table of travel needs the stops' ids along its top and down its side, or columns from, to and "+kind.headings[0])
	if !src.Ended && goesByRowOrder(t.Header.Cells) {
		m.numberStops(t.Header.Line, len(t.Header.Cells)-1)
	}
	if !src.Ended {
		m.read(t)
	}
	if !src.Failed() {
		m.checkStops()
	}
	if !src.Failed() {
		m.fillGaps()
	}
	p.Warnings = append(p.Warnings, src.AllWarnings()...)
	return m.values, src.Err()
}

func (m *matrixTable) isHeader(cells []string) bool {
	known := 0
	for _, id := range cells {
		if _, found := m.ids.Find(id); found {
			known++
		}
	}
	return known >= min(2, len(m.left)) || m.findPair(cells) || goesByRowOrder(cells)
}

func (m *matrixTable) findPair(header []string) bool {
	for i, names := range [][]string{{"from", "fromid", "origin", "source"}, {"to", "toid", "destination"}, m.headings} {
		m.pair[i] = slices.IndexFunc(header, func(name string) bool {
			key, _ := cell.Heading(name)
			return slices.Contains(names, key)
		})
	}
	return !slices.Contains(m.pair[:], -1)
}

func (m *matrixTable) read(t *table.Table) {
	m.values, m.Separator, m.unit = make(vrp.Matrix, len(m.left)), t.Separator, 1
	take, unitColumn := func(row table.Row) { m.readSquareRow(t.Header, row) }, 0
	if m.findPair(t.Header.Cells) {
		take, unitColumn = m.readPair, m.pair[2]
	}
	if key, unit := cell.Heading(t.Header.Cell(unitColumn)); unit > 0 {
		m.unit = unit * m.p.Minute()
	} else if len(key) > 2 && cell.Unit(key) > 0 { // "seconds" is a unit, but "s" alone may be an id
		m.unit = cell.Unit(key) * m.p.Minute()
	}
	// The first rows wait until they have shown the decimal mark: the whole table is too large to hold as text.
	const patience = 200_000
	var waiting []table.Row
	cells := 0
	for row, err := range t.Rows {
		if m.src.StopOn(err) {
			return
		}
		if waiting, cells = append(waiting, row), cells+len(row.Cells); cells < patience {
			m.learnFrom(row)
			continue
		}
		waiting = drain(waiting, take)
	}
	drain(waiting, take)
	m.src.WarnOfDoubts(t)
}

func drain(rows []table.Row, take func(table.Row)) []table.Row {
	for _, row := range rows {
		take(row)
	}
	return rows[:0]
}

func (m *matrixTable) learnFrom(row table.Row) {
	if !slices.Contains(m.pair[:], -1) {
		m.Learn(row.Cell(m.pair[2]))
		return
	}
	for _, content := range row.Cells[1:] {
		m.Learn(content)
	}
}

func (m *matrixTable) readPair(row table.Row) {
	from, knownFrom := m.ids.Find(row.Cell(m.pair[0]))
	to, knownTo := m.ids.Find(row.Cell(m.pair[1]))
	if !knownFrom || !knownTo {
		return
	}
	if from != to && !math.IsNaN(m.row(from)[to]) {
		m.src.Failf(row.Line, "the leg from %s to %s is given twice", phrase.Quote(m.p.ID(from)), phrase.Quote(m.p.ID(to)))
	}
	m.left[from], m.ended[from], m.left[to], m.ended[to] = row.Line, row.Line, row.Line, row.Line
	m.set(row.Line, from, to, row.Cell(m.pair[2]))
}

func (m *matrixTable) readSquareRow(header, row table.Row) {
	if m.stopOf == nil {
		m.readTop(header, row)
	}
	from, known := m.ids.Find(row.Cells[0])
	switch {
	case !known:
	case m.left[from] > 0:
		m.src.Failf(row.Line, "the id %s is also on line %d", phrase.Quote(row.Cells[0]), m.left[from])
	case len(row.Cells) > len(m.stopOf):
		m.src.Failf(row.Line, "the row has %d cells, but the header has %d", len(row.Cells), len(m.stopOf))
	default:
		m.left[from] = row.Line
		for column, content := range row.Cells {
			if to := m.stopOf[column]; to >= 0 {
				m.set(row.Line, from, to, content)
			}
		}
	}
}

// readTop reads the ids along the top. Some programs leave out the corner cell, so that they start one column early.
func (m *matrixTable) readTop(header, firstRow table.Row) {
	ids := header.Cells[1:]
	if _, known := m.ids.Find(header.Cells[0]); known && len(firstRow.Cells) > len(header.Cells) {
		ids = header.Cells
	}
	m.stopOf = []int{-1}
	for _, id := range ids {
		stop, known := m.ids.Find(id)
		switch {
		case !known:
			stop = -1
		case m.ended[stop] > 0:
			m.src.Failf(header.Line, "the id %s heads two columns", phrase.Quote(id))
		default:
			m.ended[stop] = header.Line
		}
		m.stopOf = append(m.stopOf, stop)
	}
}

func (m *matrixTable) set(line, from, to int, content string) {
	if from == to || content == "" {
		return
	}
	value, err := cell.Number(content, m.MarkFor(content))
	switch {
	case err != nil && noRoadWords[strings.ToLower(content)]:
		value, err = source.NoRoad, nil
	case err != nil && m.isTime:
		value, err = cell.Minutes(content, m.MarkFor(content), 1)
		value *= m.p.Minute()
	case m.isTime && value < source.NoRoad:
		value *= m.unit
	}
	if err != nil {
		m.src.Failf(line, "%s, on the way to %s, %v", phrase.Quote(content), phrase.Quote(m.p.ID(to)), err)
	}
	m.row(from)[to] = m.src.Leg(line, value)
}

// row makes a row when it is first needed, so that a table that is refused early takes little memory.
func (m *matrixTable) row(from int) []float64 {
	if m.values[from] == nil {
		m.values[from] = slices.Repeat([]float64{math.NaN()}, len(m.values))
	}
	return m.values[from]
}

func (m *matrixTable) checkStops() {
	var noRow, noColumn []string
	for stop := range m.values {
		if m.left[stop] == 0 {
			noRow = append(noRow, m.p.ID(stop))
		} else if m.ended[stop] == 0 {
			noColumn = append(noColumn, m.p.ID(stop))
		}
	}
	faults := phrase.Remark(noRow, "without a row, or not in the first column")
	for _, fault := range append(faults, phrase.Remark(noColumn, "without a column")...) {
		m.src.Failf(0, "%s", fault)
	}
}

// fillGaps settles the legs that have no value. If every pair has just one direction, the table is a triangle, and
// holds for both; otherwise a gap is a missing road.
func (m *matrixTable) fillGaps() {
	for stop := range m.values {
		m.row(stop)[stop] = 0
	}
	gaps, triangle := 0, true
	for from, row := range m.values {
		for to, value := range row {
			if math.IsNaN(value) {
				gaps, triangle = gaps+1, triangle && !math.IsNaN(m.values[to][from])
			}
		}
	}
	if gaps == 0 {
		return
	}
	n := len(m.values)
	if triangle = triangle && gaps == n*(n-1)/2; triangle {
		m.src.Warnf(0, "each pair of stops has one value, which is taken for both directions")
	} else {
		m.src.Warnf(0, "%s without a value, taken as having no road", phrase.Count(gaps, "leg"))
	}
	for from, row := range m.values {
		for to, value := range row {
			if math.IsNaN(value) && triangle {
				row[to] = m.values[to][from]
			} else if math.IsNaN(value) {
				row[to] = math.Inf(1)
			}
		}
	}
}
