package format

import (
	"errors"
	"math"
	"regexp"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	// jsonSign lets a comment or a code fence pass, so that the JSON reader is the one to say what is wrong.
	jsonSign = regexp.MustCompile(`^\s*((//|/\*|\x60).*\s*)*(\{\s*["}]|\{\s*\n|\[\s*[\[{\]"])`)
	errEnded = errors.New("the reading has ended")
)

// A document is a JSON file being read. Its methods take the value that is next, and report one of the wrong kind by
// the name they are given. A null counts as absent.
type document struct {
	*jsonwalk.Walker
	src *source
}

// readDocument passes each key of a file's top object to member.
func readDocument(src *source, member func(d document, key string)) {
	d := document{jsonwalk.New(src), src}
	d.object("the file", func(key string) { member(d, key) })
	src.stopOn(d.End())
}

func (d document) expect(name string, kind jsonwalk.Kind, what string) bool {
	if d.src.ended {
		d.Stop(errEnded)
	}
	next := d.Next()
	if next == kind {
		return true
	}
	if d.Skip(); next != jsonwalk.Null && d.Err() == nil {
		d.src.fail(d.Line(), "%s must be %s", name, what)
	}
	return false
}

// object returns the line on which the object's first key stands, or 0 if there is no object.
func (d document) object(name string, member func(key string)) (line int) {
	if !d.expect(name, jsonwalk.Object, "an object") {
		return 0
	}
	d.Object(func(key string) {
		if line == 0 {
			line = d.Line()
		}
		if d.Next() == jsonwalk.Null {
			d.Skip()
		} else {
			member(key)
		}
	})
	if line == 0 {
		return d.Line()
	}
	return line
}

func (d document) array(name string, element func()) {
	if d.expect(name, jsonwalk.Array, "an array") {
		d.Array(func() {
			if element(); d.src.ended {
				d.Stop(errEnded)
			}
		})
	}
}

func (d document) number(name string) float64 {
	if !d.expect(name, jsonwalk.Number, "a number, without quotes") {
		return 0
	}
	x := d.Number()
	if math.IsInf(x, 0) {
		d.src.fail(d.Line(), "%s is too large a number", name)
		return 0
	}
	return x
}

// numbers reads a short array. It keeps no more than are needed to tell that there are too many.
func (d document) numbers(name string) (values []float64) {
	const most = 8
	d.array(name, func() {
		if d.Next() == jsonwalk.Null {
			d.src.fail(d.Line(), "%s must hold numbers, not null", name)
		}
		if x := d.number(name); len(values) < most {
			values = append(values, x)
		}
	})
	return values
}

// text reads a string, or a number as it is written.
func (d document) text(name string) string {
	if d.Next() == jsonwalk.Number || d.expect(name, jsonwalk.String, "a string") {
		return d.Text()
	}
	return ""
}

func (d document) version() {
	if version := d.number(`"version"`); version > jsonVersion {
		d.src.faults = nil // they may be no faults in that version
		d.src.stop(d.Line(), "the file has version %g, and this Caravan reads up to version %d; use a newer Caravan",
			version, jsonVersion)
	} else if version != jsonVersion {
		d.src.fail(d.Line(), `"version" must be %d`, jsonVersion)
	}
}

// matrix reads a square array of arrays, in which null means that there is no road.
func (d document) matrix(name string) (m vrp.Matrix) {
	line, width := d.Line(), 0
	d.array(name, func() {
		row := d.matrixRow(name, len(m), width)
		if m = append(m, row); len(m) == 1 {
			width = len(row)
		}
		if len(row) != width || len(m) > width {
			d.src.stop(d.Line(), "%s is not square: its first row has %s, and its row %d has %d",
				name, count(width, "value"), len(m), len(row))
		}
	})
	if len(m) < width && d.Err() == nil {
		d.src.fail(line, "%s is not square: it has %s of %d values", name, count(len(m), "row"), width)
	}
	return m
}

func (d document) matrixRow(name string, from, width int) []float64 {
	row, cellName := make([]float64, 0, width), "a value of "+name
	d.array("a row of "+name, func() {
		missing, value := d.Next() == jsonwalk.Null, d.number(cellName)
		switch {
		case len(row) > vrp.MaxMatrixStops:
			d.src.stop(d.Line(), "%s is for more stops than the limit of %d with a matrix", name, vrp.MaxMatrixStops)
		case len(row) == from:
			value = 0
		case missing:
			value = noRoad
		}
		row = append(row, d.src.leg(d.Line(), value))
	})
	return row
}
