package source

import (
	"errors"
	"math"
	"regexp"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	// JSONSign lets a comment or a code fence pass, so that the JSON reader is the one to say what is wrong.
	JSONSign = regexp.MustCompile(`^\s*((//|/\*|\x60).*\s*)*(\{\s*["}]|\{\s*\n|\[\s*[\[{\]"])`)
	// ErrEnded stops the walk of a document whose source has ended.
	ErrEnded = errors.New("the reading has ended")
)

// A Document is a JSON file being read. Its methods take the value that is next, and report one of the wrong kind by
// the name they are given. A null counts as absent.
type Document struct {
	*jsonwalk.Walker
	Src *Source
}

// ReadDocument passes each key of a file's top object to member. A long file is first surveyed under the watches.
func ReadDocument(src *Source, member func(d Document, key string), watches ...jsonwalk.Watches) {
	if !src.Short() && src.StopOn(jsonwalk.Survey(src.Ahead, watches...)) {
		return
	}
	d := Document{jsonwalk.New(src), src}
	d.Object("the file", func(key string) { member(d, key) })
	src.StopOn(d.End())
}

func (d Document) expect(name string, kind jsonwalk.Kind, what string) bool {
	if d.Src.Ended {
		d.Stop(ErrEnded)
	}
	next := d.Next()
	if next == kind {
		return true
	}
	if d.Skip(); next != jsonwalk.Null && d.Err() == nil {
		d.Src.Failf(d.Line(), "%s must be %s", name, what)
	}
	return false
}

// Object returns the line on which the object's first key stands, or 0 if there is no object.
func (d Document) Object(name string, member func(key string)) (line int) {
	if !d.expect(name, jsonwalk.Object, "an object") {
		return 0
	}
	d.Walker.Object(func(key string) {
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

// Array calls element for each of an array's values, which it must read.
func (d Document) Array(name string, element func()) {
	if d.expect(name, jsonwalk.Array, "an array") {
		d.Walker.Array(func() {
			if element(); d.Src.Ended {
				d.Stop(ErrEnded)
			}
		})
	}
}

// Number reads a finite number.
func (d Document) Number(name string) float64 {
	if !d.expect(name, jsonwalk.Number, "a number, without quotes") {
		return 0
	}
	x := d.Walker.Number()
	if math.IsInf(x, 0) {
		d.Src.Failf(d.Line(), "%s is too large a number", name)
		return 0
	}
	return x
}

// Bool reads true or false.
func (d Document) Bool(name string) bool {
	value := d.Next() == jsonwalk.True
	if value || d.expect(name, jsonwalk.False, "true or false") {
		d.Skip()
	}
	return value
}

// Numbers reads a short array. It keeps no more than are needed to tell that there are too many.
func (d Document) Numbers(name string) (values []float64) {
	const most = vrp.MaxLoads + 1
	d.Array(name, func() {
		if d.Next() == jsonwalk.Null {
			d.Src.Failf(d.Line(), "%s must hold numbers, not null", name)
		}
		if x := d.Number(name); len(values) < most {
			values = append(values, x)
		}
	})
	return values
}

// Text reads a string, or a number as it is written.
func (d Document) Text(name string) string {
	if d.Next() == jsonwalk.Number || d.expect(name, jsonwalk.String, "a string") {
		return d.Walker.Text()
	}
	return ""
}

// Version reads the version of Caravan's JSON, and ends the reading if it is past the latest.
func (d Document) Version(latest int) {
	if version := d.Number(`"version"`); version > float64(latest) {
		d.Src.Faults = nil // they may be no faults in that version
		d.Src.Stopf(d.Line(), "the file has version %g, and this Caravan reads up to version %d; use a newer Caravan",
			version, latest)
	} else if version < 1 || version != math.Trunc(version) {
		d.Src.Failf(d.Line(), `"version" must be a whole number, 1 or more`)
	}
}

// Matrix reads a square array of arrays, in which null means that there is no road.
func (d Document) Matrix(name string) (m vrp.Matrix) {
	line, width := d.Line(), 0
	d.Array(name, func() {
		row := d.matrixRow(name, len(m), width)
		if m = append(m, row); len(m) == 1 {
			width = len(row)
		}
		if len(row) != width || len(m) > width {
			d.Src.Stopf(d.Line(), "%s is not square: its first row has %s, and its row %d has %d",
				name, phrase.Count(width, "value"), len(m), len(row))
		}
	})
	if len(m) < width && d.Err() == nil {
		d.Src.Failf(line, "%s is not square: it has %s of %d values", name, phrase.Count(len(m), "row"), width)
	}
	return m
}

func (d Document) matrixRow(name string, from, width int) []float64 {
	row, cellName := make([]float64, 0, width), "a value of "+name
	d.Array("a row of "+name, func() {
		missing, value := d.Next() == jsonwalk.Null, d.Number(cellName)
		switch {
		case d.Src.MatrixTooWide(d.Line(), name, len(row)+1):
		case len(row) == from:
			value = 0
		case missing:
			value = NoRoad
		}
		row = append(row, d.Src.Leg(d.Line(), value))
	})
	return row
}

// PlanVersion is the version of plans in JSON and GeoJSON. It rises only with a change that an older reader would get
// wrong.
const PlanVersion = 1
