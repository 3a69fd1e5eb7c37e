package wire

import (
	"bytes"
	"math"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// maxPlaces is the side of the largest matrix.
const maxPlaces = vrp.MaxMatrixStops + vrp.MaxDepots

var matrixKeys = keys[Matrices]{
	"durations": func(v value, m *Matrices) { m.Durations = v.matrix(true) },
	"distances": func(v value, m *Matrices) { m.Distances = v.matrix(true) },
	"costs":     func(v value, m *Matrices) { m.Costs = v.matrix(false) },
}

func (v value) matrices() *Matrices {
	m := &Matrices{Line: v.Line()}
	matrixKeys.read(v, "the profile "+v.name(), m)
	return m
}

// matrix reads a square array of arrays. In one of roads, null or a huge value means that there is none.
func (v value) matrix(roads bool) (m vrp.Matrix) {
	line, side := v.Line(), 0
	v.list(maxPlaces, "rows", func() {
		row := v.row(side)
		if m = append(m, row); len(m) == 1 {
			side = len(row)
		}
		switch {
		case v.Err() != nil:
		case side > maxPlaces:
			v.Src.Stopf(v.Line(), "%s is for more places than the limit of %d", v.name(), maxPlaces)
		case len(row) != side || len(m) > side:
			v.Src.Stopf(v.Line(), "%s is not square: its first row has %s, and its row %d has %d",
				v.name(), phrase.Count(side, "value"), len(m), len(row))
		default:
			v.settle(row, len(m)-1, roads)
		}
	})
	if len(m) < side && v.Err() == nil {
		v.Src.Failf(line, "%s is not square: it has %s of %d values", v.name(), phrase.Count(len(m), "row"), side)
	}
	return m
}

// settle deals with the values of a row that are no ordinary amounts.
func (v value) settle(row []float64, from int, roads bool) {
	for to, x := range row {
		switch {
		case x >= 0 && x < source.NoRoad:
		case to == from:
			row[to] = 0
		case roads:
			row[to] = v.Src.Leg(v.Line(), x)
		case x < 0 || x > largest:
			v.failf("has %g; a cost must be from 0 to %g", x, largest)
		}
	}
}

// row reads an array of numbers, with +Inf for null. Matrices are nearly all of a large file, so it takes the array
// whole, and not a token at a time.
func (v value) row(side int) []float64 {
	if v.Next() != jsonwalk.Array {
		v.Skip()
		v.Src.Stopf(v.Line(), "a row of %s must be an array", v.name())
		return nil
	}
	row, raw := make([]float64, 0, side), v.Raw()
	for i := 1; i < len(raw)-1; i++ {
		if raw[i] <= ' ' || raw[i] == ',' {
			continue
		}
		x, length, ok := number(raw[i:])
		if !ok {
			line := v.Line() - bytes.Count(raw[i:], []byte("\n"))
			v.Src.Stopf(line, "a value of %s must be a number, without quotes", v.name())
			break
		}
		row, i = append(row, x), i+length
	}
	return row
}

// number reads the first element of what is left of a well-formed array.
func number(text []byte) (x float64, length int, ok bool) {
	const exactDigits = 15
	var whole int64
	for ; text[length]-'0' <= 9 && length < exactDigits; length++ {
		whole = whole*10 + int64(text[length]-'0')
	}
	if next := text[length]; next == ',' || next == ']' {
		return float64(whole), length, true
	}
	word := text[:bytes.IndexAny(text, ",] \t\r\n")]
	if string(word) == "null" {
		return math.Inf(1), len(word), true
	}
	x, err := strconv.ParseFloat(string(word), 64)
	return x, len(word), err == nil
}
